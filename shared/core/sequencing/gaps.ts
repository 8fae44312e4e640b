import type { Problem } from '../problem.ts';
import { firstAtLeast } from '../support/bisect.ts';
import { MaxTree } from '../support/max-tree.ts';
import { endAfter, latestStarts } from './timing.ts';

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

  constructor(problem: Problem, onTime: Uint32Array) {
    const { closes, rooms, lastOpens } = problem.release ? everyGap(problem, onTime) : wideningGaps(problem, onTime);
    this.closes = closes;
    this.rooms = rooms;
    this.lastOpens = lastOpens;
    this.tree = problem.release && new MaxTree(rooms);
  }

  earliestEnd(ready: number, length: number): number {
    return Math.max(ready, this.opens(this.firstFor(ready, length))) + length;
  }

  /** The first gap that has room for such a job. Only with release dates is its number a place in the sequence. */
  firstFor(ready: number, length: number): number {
    return this.tree
      ? this.tree.firstAtLeast(firstAtLeast(this.closes, ready + length), length)
      : firstAtLeast(this.rooms, length);
  }

  /** The longest job that could run between `ready` and `due`. */
  longestBetween(ready: number, due: number): number {
    const { closes, rooms, tree } = this;
    // Of the gaps that close after `due`, the first opens soonest; of those that open before `ready`, the last closes
    // latest.
    const last = firstAtLeast(closes, due);
    const inLast = due - Math.max(this.opens(last), ready);
    if (tree === undefined) return Math.max(0, inLast, last > 0 ? rooms[last - 1] : 0);
    let first = 0;
    for (let step = 2 ** (31 - Math.clz32(last + 1)); step >= 1; step /= 2) {
      if (first + step <= last && this.opens(first + step) <= ready) first += step;
    }
    const inFirst = Math.min(closes[first], due) - Math.max(this.opens(first), ready);
    return Math.max(0, inFirst, inLast, tree.greatest(first + 1, last));
  }

  private opens(gap: number): number {
    return gap === this.rooms.length - 1 ? this.lastOpens : this.closes[gap] - this.rooms[gap];
  }
}

interface GapList {
  readonly closes: Float64Array;
  readonly rooms: Float64Array;
  readonly lastOpens: number;
}

function everyGap(problem: Problem, onTime: Uint32Array): GapList {
  const closes = latestStarts(problem.processing, problem.due, onTime);
  const rooms = closes.slice();
  let opens = 0;
  for (let gap = 0; gap < onTime.length; gap++) {
    rooms[gap] -= opens;
    opens = endAfter(problem, onTime[gap], opens);
  }
  return { closes, rooms, lastOpens: opens };
}

/** Without idle time, a gap is of use only if it has more room than the one before. Those are usually few. */
function wideningGaps({ processing, due }: Problem, onTime: Uint32Array): GapList {
  const closes = new Float64Array(onTime.length + 1);
  const rooms = new Float64Array(onTime.length + 1);
  let count = 0;
  let clock = 0;
  for (let gap = 0; gap < onTime.length; gap++) {
    let opens = clock;
    clock += processing[onTime[gap]];
    const slack = due[onTime[gap]] - clock;
    // No gap has more room than a later job has slack, so such gaps merge into the earliest of them.
    for (; count > 0 && rooms[count - 1] >= slack; count--) opens = closes[count - 1] - rooms[count - 1];
    rooms[count] = slack;
    closes[count++] = opens + slack;
  }
  closes[count] = rooms[count] = Number.POSITIVE_INFINITY;
  return { closes: closes.subarray(0, count + 1), rooms: rooms.subarray(0, count + 1), lastOpens: clock };
}
