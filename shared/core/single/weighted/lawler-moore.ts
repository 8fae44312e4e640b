// E. L. Lawler and J. M. Moore, "A functional equation and its application to resource allocation and sequencing
// problems", Management Science 16 (1969), 77-84.
import type { Budget } from '../../problem.ts';
import { type FrontSize, LoadFront } from './front.ts';
import type { WeightedJobs } from './jobs.ts';
import { LinearRelaxation } from './relaxation.ts';
import type { States } from './states.ts';

/** About a millisecond of work. */
const STATES_BETWEEN_CHECKS = 50_000;
/** What a job's step costs apart from its states, counted in states. */
const STEP_OVERHEAD = 30;

export interface RoundResult {
  /** The best set found, if any. */
  readonly isOnTime?: Uint8Array;
  /** Of the sets that reach the target, none that the size of the fronts kept the search from weighs more. */
  readonly overlooked: number;
  readonly ranToEnd: boolean;
}

/**
 * Lawler and Moore's dynamic programme, over the undominated states that can still reach the target weight.
 * It runs from both ends, because the relaxation is loosest there, and what each end loses prunes the other.
 */
export function lawlerMoore(jobs: WeightedJobs, target: number, size: FrontSize, budget: Budget): RoundResult {
  const relaxation = new LinearRelaxation(jobs);
  const head = new LoadFront('forward', jobs, relaxation, size);
  const tail = new LoadFront('backward', jobs, relaxation, size);
  const overlooked = (): number => Math.max(head.overlooked, tail.overlooked);

  for (let work = 0; head.steps + tail.steps < jobs.due.length; ) {
    const headIsNext = (head.states.count - tail.states.count || head.steps - tail.steps) <= 0;
    const front = headIsNext ? head : tail;
    work += front.states.count + STEP_OVERHEAD;
    const mustStop = work >= STATES_BETWEEN_CHECKS && budget.isSpent();
    if (work >= STATES_BETWEEN_CHECKS) work = 0;
    if (mustStop || !front.advance(target, headIsNext ? tail.loss : head.loss)) {
      return { overlooked: Math.max(overlooked(), relaxation.bound - head.loss - tail.loss), ranToEnd: false };
    }
    if (front.states.count === 0) return { overlooked: overlooked(), ranToEnd: true };
  }

  const pair = bestPair(head.states, tail.states);
  if (!pair) return { overlooked: overlooked(), ranToEnd: true };
  const isOnTime = new Uint8Array(jobs.due.length).map((_, job) => +relaxation.runsWhole(job));
  for (const job of [...head.reversals(pair.head), ...tail.reversals(pair.tail)]) isOnTime[job] ^= 1;
  return { isOnTime, overlooked: overlooked(), ranToEnd: true };
}

/** A head's best partner is the last tail that can start after it. */
function bestPair(heads: States, tails: States): { head: number; tail: number } | undefined {
  let best: { head: number; tail: number; weight: number; work: number } | undefined;
  for (let head = 0, tail = tails.count - 1; head < heads.count; head++) {
    while (tail >= 0 && heads.time[head] + tails.time[tail] > 0) tail--;
    if (tail < 0) break;
    const weight = heads.weight[head] + tails.weight[tail];
    const work = heads.work[head] + tails.work[tail];
    if (!best || (weight - best.weight || best.work - work) > 0) best = { head, tail, weight, work };
  }
  return best;
}
