import { type KnownDiagnostic, quote } from '../model/diagnostics.ts';
import { hasLimits, idOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { LIMITS } from '../model/size-limits.ts';
import type { Plan } from '../planning/plan.ts';
import { counted } from './words/numbers.ts';
import { spanText } from './words/times.ts';

const MAX_NAMED = 10;

/** What the planner asked for and did not get. */
export function warningsOfPlan(plan: Plan, { tradeoff }: Settings): KnownDiagnostic[] {
  if (plan.rejectsLateJobs && (hasLimits(plan.jobs) || tradeoff)) {
    const message =
      'Rejected jobs never run, so maxLateness, latest_date and tradeoff were not used. Set lateJobs to "append" to use them.';
    return [{ code: 'limits_unused', message }];
  }
  return [...warningsOfLimits(plan), ...warningsOfTradeoff(plan)];
}

function warningsOfLimits({ jobs, missedLimits }: Plan): KnownDiagnostic[] {
  if (missedLimits.length === 0) return [];
  const missed = missedLimits.toSorted((a, b) => b.by - a.by || a.job - b.job);
  const named = someOf(missed, ({ job, by }) => `${quote(idOf(jobs, job))} by ${spanText(by, jobs.timeline)}`);
  const message = `Not every limit can be kept, so ${counted(missed.length, 'limit')} moved: ${named}. Agree on later dates, or add machine time.`;
  return [{ code: 'limit_missed', message, line: jobs.lines[missed[0].job] }];
}

function warningsOfTradeoff({ jobs, groups, tradeoff }: Plan): KnownDiagnostic[] {
  if (!tradeoff?.unfinished.length) return [];
  const machines = tradeoff.unfinished.flatMap((group) => groups[group].machines);
  const where = jobs.machineOfRow
    ? ` for ${someOf(machines, (machine) => quote(jobs.machines[machine].name ?? ''))}`
    : '';
  const message = `The search for the trade-off${where} ended early, so a shorter longest delay than in its first row may be possible. Raise timeLimit.`;
  return [{ code: 'tradeoff_cut', message }];
}

function someOf<Item>(items: readonly Item[], name: (item: Item) => string): string {
  const more = items.length > MAX_NAMED ? ` and ${items.length - MAX_NAMED} more` : '';
  return items.slice(0, MAX_NAMED).map(name).join(', ') + more;
}

export function warningsOfWorkbook({ jobs }: Plan, { workbook }: Settings): KnownDiagnostic[] {
  if (!workbook || jobs.count <= LIMITS.sheetRows) return [];
  const message = `A sheet holds ${counted(LIMITS.sheetRows, 'row')}, so schedule.xlsx leaves out any further ones. The CSV files have them all.`;
  return [{ code: 'workbook_cut', message }];
}
