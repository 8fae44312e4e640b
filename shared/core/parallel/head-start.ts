import type { Budget, Problem, Solver } from '../problem.ts';
import { endFor, type Instance, keeps, type Sequences } from '../sequencing/instance.ts';
import { interleave } from '../sequencing/soonest.ts';
import { shareOf } from '../support/budget.ts';
import { inOrderOf } from '../support/sort.ts';
import type { Estimate } from './fast-machine.ts';

/** Enough to prove most files without their deadlines. If the deadlines then seem not to bind, some seconds more. */
const CHECKS = [200, 5000];

export interface HeadStart extends Estimate {
  readonly solver: string;
  /** Present if the deadlines allow these on-time jobs. */
  readonly sequences?: Sequences;
}

/** Solves one machine with release dates as if it had no deadlines, for which there is a far stronger search. */
export function solveWithoutDeadlines(
  problem: Problem,
  instance: Instance,
  budget: Budget,
  solveSimpler: Solver,
): HeadStart | undefined {
  let start: HeadStart | undefined;
  for (const checks of CHECKS) {
    const free = solveSimpler({ ...problem, deadlines: undefined }, shareOf(budget, checks));
    if (!('order' in free)) break;
    const { order, onTimeCount, lowerBound, solver } = free;
    const onTime = order.subarray(0, onTimeCount);
    const late = inOrderOf(instance.deadline, order.subarray(onTimeCount)).filter(
      (job) => instance.deadline[job] < Infinity,
    );
    const endBy = instance.due.map((_, job) => endFor(instance, job, true));
    const sequences = [[...interleave(instance, endBy, onTime, late)]];
    const keepsDeadlines = keeps(instance, sequences, instance.deadline);
    start = { lowerBound, solver, onTime: onTime.toSorted(), sequences: keepsDeadlines ? sequences : start?.sequences };
    if (!keepsDeadlines || free.status === 'optimal' || budget.isSpent()) break;
    budget.report?.(free.lateWeight, lowerBound);
  }
  return start;
}
