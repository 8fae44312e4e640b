import { type KnownDiagnostic, quote } from '../model/diagnostics.ts';
import { hasLimits, idOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { LIMITS } from '../model/size-limits.ts';
import type { Plan } from '../planning/plan.ts';
import { counted, someOf } from './words/numbers.ts';
import { spanText } from './words/times.ts';

/** What the planner asked for and did not get. */
export function warningsOfPlan(plan: Plan, { tradeoff, keepPromises }: Settings): KnownDiagnostic[] {
  if (plan.rejectsLateJobs && (hasLimits(plan.jobs) || tradeoff || keepPromises)) {
    const message =
      'Rejected jobs never run, so maxLateness, latest_date, keepPromises and tradeoff were not used. Set lateJobs to "append" to use them.';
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

/** For a caller that has nowhere to look for a previous plan, or was not asked to. */
export function warningsWithoutPrevious({ replan, freeze, keepPromises }: Settings, remedy: string): KnownDiagnostic[] {
  const unused = Object.entries({ replan, freeze, keepPromises }).filter(
    ([, value]) => value !== undefined && value !== false,
  );
  if (unused.length === 0) return [];
  const message = `No previous plan was looked for, so nothing came of ${unused.map(([name]) => name).join(' or ')}. ${remedy}`;
  return [{ code: 'replan_unused', message }];
}

export function warningsOfWorkbook({ jobs }: Plan, { workbook }: Settings): KnownDiagnostic[] {
  if (!workbook || jobs.count <= LIMITS.sheetRows) return [];
  const message = `A sheet holds ${counted(LIMITS.sheetRows, 'row')}, so schedule.xlsx leaves out any further ones. The CSV files have them all.`;
  return [{ code: 'workbook_cut', message }];
}
