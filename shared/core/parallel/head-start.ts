import { solveOneMachine } from '../one-machine.ts';
import type { Budget, Problem } from '../problem.ts';
import { endsOf, type Runs, type Shop } from '../sequencing/instance.ts';
import { interleave } from '../sequencing/soonest.ts';
import { inOrderOf } from '../single/deadlines/raise.ts';
import { shareOf } from '../support/budget.ts';
import type { Estimate } from './fast-machine.ts';

/** Enough to prove most files without their limits. If the limits then seem not to bind, some seconds more. */
const CHECKS = [200, 5000];

export interface HeadStart extends Estimate {
  readonly solver: string;
  /** Present if the limits allow these on-time jobs. */
  readonly runs?: Runs;
}

/** Solves one machine with release dates as if it had no limits, for which there is a far stronger search. */
export function solveWithoutLimits(problem: Problem, shop: Shop, budget: Budget): HeadStart | undefined {
  let start: HeadStart | undefined;
  for (const checks of CHECKS) {
    const free = solveOneMachine(problem, shareOf(budget, checks));
    if (!('order' in free)) break;
    const { order, onTimeCount, lowerBound, solver } = free;
    const onTime = order.subarray(0, onTimeCount);
    const late = inOrderOf(shop.deadline, order.subarray(onTimeCount)).filter((job) => shop.deadline[job] < Infinity);
    const endBy = shop.due.map((time, job) => Math.min(time, shop.deadline[job]));
    const runs = [[...interleave(shop, endBy, onTime, late)]];
    const keepsLimits = endsOf(shop, runs).every((end, job) => end <= shop.deadline[job]);
    start = { lowerBound, solver, onTime: onTime.toSorted(), runs: keepsLimits ? runs : start?.runs };
    if (!keepsLimits || free.status === 'optimal' || budget.isSpent()) break;
    budget.report?.(free.lateWeight, lowerBound);
  }
  return start;
}
