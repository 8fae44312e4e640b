import { sum } from '../../support/columns.ts';
import type { Knapsacks } from './knapsacks.ts';

/** What a tick of room costs. Any prices that are not negative give a true bound. */
export interface Prices {
  readonly ofCheckpoint: Float64Array;
  /** The sum over each kind's span. */
  readonly ofKind: Float64Array;
}

/** What a relaxation says of the knapsacks. */
export interface Guide {
  /** No choice weighs more. */
  readonly bound: number;
  /** A guess at the best choice. These jobs fit together. */
  readonly isUsual: Uint8Array;
  /** For each job, how far the bound falls for the choices that go against the guess. Regrets add up. */
  readonly regret: Float64Array;
}

export function pricesOf({ spans }: Knapsacks, ofCheckpoint: Float64Array): Prices {
  const ofKind = new Float64Array(spans.length);
  for (let kind = 0; kind < spans.length; kind++) {
    const span = spans[kind];
    for (let at = 0; at < span.length; at++) ofKind[kind] += ofCheckpoint[span[at]];
  }
  return { ofCheckpoint, ofKind };
}

/** The job's weight less the price of the room it takes. */
export function surplusOf({ length, weight, kind }: Knapsacks, { ofKind }: Prices, job: number): number {
  return weight[job] - length[job] * ofKind[kind[job]];
}

/** The most weight that the jobs from `firstJob` on can have: all positive surplus, plus the price of all room. */
export function boundAt(knapsacks: Knapsacks, prices: Prices, firstJob = 0, firstCheckpoint = 0): number {
  const { length, room } = knapsacks;
  let bound = 0;
  for (let job = firstJob; job < length.length; job++) bound += Math.max(0, surplusOf(knapsacks, prices, job));
  for (let at = firstCheckpoint; at < room.length; at++) bound += prices.ofCheckpoint[at] * room[at];
  return bound;
}

/**
 * More than rounding can take from a bound, for each unit of its size and of the total weight. A bound is a sum of
 * positive terms, a few for each job and checkpoint, and a job's term takes one rounding for each of its checkpoints.
 */
export function roundingShare({ length, room }: Knapsacks): number {
  return (length.length + room.length + 16) * 2 ** -50;
}

export function guideOf(knapsacks: Knapsacks, prices: Prices, isUsual: Uint8Array): Guide {
  const bound = boundAt(knapsacks, prices);
  return {
    bound: bound + (bound + sum(knapsacks.weight)) * roundingShare(knapsacks),
    isUsual,
    regret: knapsacks.weight.map((_, job) => Math.max(0, (isUsual[job] ? 1 : -1) * surplusOf(knapsacks, prices, job))),
  };
}
