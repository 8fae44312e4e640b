import { solveOneMachine } from '../one-machine.ts';
import type { Budget, Problem } from '../problem.ts';
import { endsOf, type Instance, type Sequences } from '../sequencing/instance.ts';
import { interleave } from '../sequencing/soonest.ts';
import { inOrderOf } from '../single/deadlines/raise.ts';
import { shareOf } from '../support/budget.ts';
import type { Estimate } from './fast-machine.ts';

/** Enough to prove most files without their limits. If the limits then seem not to bind, some seconds more. */
const CHECKS = [200, 5000];

export interface HeadStart extends Estimate {
  readonly solver: string;
  /** Present if the limits allow these on-time jobs. */
  readonly sequences?: Sequences;
}

/** Solves one machine with release dates as if it had no limits, for which there is a far stronger search. */
export function solveWithoutLimits(problem: Problem, instance: Instance, budget: Budget): HeadStart | undefined {
  let start: HeadStart | undefined;
  for (const checks of CHECKS) {
    const free = solveOneMachine(problem, shareOf(budget, checks));
    if (!('order' in free)) break;
    const { order, onTimeCount, lowerBound, solver } = free;
    const onTime = order.subarray(0, onTimeCount);
    const late = inOrderOf(instance.deadline, order.subarray(onTimeCount)).filter(
      (job) => instance.deadline[job] < Infinity,
    );
    const endBy = instance.due.map((time, job) => Math.min(time, instance.deadline[job]));
    const sequences = [[...interleave(instance, endBy, onTime, late)]];
    const keepsLimits = endsOf(instance, sequences).every((end, job) => end <= instance.deadline[job]);
    start = { lowerBound, solver, onTime: onTime.toSorted(), sequences: keepsLimits ? sequences : start?.sequences };
    if (!keepsLimits || free.status === 'optimal' || budget.isSpent()) break;
    budget.report?.(free.lateWeight, lowerBound);
  }
  return start;
}
