import type { AnyJob } from '../model/job.ts';
import type { Plan, Unplanned } from '../planning/plan.ts';
import { outcomeOfPlan } from '../results/figures.ts';
import { warningsOfPlan } from '../results/plan-warnings.ts';
import type { Figures } from '../results/summary.ts';
import type { CheckedCall } from './checked-call.ts';
import { rowsFor } from './rows.ts';
import type { AnyResult, Scheduled } from './scheduled.ts';

/** A plan in the caller's own terms. */
export function resultFor<J extends AnyJob>(
  objects: readonly J[],
  call: CheckedCall,
  plan: Plan | Unplanned,
): AnyResult<J> {
  const { timeline, lines } = call.list;
  // Finished jobs have no row, so rows are not the caller's indices; lines are.
  const jobAt = (row: number): J => objects[lines[row] - 1];
  if ('solution' in plan) {
    const { solution } = plan;
    if (solution.status === 'unknown') return { status: 'unknown' };
    const missesBy = solution.missesBy / timeline.workTicksPerUnit;
    return { status: 'infeasible', conflict: { jobs: Array.from(solution.jobs, jobAt), missesBy } };
  }
  const { machines, ...figures } = outcomeOfPlan(plan);
  const withFinish = <T extends Figures>(own: T): Omit<T, 'onTimeFinish'> & { onTimeFinish: number | Date } => ({
    ...own,
    onTimeFinish: typeof own.onTimeFinish === 'string' ? new Date(own.onTimeFinish) : own.onTimeFinish,
  });
  return {
    ...withFinish(figures),
    ...(machines && { machines: machines.map(withFinish) as Scheduled<J, number | Date>['machines'] }),
    ...rowsFor(plan, jobAt),
    warnings: [...warningsOfPlan(plan, call.settings), ...call.warnings],
  };
}
