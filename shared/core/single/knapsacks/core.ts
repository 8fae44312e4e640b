// The core of a knapsack problem: E. Balas and E. Zemel, "An algorithm for large zero-one knapsack problems",
// Operations Research 28 (1980), 1130-1154.
import { indicesWhere } from '../../support/columns.ts';
import { orderOfFractions } from '../../support/fractions.ts';
import { gather, gatherIndices } from '../../support/indices.ts';
import type { Meter } from '../../support/meter.ts';
import { inOrderOf } from '../../support/sort.ts';
import { choiceOf } from '../choice.ts';
import { LATE, ON_TIME, OPEN } from '../remainder.ts';
import type { SweepGoal } from './front.ts';
import { type Knapsacks, openPart, withJobs } from './knapsacks.ts';
import type { KnapsackModel } from './model.ts';
import { jointReducedCosts } from './reduced-costs.ts';
import { type SweepResult, sweep } from './sweep.ts';
import type { VariableOrder } from './variable-order.ts';

export interface CoreSweep extends SweepGoal {
  /** The most jobs to search. */
  readonly coreSize: number;
  readonly variableOrder: VariableOrder;
}

export interface CoreResult extends SweepResult {
  /** Some best choice follows the LP solution outside the core, or else weighs no more than this. */
  readonly beyondCore: number;
}

/** Sweeps the jobs of least reduced cost, and follows the LP solution for all others. */
export function sweepCore(
  knapsacks: Knapsacks,
  { lp, reach }: KnapsackModel,
  attempt: CoreSweep,
  meter: Meter,
): CoreResult {
  const { bound, rounded, reducedCost } = lp;
  const gap = bound - attempt.target;
  const doubtful = indicesWhere(reducedCost.length, (job) => reducedCost[job] <= gap);
  const candidates = inOrderOf(reach, doubtful);
  const joint = jointReducedCosts(knapsacks, rounded, reducedCost, candidates);
  meter.spend(5 * reducedCost.length + 80 * candidates.length);

  const decision = rounded.map((isOnTime) => (isOnTime ? ON_TIME : LATE));
  const doubt = new Float64Array(decision.length);
  let size = 0;
  let beyondCore = -Infinity;
  for (const at of orderOfFractions(joint)) {
    if (joint[at] > gap) continue;
    if (size++ < attempt.coreSize) {
      decision[candidates[at]] = OPEN;
      doubt[candidates[at]] = joint[at] > 0 ? 1 - joint[at] / gap : 1;
    } else {
      beyondCore = Math.max(beyondCore, attempt.target, Math.floor(bound - joint[at]));
    }
  }

  const part = openPart(knapsacks, decision);
  const variableOrder = attempt.variableOrder(part.knapsacks, gather(doubt, part.jobs));
  const jobs = gatherIndices(part.jobs, variableOrder);
  // An open job that gets no turn spans no constraint, and is on time.
  const isOnTime = decision.map((decided) => +(decided !== LATE));
  for (const job of jobs) isOnTime[job] = 0;
  const settled = choiceOf(knapsacks.length, knapsacks.weight, isOnTime).weight;

  const roundedInCore = new Uint8Array(jobs.length).map((_, at) => rounded[jobs[at]]);
  const result = sweep(
    withJobs(part.knapsacks, variableOrder),
    roundedInCore,
    { ...attempt, target: attempt.target - settled },
    meter,
  );
  result.isOnTime?.forEach((runs, at) => {
    isOnTime[jobs[at]] = runs;
  });
  return { ...result, isOnTime: result.isOnTime && isOnTime, overlooked: settled + result.overlooked, beyondCore };
}
