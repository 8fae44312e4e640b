import { TopK } from '../../support/top-k.ts';

/** Two fronts, each with two lists of up to twice the width, their merits, and a copy of those to select from. */
export const BYTES_A_STATE = 352;

/** On-time sets, by rising time and each better than the last: heavier, or as heavy and with less work. */
export class States {
  readonly time: Float64Array;
  readonly weight: Float64Array;
  readonly work: Float64Array;
  readonly bound: Float64Array;
  /** The caller's, but `branch` complements it in the states that run the job. */
  readonly pointer: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.time = new Float64Array(capacity);
    this.weight = new Float64Array(capacity);
    this.work = new Float64Array(capacity);
    this.bound = new Float64Array(capacity);
    this.pointer = new Int32Array(capacity);
  }

  /** Fills `next` with the undominated ones of these states, and of those that add a job ending by `latest`. */
  branch(length: number, jobWeight: number, latest: number, next: States): void {
    const { time, weight, work, pointer, count } = this;
    let fitting = count;
    while (fitting > 0 && time[fitting - 1] + length > latest) fitting--;
    let heaviest = -1;
    let leastWork = 0;
    let size = 0;
    for (let skipping = 0, running = 0; skipping < count || running < fitting; ) {
      const runs = running < fitting && (skipping === count || time[running] + length < time[skipping]);
      const from = runs ? running++ : skipping++;
      const added = runs ? length : 0;
      const total = runs ? weight[from] + jobWeight : weight[from];
      if (total < heaviest || (total === heaviest && work[from] + added >= leastWork)) continue;
      heaviest = total;
      leastWork = work[from] + added;
      const end = time[from] + added;
      if (size > 0 && next.time[size - 1] === end) size--;
      next.time[size] = end;
      next.weight[size] = total;
      next.work[size] = leastWork;
      next.pointer[size++] = runs ? ~pointer[from] : pointer[from];
    }
    next.count = size;
  }

  /** Copies a state to an earlier place, with its bound. */
  keep(from: number, to: number, bound: number): void {
    this.time[to] = this.time[from];
    this.weight[to] = this.weight[from];
    this.work[to] = this.work[from];
    this.pointer[to] = this.pointer[from];
    this.bound[to] = bound;
  }

  /** Keeps those of greatest merit. Returns the others' greatest bound, and greatest reduced cost at `dual` a tick. */
  narrowTo(width: number, merit: Float64Array, dual: number): { bound: number; reducedCost: number } {
    const { time, weight, bound, count } = this;
    const best = new TopK(merit, width);
    let lostBound = Number.NEGATIVE_INFINITY;
    let lostReducedCost = Number.NEGATIVE_INFINITY;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (best.admits(merit[i])) {
        this.keep(i, kept++, bound[i]);
      } else {
        lostBound = Math.max(lostBound, bound[i]);
        lostReducedCost = Math.max(lostReducedCost, weight[i] - dual * time[i]);
      }
    }
    this.count = kept;
    return { bound: lostBound, reducedCost: lostReducedCost };
  }
}
