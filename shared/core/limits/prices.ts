import { sum } from '../columns.ts';
import type { Packing } from './packing.ts';

/** The job's weight less the price of the room it takes. `prices` are running totals over the checkpoints. */
export function surplusOf({ length, weight, from, to }: Packing, prices: Float64Array, job: number): number {
  return weight[job] - length[job] * (prices[to[job]] - prices[from[job]]);
}

/** The most weight that the jobs from `firstJob` on can have: all positive surplus, plus the price of all room. */
export function boundAt(packing: Packing, prices: Float64Array, firstJob = 0, firstCheckpoint = 0): number {
  const { length, room } = packing;
  let bound = 0;
  for (let job = firstJob; job < length.length; job++) bound += Math.max(0, surplusOf(packing, prices, job));
  for (let at = firstCheckpoint; at < room.length; at++) bound += (prices[at + 1] - prices[at]) * room[at];
  return bound;
}

/**
 * More than rounding can take from a bound, for each unit of its size and of the total weight. A bound is a sum of
 * positive terms, a few for each job and checkpoint, and each is within a few roundings of its true value.
 */
export function roundingShare({ length, room }: Packing): number {
  return (length.length + room.length + 16) * 2 ** -50;
}

/** `boundAt`, raised so that it is true in exact arithmetic. */
export function safeBound(packing: Packing, prices: Float64Array): number {
  const bound = boundAt(packing, prices);
  return bound + (bound + sum(packing.weight)) * roundingShare(packing);
}
