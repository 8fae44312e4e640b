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
  const { processing, due, release } = problem;
  // Slot s lies before on-time job s. Its room is how far that job, and so all after it, may be pushed.
  const latestStart = new Float64Array(onTimeCount + 1).fill(Number.POSITIVE_INFINITY);
  for (let slot = onTimeCount - 1; slot >= 0; slot--) {
    latestStart[slot] = Math.min(latestStart[slot + 1], due[order[slot]]) - processing[order[slot]];
  }
  const opens = (slot: number): number => (slot === 0 ? 0 : ends[slot - 1]);
  const rooms = new RoomTree(onTimeCount + 1, (slot) => latestStart[slot] - opens(slot));

  const offers = new Float64Array(order.length - onTimeCount);
  for (let late = 0; late < offers.length; late++) {
    const job = order[onTimeCount + late];
    const ready = release === undefined ? 0 : release[job];
    const first = release === undefined ? 0 : firstAtLeast(latestStart, ready + processing[job]);
    offers[late] = Math.max(ready, opens(rooms.firstFit(first, processing[job]))) + processing[job];
  }
  return offers;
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

  constructor(slots: number, roomOf: (slot: number) => number) {
    this.leaves = 1 << (32 - Math.clz32(slots - 1));
    const most = new Float64Array(2 * this.leaves);
    for (let slot = 0; slot < slots; slot++) most[this.leaves + slot] = roomOf(slot);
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
