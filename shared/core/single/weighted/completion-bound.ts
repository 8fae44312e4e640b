import { roundingMargin, type WeightedJobs } from './jobs.ts';

/**
 * The linear relaxation of the jobs that a front has yet to decide, for any amount of room: the densest work goes
 * first. It is built from the far end and undone a job at a time, so all these bounds together take O(n) memory.
 */
export class LinearCompletionBound {
  private readonly margin: number;
  private readonly density: Float64Array;
  /** Sum trees over the work on offer. Their leaves are the jobs, densest first. */
  private readonly ticks: Float64Array;
  private readonly weights: Float64Array;
  private readonly leaves: number;
  /** Once a job is passed: the weight that needs none of the room. */
  private readonly secured: Float64Array;
  /** Triples of a job, a rank, and the ticks that the rank had before the job was added. */
  private readonly undo: number[] = [];
  private base = 0;
  /** The linear piece last looked up. Neighbouring states mostly share it. */
  private pieceFrom = 0;
  private pieceTo = 0;
  private pieceWeight = 0;
  private pieceDensity = 0;

  private constructor(jobs: WeightedJobs, rank: Uint32Array) {
    this.margin = roundingMargin(jobs);
    // At least one leaf is spare, and stands for idle time.
    this.leaves = 1 << (32 - Math.clz32(rank.length));
    this.density = new Float64Array(this.leaves);
    for (let job = 0; job < rank.length; job++) this.density[rank[job]] = jobs.weight[job] / jobs.processing[job];
    this.ticks = new Float64Array(2 * this.leaves);
    this.weights = new Float64Array(2 * this.leaves);
    this.secured = new Float64Array(rank.length);
  }

  /** Room is the time before the next job's due date. The time after it goes to the densest work due later still. */
  static ofLaterJobs(jobs: WeightedJobs, rank: Uint32Array): LinearCompletionBound {
    const { processing, due } = jobs;
    const completion = new LinearCompletionBound(jobs, rank);
    for (let job = due.length - 1, secured = 0; job >= 0; job--) {
      completion.secured[job] = secured;
      if (job + 1 < due.length) secured += completion.remove(job, due[job + 1] - due[job], true);
      completion.change(job, rank[job], processing[job]);
    }
    return completion;
  }

  /** Room is the time from 0. */
  static ofEarlierJobs(jobs: WeightedJobs, rank: Uint32Array): LinearCompletionBound {
    const { processing, due } = jobs;
    const completion = new LinearCompletionBound(jobs, rank);
    for (let job = 0; job < due.length; job++) {
      completion.change(job, rank[job], processing[job]);
      completion.remove(job, completion.ticks[1] - due[job], false);
    }
    return completion;
  }

  /** Takes the front's next job out of the bound. */
  pass(job: number): void {
    const { undo } = this;
    while (undo.length > 0 && undo[undo.length - 3] === job) {
      const ticks = undo.pop() as number;
      this.set(undo.pop() as number, ticks);
      undo.pop();
    }
    this.base = this.secured[job] + this.margin;
    this.pieceTo = 0;
  }

  boundWithin(room: number): number {
    if (room < this.pieceFrom || room >= this.pieceTo) this.findPiece(room);
    return this.base + this.pieceWeight + (room - this.pieceFrom) * this.pieceDensity;
  }

  /** Removes so many ticks of the densest work, or of the least dense. Returns their weight. */
  private remove(job: number, amount: number, densest: boolean): number {
    let weight = 0;
    for (let left = amount; left > 0 && this.ticks[1] > 0; ) {
      const rank = this.findPiece(densest ? 0 : this.ticks[1] - 1);
      const ticks = this.ticks[this.leaves + rank];
      const removed = Math.min(left, ticks);
      this.change(job, rank, ticks - removed);
      weight += removed * this.density[rank];
      left -= removed;
    }
    return weight;
  }

  /** Returns the rank of the job that runs at tick `room`. */
  private findPiece(room: number): number {
    const { ticks, weights, leaves } = this;
    let from = 0;
    let before = 0;
    let node = 1;
    while (node < leaves) {
      node *= 2;
      if (from + ticks[node] > room) continue;
      from += ticks[node];
      before += weights[node++];
    }
    this.pieceFrom = from;
    this.pieceTo = node === 2 * leaves - 1 ? Number.POSITIVE_INFINITY : from + ticks[node];
    this.pieceWeight = before;
    this.pieceDensity = this.density[node - leaves];
    return node - leaves;
  }

  private change(job: number, rank: number, amount: number): void {
    this.undo.push(job, rank, this.ticks[this.leaves + rank]);
    this.set(rank, amount);
  }

  /** Sums are recomputed rather than adjusted, so that rounding does not build up. */
  private set(rank: number, amount: number): void {
    const { ticks, weights, leaves } = this;
    ticks[leaves + rank] = amount;
    weights[leaves + rank] = amount * this.density[rank];
    for (let node = (leaves + rank) >> 1; node > 0; node >>= 1) {
      ticks[node] = ticks[2 * node] + ticks[2 * node + 1];
      weights[node] = weights[2 * node] + weights[2 * node + 1];
    }
  }
}
