import type { Problem, Schedule } from './problem.ts';

/** Writes when each job ends, by position in the running order, with every job as early as it can be. */
export function fillEnds({ processing, release }: Problem, order: Uint32Array, ends: Float64Array): void {
  let clock = 0;
  for (let position = 0; position < order.length; position++) {
    const job = order[position];
    if (release !== undefined && release[job] > clock) clock = release[job];
    clock += processing[job];
    ends[position] = clock;
  }
}

/**
 * For each late job in running order, the earliest it could end with the on-time jobs still on time and in order.
 * O(log n) a job.
 */
export function earliestEnds(problem: Problem, { order, onTimeCount }: Schedule, ends: Float64Array): Float64Array {
  const { processing, release } = problem;
  const offers = new Float64Array(order.length - onTimeCount);
  if (offers.length === 0) return offers;
  // Slot s lies before on-time job s: it opens when the job before ends, and closes at job s's latest start.
  const opens = (slot: number): number => (slot === 0 ? 0 : ends[slot - 1]);
  const closes = latestStarts(problem, order, onTimeCount);
  const rooms = release === undefined ? closes : closes.slice();
  for (let slot = 1; slot < rooms.length; slot++) rooms[slot] -= ends[slot - 1];
  // Without idle time, later slots never have less room, so a binary search is enough.
  const tree = release && new RoomTree(rooms);

  for (let late = 0; late < offers.length; late++) {
    const job = order[onTimeCount + late];
    const length = processing[job];
    const ready = release === undefined ? 0 : release[job];
    const slot = tree ? tree.firstFit(firstAtLeast(closes, ready + length), length) : firstAtLeast(rooms, length);
    offers[late] = Math.max(ready, opens(slot)) + length;
  }
  return offers;
}

function latestStarts({ processing, due }: Problem, order: Uint32Array, onTimeCount: number): Float64Array {
  const latest = new Float64Array(onTimeCount + 1);
  latest[onTimeCount] = Number.POSITIVE_INFINITY;
  for (let slot = onTimeCount - 1; slot >= 0; slot--) {
    latest[slot] = Math.min(latest[slot + 1], due[order[slot]]) - processing[order[slot]];
  }
  return latest;
}

function firstAtLeast(ascending: Float64Array, value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] >= value) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A tree of maxima. The last slot has endless room, so every search ends. */
class RoomTree {
  private readonly leaves: number;
  private readonly most: Float64Array;

  constructor(rooms: Float64Array) {
    this.leaves = 1 << (32 - Math.clz32(rooms.length - 1));
    const most = new Float64Array(2 * this.leaves);
    most.set(rooms, this.leaves);
    for (let node = this.leaves - 1; node > 0; node--) most[node] = Math.max(most[2 * node], most[2 * node + 1]);
    this.most = most;
  }

  firstFit(from: number, size: number): number {
    const { most, leaves } = this;
    let node = from === 0 ? 1 : leaves + from;
    while (most[node] < size) {
      while (node & 1) node >>= 1;
      node++;
    }
    while (node < leaves) node = 2 * node + +(most[2 * node] < size);
    return node - leaves;
  }
}
