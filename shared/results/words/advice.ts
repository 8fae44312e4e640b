import { hasLimits } from '../../model/jobs.ts';
import type { Plan } from '../../planning/plan.ts';
import { RESULT_FILES } from '../file-names.ts';
import { type Figures, isLeftOut, type Summary } from '../summary.ts';
import { number } from './numbers.ts';
import { spanText } from './times.ts';

/** A smaller saving is not worth a planner's attention. */
const MIN_SAVING = 0.02;
/** From this multiple of due-date order's longest delay, a limit is worth suggesting. */
const LONG_WAIT = 1.5;

type Scheduled = Summary & Figures;

/** What becomes of the jobs that are not on time. A running, pinned or frozen one is never rejected. */
export function fateOf({ rejectsLateJobs, machines }: Plan): 'late' | 'rejected' | 'late or rejected' {
  if (!rejectsLateJobs) return 'late';
  return machines.some(({ totals }) => totals.tardiness > 0n) ? 'late or rejected' : 'rejected';
}

/** What the schedule gains over the orders that people use without a solver. Plain text. */
export function comparisonText({ comparison }: Scheduled, { jobs: { timeline } }: Plan): string {
  if (comparison === undefined) return '';
  const { fileOrder, dueDateOrder } = comparison;
  if (fileOrder.lateJobs + dueDateOrder.lateJobs === 0) return '';
  const worst = ({ lateJobs, maxLateness }: typeof fileOrder): string =>
    lateJobs === 0 ? '' : ` (by up to ${spanText(maxLateness * timeline.ticksPerUnit, timeline)})`;
  const count = ({ lateJobs }: typeof fileOrder): string => (lateJobs === 0 ? 'none' : number(lateJobs));
  return `In file order ${count(fileOrder)} would be late${worst(fileOrder)}, and in due-date order ${count(dueDateOrder)}${worst(dueDateOrder)}.`;
}

/** A clause that says where the rest of a list is, for a page or a terminal that shows only its beginning. */
export function whereAllAre(summary: Summary, kind: 'schedule' | 'lateness' | 'frontier', what = 'them all'): string {
  return isLeftOut(summary, kind)
    ? `add ${kind} to the outputs setting to list ${what}`
    : `${RESULT_FILES[kind]} lists ${what}`;
}

/** The percentage of all delays that `lateJobs: "soonest"` would save; 0 if that is not worth a word. */
export function soonestSaving({ totalTardiness = 0, soonestTardiness = totalTardiness }: Summary): number {
  const saving = 1 - soonestTardiness / totalTardiness;
  return saving >= MIN_SAVING ? Math.min(soonestTardiness > 0 ? 99 : 100, Math.round(100 * saving)) : 0;
}

/** Settings that would serve the planner better. `setting` gives the markup for one with its value. */
export function adviceFor(summary: Scheduled, plan: Plan, setting: (name: string, value?: string) => string): string[] {
  const { totalTardiness, soonestTardiness = totalTardiness, maxLateness, comparison } = summary;
  const { timeline } = plan.jobs;
  const span = (amount: number): string => spanText(amount * timeline.ticksPerUnit, timeline);
  const advice: string[] = [];
  const saving = soonestSaving(summary);
  if (saving > 0) {
    advice.push(
      `Late jobs run last. With ${setting('lateJobs', 'soonest')} the same jobs are on time, and the delays add up to ${saving}% less: ${span(soonestTardiness)} instead of ${span(totalTardiness)}.`,
    );
  }
  const least = comparison?.dueDateOrder.maxLateness ?? 0;
  if (
    !plan.rejectsLateJobs &&
    !hasLimits(plan.jobs) &&
    least > 0 &&
    maxLateness >= LONG_WAIT * least &&
    timeline.zone
  ) {
    const choose = plan.tradeoff ? '' : `; ${setting('tradeoff')} shows what each limit costs`;
    advice.push(
      `One job waits ${span(maxLateness)}, where ${span(least)} is possible. Planned afresh each night, it may go last again and again. ${setting('maxLateness')} limits the wait${choose}.`,
    );
  }
  return advice;
}
