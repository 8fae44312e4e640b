import type { Budget } from '../problem.ts';
import { LATE, ON_TIME, OPEN, remainderOf } from '../remainder.ts';
import { gather } from '../sort.ts';
import { better, type Jobs, type Selection, selectionOf } from './jobs.ts';
import { BYTES_A_STATE, LawlerMoore, type SearchLimits } from './lawler-moore.ts';
import { Relaxation } from './relaxation.ts';
import { Shortlist } from './shortlist.ts';

const FIRST_CORE_SIZE = 256;
const FIRST_WIDTH = 32;
/** Beyond this, one job's step would take too long between two looks at the clock. */
const MAX_MEMORY_BYTES = 2 ** 29;
/** Enough for the first round, which must run whatever the budget. */
const MIN_TRAIL_BYTES = 2 ** 17;

export interface Outcome {
  readonly best: Selection;
  /** No on-time set weighs more. */
  readonly ceiling: number;
  readonly finishIsMinimal: boolean;
}

interface Round {
  readonly best: Selection;
  /** Every set that beats `best` and that the round did not consider weighs at most this. */
  readonly overlooked: number;
  /** A wider search or a larger core could still find more. */
  readonly canGrow: boolean;
}

/**
 * Finds the heaviest on-time set, and of those the shortest. Each round searches more jobs with more states, and its
 * best set lets the next one rule out more. A round that overlooks nothing as good as its best set is the proof.
 */
export function search(jobs: Jobs, budget: Budget): Outcome {
  const relaxation = new Relaxation(jobs);
  const share = Math.min(budget.memoryBytes, MAX_MEMORY_BYTES) / 2;
  const maxWidth = Math.max(1, Math.floor(share / BYTES_A_STATE));
  const trailBytes = Math.max(share, MIN_TRAIL_BYTES);
  let best = relaxation.greedy();
  let ceiling = Math.floor(relaxation.bound);

  for (let number = 0, canGrow = true; ; number++) {
    const finishIsMinimal = best.finish <= relaxation.leastFinish(best.weight);
    const isSolved = finishIsMinimal && best.weight === ceiling;
    if (isSolved || !canGrow || (number > 0 && budget.isSpent())) return { best, ceiling, finishIsMinimal };

    const width = Math.min(FIRST_WIDTH * 4 ** number, maxWidth);
    const limits = { width, trailBytes, isSpent: (): boolean => budget.isSpent() };
    const round = searchCore(jobs, relaxation, best, FIRST_CORE_SIZE * 2 ** number, limits, width < maxWidth);
    ({ best, canGrow } = round);
    if (round.overlooked < best.weight) return { best, ceiling: best.weight, finishIsMinimal: true };
    ceiling = Math.min(ceiling, Math.floor(round.overlooked));
  }
}

/** Searches the jobs that the relaxation is least sure of, and follows it for the others. */
function searchCore(
  jobs: Jobs,
  relaxation: Relaxation,
  best: Selection,
  coreSize: number,
  limits: SearchLimits,
  canWiden: boolean,
): Round {
  const { fate, overlooked } = chooseCore(relaxation, best.weight, coreSize);
  const isOnTime = fate.map((decided) => +(decided === ON_TIME));
  const settledWeight = selectionOf(jobs, isOnTime).weight;
  const { jobs: members, processing, due } = remainderOf(jobs, fate);
  const usual = new Uint8Array(members.length).map((_, i) => +relaxation.runsWhole(members[i]));
  const core = { processing, due, weight: gather(jobs.weight, members) };

  const found = new LawlerMoore(core, usual, best.weight - settledWeight, limits).run();
  found.isOnTime?.forEach((runs, i) => {
    isOnTime[members[i]] = runs;
  });
  return {
    best: better(best, selectionOf(jobs, isOnTime)),
    overlooked: Math.max(overlooked, settledWeight + Math.floor(found.overlooked)),
    canGrow: found.ranToEnd && (canWiden || overlooked >= best.weight),
  };
}

function chooseCore(relaxation: Relaxation, target: number, size: number): { fate: Uint8Array; overlooked: number } {
  const boundIfReversed = relaxation.regret.map((regret) => relaxation.bound - regret);
  const shortlist = boundIfReversed.length > size ? new Shortlist(boundIfReversed, size) : undefined;
  const fate = new Uint8Array(boundIfReversed.length);
  for (let job = 0; job < fate.length; job++) {
    const bound = boundIfReversed[job];
    if (bound >= target && (shortlist?.admits(bound) ?? true)) fate[job] = OPEN;
    else fate[job] = relaxation.runsWhole(job) ? ON_TIME : LATE;
  }
  return { fate, overlooked: shortlist?.cutoff ?? Number.NEGATIVE_INFINITY };
}
