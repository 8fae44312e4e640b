import { indicesWhere } from '../columns.ts';
import { orderOfFractions } from '../fractions.ts';
import type { Meter } from '../meter.ts';
import { LATE, ON_TIME, OPEN } from '../remainder.ts';
import { gather, gatherIndices, sortedOrder } from '../sort.ts';
import type { SweepGoal } from './front.ts';
import { choiceOf, openPart, type Packing, withCheckpoints, withJobs } from './packing.ts';
import { jointRegrets } from './regret.ts';
import { type SweepResult, sweep } from './sweep.ts';
import type { Turns } from './turns.ts';

/** What the flow says of a packing. */
export interface Guide {
  /** No choice weighs more. */
  readonly bound: number;
  /** 1 where the flow runs the whole job. These jobs fit together. */
  readonly isUsual: Uint8Array;
  /** For each job, how far the bound falls for the choices that go against the flow. Regrets add up. */
  readonly regret: Float64Array;
}

export interface Attempt extends SweepGoal {
  /** The only checkpoints to respect. They ascend, and include all that the flow prices. */
  readonly watched: Uint32Array;
  /** The most jobs to search. */
  readonly coreSize: number;
  readonly turns: Turns;
}

export interface CoreResult extends SweepResult {
  /** No choice that goes against the flow outside the core needs to be counted as weighing more. */
  readonly beyondCore: number;
}

/** Sweeps the jobs of least regret, and follows the flow for all others. */
export function sweepCore(whole: Packing, guide: Guide, attempt: Attempt, meter: Meter): CoreResult {
  const { bound, isUsual, regret } = guide;
  const packing = withCheckpoints(whole, attempt.watched);
  const gap = bound - attempt.target;
  // Of jobs that look the same from the watched checkpoints, those that span fewer of the others are preferred.
  const doubtful = indicesWhere(regret.length, (job) => regret[job] <= gap);
  const spans = new Float64Array(doubtful.length).map((_, at) => whole.to[doubtful[at]] - whole.from[doubtful[at]]);
  const candidates = gatherIndices(doubtful, sortedOrder(spans));
  const joint = jointRegrets(packing, isUsual, regret, candidates);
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

  const part = openPart(packing, fate);
  const turns = attempt.turns(part.packing, gather(doubt, part.jobs));
  const jobs = gatherIndices(part.jobs, turns);
  // An open job that gets no turn spans no checkpoint, and is on time.
  const isOnTime = fate.map((decided) => +(decided !== LATE));
  for (const job of jobs) isOnTime[job] = 0;
  const settled = choiceOf(packing, isOnTime).weight;

  const usual = new Uint8Array(jobs.length).map((_, at) => isUsual[jobs[at]]);
  const result = sweep(withJobs(part.packing, turns), usual, { ...attempt, target: attempt.target - settled }, meter);
  result.isOnTime?.forEach((runs, at) => {
    isOnTime[jobs[at]] = runs;
  });
  return { ...result, isOnTime: result.isOnTime && isOnTime, overlooked: settled + result.overlooked, beyondCore };
}
