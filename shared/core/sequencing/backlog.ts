/** The jobs that one machine has promised to run, in order. Any of them can be taken out in O(log n). */
export class Backlog {
  private readonly jobs: readonly number[];
  private readonly leaves: number;
  /** A tree over the jobs: each node's total length, and the latest that its jobs can start. */
  private readonly lengths: Float64Array;
  private readonly starts: Float64Array;
  private head = 0;

  constructor(jobs: readonly number[], processing: Float64Array, endBy: Float64Array) {
    this.jobs = jobs;
    this.leaves = 1 << (32 - Math.clz32(jobs.length));
    this.lengths = new Float64Array(2 * this.leaves);
    this.starts = new Float64Array(2 * this.leaves).fill(Infinity);
    jobs.forEach((job, place) => {
      this.lengths[this.leaves + place] = processing[job];
      this.starts[this.leaves + place] = Math.min(endBy[job], Number.MAX_SAFE_INTEGER) - processing[job];
    });
    for (let node = this.leaves - 1; node > 0; node--) this.join(node);
  }

  /** Undefined once none is left. */
  get next(): number | undefined {
    while (this.head < this.jobs.length && this.starts[this.leaves + this.head] === Infinity) this.head++;
    return this.jobs[this.head];
  }

  /** The machine must be free by then. Infinite once no job is left. */
  get latestStart(): number {
    return this.starts[1];
  }

  latestStartWithout(place: number): number {
    const { lengths, starts } = this;
    let start = Infinity;
    let length = 0;
    for (let node = this.leaves + place; node > 1; node >>= 1) {
      const sibling = node ^ 1;
      start =
        node & 1 ? Math.min(starts[sibling], start - lengths[sibling]) : Math.min(start, starts[sibling] - length);
      length += lengths[sibling];
    }
    return start;
  }

  remove(place: number): void {
    this.lengths[this.leaves + place] = 0;
    this.starts[this.leaves + place] = Infinity;
    for (let node = (this.leaves + place) >> 1; node > 0; node >>= 1) this.join(node);
  }

  private join(node: number): void {
    const { lengths, starts } = this;
    lengths[node] = lengths[2 * node] + lengths[2 * node + 1];
    starts[node] = Math.min(starts[2 * node], starts[2 * node + 1] - lengths[2 * node]);
  }
}
