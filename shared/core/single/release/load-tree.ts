// The Θ-tree of P. Vilím, "O(n log n) filtering algorithms for unary resource constraint", Lecture Notes in Computer
// Science 3011 (2004), 335-347.
import { density, type WindowedJobs } from './jobs.ts';

const NONE = -1;

/** A segment tree over the jobs in release order, of the work kept and of when it ends if run in that order. */
export class LoadTree {
  readonly kept: Float64Array;
  private readonly release: Float64Array;
  private readonly densities: Float64Array;
  private readonly leaves: number;
  private readonly work: Float64Array;
  private readonly ends: Float64Array;
  private readonly leastDense: Int32Array;

  constructor(jobs: WindowedJobs) {
    this.kept = new Float64Array(jobs.count);
    this.release = jobs.release;
    this.densities = jobs.weight.map((_, job) => density(jobs, job));
    this.leaves = 1 << (32 - Math.clz32(jobs.count));
    this.work = new Float64Array(2 * this.leaves);
    this.ends = new Float64Array(2 * this.leaves).fill(-Infinity);
    this.leastDense = new Int32Array(2 * this.leaves).fill(NONE);
  }

  get end(): number {
    return this.ends[1];
  }

  keep(job: number, ticks: number): void {
    const { work, ends, leastDense } = this;
    const leaf = this.leaves + job;
    this.kept[job] = work[leaf] = ticks;
    ends[leaf] = ticks > 0 ? this.release[job] + ticks : -Infinity;
    leastDense[leaf] = ticks > 0 ? job : NONE;
    for (let node = leaf >> 1; node > 0; node >>= 1) {
      const left = 2 * node;
      work[node] = work[left] + work[left + 1];
      ends[node] = Math.max(ends[left] + work[left + 1], ends[left + 1]);
      leastDense[node] = this.lessDense(leastDense[left], leastDense[left + 1]);
    }
  }

  /** The last job whose release decides `end`. */
  lastBusyStart(): number {
    let node = 1;
    while (node < this.leaves) node = this.ends[2 * node + 1] === this.ends[node] ? 2 * node + 1 : 2 * node;
    return node - this.leaves;
  }

  leastDenseFrom(first: number): number {
    let least = this.leastDense[this.leaves + first];
    for (let node = this.leaves + first; node > 1; node >>= 1) {
      if (node % 2 === 0) least = this.lessDense(least, this.leastDense[node + 1]);
    }
    return least;
  }

  endFrom(first: number): number {
    let end = this.ends[this.leaves + first];
    for (let node = this.leaves + first; node > 1; node >>= 1) {
      if (node % 2 === 0) end = Math.max(end + this.work[node + 1], this.ends[node + 1]);
    }
    return end;
  }

  private lessDense(earlier: number, later: number): number {
    if (earlier === NONE || later === NONE) return Math.max(earlier, later);
    return this.densities[later] <= this.densities[earlier] ? later : earlier;
  }
}
