import { identity } from '../../support/indices.ts';
import type { Profiles } from './profiles.ts';

/** A leaf is searched state by state, which up to this size is quicker than splitting it again. */
const LEAF_SIZE = 8;

/**
 * A k-d tree over all the states, of which only those added count. Each node knows the most room and weight among its
 * own.
 */
export class ProfileTree {
  private readonly rooms: Float64Array;
  private readonly weight: Float64Array;
  private readonly stride: number;
  private readonly open: number;
  private readonly leaves: number;
  private readonly leafOf: Int32Array;
  private readonly most: Float64Array;
  private readonly heaviest: Float64Array;
  /** The added states of each leaf, as linked lists that end in -1. */
  private readonly firstOf: Int32Array;
  private readonly next: Int32Array;

  constructor({ rooms, stride, weight, count }: Profiles, open: number) {
    this.rooms = rooms;
    this.weight = weight;
    this.stride = stride;
    this.open = open;
    this.leaves = open > 1 ? 1 << (32 - Math.clz32(count / LEAF_SIZE)) : 1;
    this.leafOf = new Int32Array(count);
    this.most = new Float64Array(2 * this.leaves * open).fill(-1);
    this.heaviest = new Float64Array(2 * this.leaves).fill(-Infinity);
    this.firstOf = new Int32Array(2 * this.leaves).fill(-1);
    this.next = new Int32Array(count);
    this.split(identity(count), 1, 0, count);
  }

  add(state: number): void {
    const { rooms, stride, open, most } = this;
    const leaf = this.leafOf[state];
    this.next[state] = this.firstOf[leaf];
    this.firstOf[leaf] = state;
    for (let node = leaf, hasGrown = true; node > 0 && hasGrown; node >>= 1) {
      hasGrown = this.weight[state] > this.heaviest[node];
      if (hasGrown) this.heaviest[node] = this.weight[state];
      for (let at = 0; at < open; at++) {
        if (rooms[state * stride + at] <= most[node * open + at]) continue;
        most[node * open + at] = rooms[state * stride + at];
        hasGrown = true;
      }
    }
  }

  /** Whether an added state has at least this one's room everywhere. */
  covers(state: number, node = 1): boolean {
    const { rooms, stride, open, most } = this;
    const own = state * stride;
    for (let at = 0; at < open; at++) if (most[node * open + at] < rooms[own + at]) return false;
    if (node < this.leaves) return this.covers(state, 2 * node + 1) || this.covers(state, 2 * node);
    for (let rival = this.firstOf[node]; rival >= 0; rival = this.next[rival]) {
      let at = 0;
      while (at < open && rooms[rival * stride + at] >= rooms[own + at]) at++;
      if (at === open) return true;
    }
    return false;
  }

  /** Visits the added states that have at least this room everywhere, and weigh at least what `visit` last returned. */
  search(needs: Float64Array, minWeight: number, visit: (state: number) => number, node = 1): number {
    const { rooms, stride, open, most } = this;
    if (this.heaviest[node] < minWeight) return minWeight;
    for (let at = 0; at < open; at++) if (most[node * open + at] < needs[at]) return minWeight;
    if (node < this.leaves)
      return this.search(needs, this.search(needs, minWeight, visit, 2 * node), visit, 2 * node + 1);
    let wanted = minWeight;
    for (let state = this.firstOf[node]; state >= 0; state = this.next[state]) {
      let at = 0;
      while (at < open && rooms[state * stride + at] >= needs[at]) at++;
      if (at === open && this.weight[state] >= wanted) wanted = visit(state);
    }
    return wanted;
  }

  /** Parts the states at the mean room of the constraint where three of them differ most. */
  private split(states: Uint32Array, node: number, low: number, high: number): void {
    const { rooms, stride, open } = this;
    if (low === high) return;
    if (node >= this.leaves) {
      for (let at = low; at < high; at++) this.leafOf[states[at]] = node;
      return;
    }
    const first = states[low] * stride;
    const middle = states[(low + high) >> 1] * stride;
    const last = states[high - 1] * stride;
    let axis = 0;
    for (let at = 0, widest = 0; at < open; at++) {
      const spread = Math.abs(rooms[first + at] - rooms[middle + at]) + Math.abs(rooms[middle + at] - rooms[last + at]);
      if (spread <= widest) continue;
      widest = spread;
      axis = at;
    }
    let total = 0;
    for (let at = low; at < high; at++) total += rooms[states[at] * stride + axis];
    const mean = total / (high - low);
    let below = low;
    for (let at = low; at < high; at++) {
      const state = states[at];
      if (rooms[state * stride + axis] >= mean) continue;
      states[at] = states[below];
      states[below++] = state;
    }
    this.split(states, 2 * node, low, below);
    this.split(states, 2 * node + 1, below, high);
  }
}
