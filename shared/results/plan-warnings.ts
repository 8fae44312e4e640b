import { type KnownDiagnostic, quote } from '../model/diagnostics.ts';
import { hasLimits, idOf, limitOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { LIMITS } from '../model/size-limits.ts';
import type { Plan } from '../planning/plan.ts';
import { counted } from './words/numbers.ts';
import { spanText } from './words/times.ts';

const JOBS_NAMED = 10;

/** What the planner asked for and did not get. */
export function warningsOfPlan({ jobs, machines, rejectsLateJobs }: Plan, { tradeoff }: Settings): KnownDiagnostic[] {
  if (rejectsLateJobs && (hasLimits(jobs) || tradeoff)) {
    const message =
      'Rejected jobs never run, so maxLateness, latest_date and tradeoff were not used. Set lateJobs to "append" to use them.';
    return [{ code: 'limits_unused', message }];
  }
  const missed = machines
    .flatMap(({ raisedLimits }) => raisedLimits)
    .map(({ row, to }) => ({ row, by: to - limitOf(jobs, row) }))
    .sort((a, b) => b.by - a.by || a.row - b.row);
  if (missed.length === 0) return [];
  const named = missed
    .slice(0, JOBS_NAMED)
    .map(({ row, by }) => `${quote(idOf(jobs, row))} by ${spanText(by, jobs.timeline)}`);
  const more = missed.length > named.length ? ` and ${missed.length - named.length} more` : '';
  const message = `Not every limit can be kept, so ${counted(missed.length, 'limit')} moved: ${named.join(', ')}${more}. Agree on later dates, or add machine time.`;
  return [{ code: 'limit_missed', message, line: jobs.lines[missed[0].row] }];
}

export function warningsOfWorkbook({ jobs }: Plan, { workbook }: Settings): KnownDiagnostic[] {
  if (!workbook || jobs.count <= LIMITS.sheetRows) return [];
  const message = `A sheet holds ${counted(LIMITS.sheetRows, 'row')}, so schedule.xlsx leaves out any further ones. The CSV files have them all.`;
  return [{ code: 'workbook_cut', message }];
}
