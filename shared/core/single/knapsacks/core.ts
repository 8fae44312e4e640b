import { indicesWhere } from '../../support/columns.ts';
import { orderOfFractions } from '../../support/fractions.ts';
import { gather, gatherIndices } from '../../support/indices.ts';
import type { Meter } from '../../support/meter.ts';
import { sortedOrder } from '../../support/sort.ts';
import { LATE, ON_TIME, OPEN } from '../remainder.ts';
import type { SweepGoal } from './front.ts';
import { choiceOf, type Knapsacks, openPart, withJobs } from './knapsacks.ts';
import type { Model } from './model.ts';
import { jointRegrets } from './reduced-costs.ts';
import { type SweepResult, sweep } from './sweep.ts';
import type { Turns } from './variable-order.ts';

export interface Attempt extends SweepGoal {
  /** The most jobs to search. */
  readonly coreSize: number;
  readonly turns: Turns;
}

export interface CoreResult extends SweepResult {
  /** Some best choice follows the guide outside the core, or else weighs no more than this. */
  readonly beyondCore: number;
}

/** Sweeps the jobs of least regret, and follows the guide for all others. */
export function sweepCore(knapsacks: Knapsacks, { guide, reach }: Model, attempt: Attempt, meter: Meter): CoreResult {
  const { bound, isUsual, regret } = guide;
  const gap = bound - attempt.target;
  const doubtful = indicesWhere(regret.length, (job) => regret[job] <= gap);
  const candidates = gatherIndices(doubtful, sortedOrder(gather(reach, doubtful)));
  const joint = jointRegrets(knapsacks, isUsual, regret, candidates);
  meter.spend(5 * regret.length + 80 * candidates.length);

  const fate = isUsual.map((isOnTime) => (isOnTime ? ON_TIME : LATE));
  const doubt = new Float64Array(fate.length);
  let size = 0;
  let beyondCore = -Infinity;
  for (const at of orderOfFractions(joint)) {
    if (joint[at] > gap) continue;
    if (size++ < attempt.coreSize) {
      fate[candidates[at]] = OPEN;
      doubt[candidates[at]] = joint[at] > 0 ? 1 - joint[at] / gap : 1;
    } else {
      beyondCore = Math.max(beyondCore, attempt.target, Math.floor(bound - joint[at]));
    }
  }

  const part = openPart(knapsacks, fate);
  const turns = attempt.turns(part.knapsacks, gather(doubt, part.jobs));
  const jobs = gatherIndices(part.jobs, turns);
  // An open job that gets no turn spans no checkpoint, and is on time.
  const isOnTime = fate.map((decided) => +(decided !== LATE));
  for (const job of jobs) isOnTime[job] = 0;
  const settled = choiceOf(knapsacks, isOnTime).weight;

  const usual = new Uint8Array(jobs.length).map((_, at) => isUsual[jobs[at]]);
  const result = sweep(withJobs(part.knapsacks, turns), usual, { ...attempt, target: attempt.target - settled }, meter);
  result.isOnTime?.forEach((runs, at) => {
    isOnTime[jobs[at]] = runs;
  });
  return { ...result, isOnTime: result.isOnTime && isOnTime, overlooked: settled + result.overlooked, beyondCore };
}
