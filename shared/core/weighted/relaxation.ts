import { RankHeap } from '../heap.ts';
import { invert } from '../sort.ts';
import { byDensity, type Jobs, roundingMargin, type Selection, selectionOf } from './jobs.ts';

/**
 * The linear relaxation, in which part of a job earns part of its weight. Moore's rule solves it, if it sheds just
 * the excess, and from the jobs with the least weight a tick.
 */
export class Relaxation {
  /** No on-time set weighs more. */
  readonly bound: number;
  /** The ticks of each job that the relaxation runs. */
  readonly amount: Float64Array;
  /** The reduced costs: what the bound loses at least if a whole job is dropped, or another one run. */
  readonly regret: Float64Array;
  private readonly jobs: Jobs;
  private readonly order: Uint32Array;
  private readonly rank: Uint32Array;

  constructor(jobs: Jobs) {
    const { processing, weight } = jobs;
    this.jobs = jobs;
    this.order = byDensity(jobs);
    this.rank = invert(this.order);
    const { amount, shedDensity } = this.shed(false);
    this.amount = amount;
    this.regret = new Float64Array(amount.length);
    let value = 0;
    let priceOfTime = 0;
    for (let job = amount.length - 1; job >= 0; job--) {
      const density = weight[job] / processing[job];
      priceOfTime = Math.max(priceOfTime, shedDensity[job]);
      this.regret[job] = Math.abs(density - priceOfTime) * processing[job];
      value += density * amount[job];
    }
    this.bound = value + roundingMargin(jobs);
  }

  runsWhole(job: number): boolean {
    return this.amount[job] === this.jobs.processing[job];
  }

  /** The same rule, shedding whole jobs. */
  greedy(): Selection {
    const { amount } = this.shed(true);
    const isOnTime = new Uint8Array(amount.length);
    for (let job = 0; job < amount.length; job++) isOnTime[job] = +(amount[job] > 0);
    return selectionOf(this.jobs, isOnTime);
  }

  /** No on-time set that weighs `target` finishes sooner. */
  leastFinish(target: number): number {
    const { processing, weight } = this.jobs;
    let missing = target - roundingMargin(this.jobs);
    let finish = 0;
    for (let rank = 0; rank < this.order.length && missing > 0; rank++) {
      const job = this.order[rank];
      const density = weight[job] / processing[job];
      finish += Math.min(this.amount[job], Math.ceil(missing / density));
      missing -= density * this.amount[job];
    }
    return finish;
  }

  private shed(wholeJobs: boolean): { amount: Float64Array; shedDensity: Float64Array } {
    const { processing, due, weight } = this.jobs;
    const amount = processing.slice();
    const shedDensity = new Float64Array(due.length);
    const leastDense = new RankHeap(due.length);
    let load = 0;
    for (let job = 0; job < due.length; job++) {
      leastDense.push(this.rank[job]);
      load += processing[job];
      while (load > due[job]) {
        const loser = this.order[leastDense.pop()];
        const cut = wholeJobs ? amount[loser] : Math.min(amount[loser], load - due[job]);
        amount[loser] -= cut;
        load -= cut;
        shedDensity[job] = weight[loser] / processing[loser];
        if (amount[loser] > 0) leastDense.push(this.rank[loser]);
      }
    }
    return { amount, shedDensity };
  }
}
