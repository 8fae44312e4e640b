import { type Choice, choiceOf } from '../choice.ts';
import type { Packing } from './packing.ts';

/** Takes each job that still fits: first the preferred ones and then the others, both in the order of `ranking`. */
export function fill(packing: Packing, ranking: Uint32Array, isPreferred: Uint8Array): Choice {
  const { length, from, to } = packing;
  const rooms = new Rooms(packing.room);
  const isOnTime = new Uint8Array(length.length);
  for (const wanted of [1, 0]) {
    for (let rank = 0; rank < ranking.length; rank++) {
      const job = ranking[rank];
      if (isPreferred[job] !== wanted || rooms.least(from[job], to[job]) < length[job]) continue;
      rooms.take(from[job], to[job], length[job]);
      isOnTime[job] = 1;
    }
  }
  return choiceOf(packing.length, packing.weight, isOnTime);
}

/** The room at each constraint, as a tree in which it is the sum of the nodes above. Of two siblings, the less is 0. */
class Rooms {
  private readonly leaves: number;
  private readonly nodes: Float64Array;

  constructor(room: Float64Array) {
    // A spare leaf at each end lets a range be walked between the two leaves that lie outside it.
    this.leaves = 1 << (32 - Math.clz32(room.length + 1));
    this.nodes = new Float64Array(2 * this.leaves).fill(Number.MAX_SAFE_INTEGER, this.leaves);
    this.nodes.set(room, this.leaves + 1);
    for (let node = this.leaves - 1; node > 0; node--) this.lift(node);
  }

  least(from: number, to: number): number {
    const { nodes } = this;
    let left = this.leaves + from;
    let right = this.leaves + to + 1;
    let leftLeast = Infinity;
    let rightLeast = Infinity;
    while (left >> 1 !== right >> 1) {
      if (!(left & 1)) leftLeast = Math.min(leftLeast, nodes[left + 1]);
      if (right & 1) rightLeast = Math.min(rightLeast, nodes[right - 1]);
      left >>= 1;
      right >>= 1;
      leftLeast += nodes[left];
      rightLeast += nodes[right];
    }
    let least = Math.min(leftLeast, rightLeast);
    for (let node = left >> 1; node > 0; node >>= 1) least += nodes[node];
    return least;
  }

  take(from: number, to: number, ticks: number): void {
    let left = this.leaves + from;
    for (let right = this.leaves + to + 1; left >> 1 !== right >> 1; ) {
      if (!(left & 1)) this.nodes[left + 1] -= ticks;
      if (right & 1) this.nodes[right - 1] -= ticks;
      left >>= 1;
      right >>= 1;
      this.lift(left);
      this.lift(right);
    }
    for (let node = left >> 1; node > 0; node >>= 1) this.lift(node);
  }

  private lift(node: number): void {
    const { nodes } = this;
    const shared = Math.min(nodes[2 * node], nodes[2 * node + 1]);
    nodes[2 * node] -= shared;
    nodes[2 * node + 1] -= shared;
    nodes[node] += shared;
  }
}
