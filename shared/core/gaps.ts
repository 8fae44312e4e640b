import { firstAtLeast } from './bisect.ts';
import { MaxTree } from './max-tree.ts';
import type { Problem } from './problem.ts';

/**
 * Where one more job could run on a machine, with its on-time jobs still on time and in their order.
 * Gap g lies before on-time job g: it opens when the job before ends, and closes at job g's latest start.
 * The last gap never closes. Each question takes O(log n).
 */
export class Gaps {
  private readonly closes: Float64Array;
  /** How long each gap is open. */
  private readonly rooms: Float64Array;
  private readonly lastOpens: number;
  /** Only with release dates: without idle time, later gaps never have less room. */
  private readonly tree?: MaxTree;

  constructor({ processing, due, release }: Problem, onTime: Uint32Array) {
    const closes = new Float64Array(onTime.length + 1);
    const rooms = new Float64Array(onTime.length + 1);
    closes[onTime.length] = rooms[onTime.length] = Number.POSITIVE_INFINITY;
    for (let gap = onTime.length - 1; gap >= 0; gap--) {
      closes[gap] = Math.min(closes[gap + 1], due[onTime[gap]]) - processing[onTime[gap]];
    }
    let opens = 0;
    for (let gap = 0; gap < onTime.length; gap++) {
      rooms[gap] = closes[gap] - opens;
      if (release !== undefined && release[onTime[gap]] > opens) opens = release[onTime[gap]];
      opens += processing[onTime[gap]];
    }
    this.closes = closes;
    this.rooms = rooms;
    this.lastOpens = opens;
    this.tree = release && new MaxTree(rooms);
  }

  earliestEnd(ready: number, length: number): number {
    const gap = this.tree
      ? this.tree.firstAtLeast(firstAtLeast(this.closes, ready + length), length)
      : firstAtLeast(this.rooms, length);
    return Math.max(ready, this.opens(gap)) + length;
  }

  /** The longest job that could run between `ready` and `due`. */
  longestBetween(ready: number, due: number): number {
    const { closes, rooms, tree } = this;
    // Of the gaps that close after `due`, the first opens soonest; of those that open before `ready`, the last closes latest.
    const last = firstAtLeast(closes, due);
    const within = (gap: number): number => Math.min(closes[gap], due) - Math.max(this.opens(gap), ready);
    if (tree === undefined) return Math.max(0, within(last), last > 0 ? rooms[last - 1] : 0);
    let first = 0;
    for (let step = 2 ** (31 - Math.clz32(last + 1)); step >= 1; step /= 2) {
      if (first + step <= last && this.opens(first + step) <= ready) first += step;
    }
    return Math.max(0, within(first), within(last), tree.greatest(first + 1, last));
  }

  private opens(gap: number): number {
    return gap === this.rooms.length - 1 ? this.lastOpens : this.closes[gap] - this.rooms[gap];
  }
}
