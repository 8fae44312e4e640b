import { invert } from '../sort.ts';
import { byDensity, type Jobs, roundingMargin } from './jobs.ts';

/**
 * Bounds the weight that the jobs still to come can add, for any time at which they may start: their linear
 * relaxation. It is built from the last job back, giving the time between two due dates to the densest work that is
 * due later. `pass` undoes that a job at a time, so all the bounds together take O(n) memory.
 */
export class Outlook {
  private readonly jobs: Jobs;
  private readonly margin: number;
  private readonly rank: Uint32Array;
  private readonly density: Float64Array;
  /** Sum trees over the work that is not yet placed. Their leaves are the jobs, densest first. */
  private readonly ticks: Float64Array;
  private readonly worth: Float64Array;
  private readonly leaves: number;
  /** The weight placed after each job's due date. */
  private readonly earnedAfter: Float64Array;
  /** Triples of job, rank and the ticks that the rank had before work was placed after that job. */
  private readonly undo: number[] = [];
  private horizon = 0;
  private earned = 0;
  /** The linear piece last looked up. Neighbouring states mostly share it. */
  private pieceFrom = 0;
  private pieceTo = 0;
  private pieceWorth = 0;
  private pieceDensity = 0;

  constructor(jobs: Jobs) {
    const { processing, due, weight } = jobs;
    this.jobs = jobs;
    this.margin = roundingMargin(jobs);
    this.rank = invert(byDensity(jobs));
    // At least one leaf is spare, and stands for idle time.
    this.leaves = 1 << (32 - Math.clz32(due.length));
    this.density = new Float64Array(this.leaves);
    this.ticks = new Float64Array(2 * this.leaves);
    this.worth = new Float64Array(2 * this.leaves);
    this.earnedAfter = new Float64Array(due.length + 1);
    for (let job = due.length - 1; job >= 0; job--) {
      if (job + 1 < due.length) this.earnedAfter[job] = this.earnedAfter[job + 1] + this.placeAfter(job);
      this.density[this.rank[job]] = weight[job] / processing[job];
      this.set(this.rank[job], processing[job]);
    }
  }

  /** From now on, bounds only the jobs after this one. Jobs must be passed in order. */
  pass(job: number): void {
    const { undo } = this;
    const { due } = this.jobs;
    this.set(this.rank[job], 0);
    while (undo.length > 0 && undo[undo.length - 3] === job) {
      this.set(undo[undo.length - 2], undo[undo.length - 1]);
      undo.length -= 3;
    }
    this.horizon = due[Math.min(job + 1, due.length - 1)];
    this.earned = this.earnedAfter[job + 1] + this.margin;
    this.pieceTo = 0;
  }

  boundFrom(start: number): number {
    const room = this.horizon - start;
    if (room < this.pieceFrom || room >= this.pieceTo) this.findPiece(room);
    return this.earned + this.pieceWorth + (room - this.pieceFrom) * this.pieceDensity;
  }

  private placeAfter(job: number): number {
    let earned = 0;
    let room = this.jobs.due[job + 1] - this.jobs.due[job];
    while (room > 0 && this.ticks[1] > 0) {
      const rank = this.findPiece(0);
      const ticks = this.ticks[this.leaves + rank];
      const placed = Math.min(room, ticks);
      this.undo.push(job, rank, ticks);
      this.set(rank, ticks - placed);
      earned += placed * this.density[rank];
      room -= placed;
    }
    return earned;
  }

  /** Returns the rank of the job that runs at tick `room` when the densest run first. */
  private findPiece(room: number): number {
    const { ticks, worth, leaves } = this;
    let from = 0;
    let before = 0;
    let node = 1;
    while (node < leaves) {
      node *= 2;
      if (from + ticks[node] > room) continue;
      from += ticks[node];
      before += worth[node++];
    }
    this.pieceFrom = from;
    this.pieceTo = node === 2 * leaves - 1 ? Number.POSITIVE_INFINITY : from + ticks[node];
    this.pieceWorth = before;
    this.pieceDensity = this.density[node - leaves];
    return node - leaves;
  }

  /** Sums are recomputed rather than adjusted, so that rounding does not build up. */
  private set(rank: number, amount: number): void {
    const { ticks, worth, leaves } = this;
    ticks[leaves + rank] = amount;
    worth[leaves + rank] = amount * this.density[rank];
    for (let node = (leaves + rank) >> 1; node > 0; node >>= 1) {
      ticks[node] = ticks[2 * node] + ticks[2 * node + 1];
      worth[node] = worth[2 * node] + worth[2 * node + 1];
    }
  }
}
