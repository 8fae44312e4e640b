import type { Budget } from '../../problem.ts';
import { sum } from '../../support/columns.ts';
import { gather } from '../../support/indices.ts';
import { betterChoice, type Choice, choiceOf } from '../choice.ts';
import { LATE, ON_TIME, OPEN, remainderOf } from '../remainder.ts';
import type { FrontSize } from './front.ts';
import type { WeightedJobs } from './jobs.ts';
import { lawlerMoore, type RoundResult } from './lawler-moore.ts';
import { LinearRelaxation } from './relaxation.ts';
import { BYTES_A_STATE } from './states.ts';

const TUNING = {
  /** Narrow enough to cost about as much as the relaxation, and often enough to find the best set. */
  firstWidth: 16,
  /** The rounds before the last then cost a third of it together. */
  widening: 4,
  /** Beyond this, one job's step would take too long between two looks at the clock. */
  maxStateBytes: 2 ** 28,
  /** Enough for a small first round, which runs whatever the budget. */
  minMemoryBytes: 2 ** 19,
};
/** A round's relaxation and two completion bounds. */
const BYTES_A_CORE_JOB = 300;

export interface BoundedChoice {
  readonly best: Choice;
  /** No on-time set weighs more. */
  readonly upperBound: number;
  readonly finishIsMinimal: boolean;
}

/**
 * Finds the heaviest on-time set, and of those the shortest. Each round keeps more states, and its best set lets the
 * next one rule out more. A round that overlooks nothing as good as its best set is the proof.
 */
export function search(jobs: WeightedJobs, budget: Budget): BoundedChoice {
  const relaxation = new LinearRelaxation(jobs);
  // A quarter each for the states and their back-pointers, and half for the tables of the jobs searched.
  const share = Math.min(budget.memoryBytes / 4, TUNING.maxStateBytes);
  const maxWidth = Math.max(1, Math.floor(share / BYTES_A_STATE));
  const total = sum(jobs.weight);
  let best = relaxation.greedy();
  let upperBound = Math.floor(relaxation.bound);

  for (let width = TUNING.firstWidth, goesOn = true; ; width *= TUNING.widening) {
    budget.report?.(total - best.weight, Math.max(0, total - upperBound));
    const finishIsMinimal = best.work <= relaxation.leastFinish(best.weight);
    if (!goesOn || (finishIsMinimal && best.weight === upperBound)) return { best, upperBound, finishIsMinimal };

    const size = { width: Math.min(width, maxWidth), pointerBytes: Math.max(share / 2, TUNING.minMemoryBytes / 4) };
    const round = searchCore(jobs, relaxation, best.weight, size, budget);
    if (round.isOnTime) best = betterChoice(best, choiceOf(jobs.processing, jobs.weight, round.isOnTime));
    if (round.overlooked < best.weight) return { best, upperBound: best.weight, finishIsMinimal: true };
    upperBound = Math.min(upperBound, round.overlooked);
    goesOn = round.ranToEnd && width < maxWidth && !budget.isSpent();
  }
}

/** Follows the relaxation wherever going against it would cost the target, and searches the other jobs. */
function searchCore(
  jobs: WeightedJobs,
  relaxation: LinearRelaxation,
  target: number,
  size: FrontSize,
  budget: Budget,
): RoundResult {
  const decision = new Uint8Array(jobs.due.length).map((_, job) => {
    if (relaxation.boundIfReversed(job) >= target) return OPEN;
    return relaxation.runsWhole(job) ? ON_TIME : LATE;
  });
  const isOnTime = decision.map((decided) => +(decided === ON_TIME));
  const settledWeight = choiceOf(jobs.processing, jobs.weight, isOnTime).weight;
  const { jobs: members, processing, due } = remainderOf(jobs, decision);
  const bytes = members.length * BYTES_A_CORE_JOB;
  if (bytes > TUNING.minMemoryBytes && (bytes > budget.memoryBytes / 2 || budget.isSpent())) {
    return { overlooked: Number.POSITIVE_INFINITY, ranToEnd: false };
  }
  const core = { processing, due, weight: gather(jobs.weight, members) };

  const found = lawlerMoore(core, target - settledWeight, size, budget);
  found.isOnTime?.forEach((runs, i) => {
    isOnTime[members[i]] = runs;
  });
  return {
    isOnTime: found.isOnTime && isOnTime,
    overlooked: settledWeight + Math.floor(found.overlooked),
    ranToEnd: found.ranToEnd,
  };
}
