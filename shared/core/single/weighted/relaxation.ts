// C. N. Potts and L. N. Van Wassenhove, "Algorithms for scheduling a single machine to minimize the weighted number of
// late jobs", Management Science 34 (1988), 843-858.
import { RankHeap } from '../../support/heap.ts';
import { invert } from '../../support/indices.ts';
import { type Choice, choiceOf } from '../choice.ts';
import { byDensity, roundingMargin, type WeightedJobs } from './jobs.ts';

/**
 * The linear relaxation, in which part of a job earns part of its weight. Moore's rule solves it, if it sheds just
 * the excess, and from the jobs with the least weight a tick.
 */
export class LinearRelaxation {
  /** No on-time set weighs more. */
  readonly bound: number;
  /** The dual solution: what a tick is worth before each job's due date. It ends with a 0. */
  readonly dual: Float64Array;
  /** When the relaxation starts each job, and last when it ends. */
  readonly start: Float64Array;
  /** Each job's place by falling weight a tick. */
  readonly rank: Uint32Array;
  private readonly order: Uint32Array;
  /** The ticks of each job that the relaxation runs. */
  private readonly amount: Float64Array;
  private readonly jobs: WeightedJobs;

  constructor(jobs: WeightedJobs) {
    const { processing, weight } = jobs;
    this.jobs = jobs;
    this.order = byDensity(jobs);
    this.rank = invert(this.order);
    const { amount, shedDensity } = this.shed(false);
    this.amount = amount;
    this.start = new Float64Array(amount.length + 1);
    for (let job = 0; job < amount.length; job++) this.start[job + 1] = this.start[job] + amount[job];
    this.dual = new Float64Array(amount.length + 1);
    let value = 0;
    for (let job = amount.length - 1; job >= 0; job--) {
      this.dual[job] = Math.max(this.dual[job + 1], shedDensity[job]);
      value += (weight[job] / processing[job]) * amount[job];
    }
    this.bound = value + roundingMargin(jobs);
  }

  runsWhole(job: number): boolean {
    return this.amount[job] === this.jobs.processing[job];
  }

  /** The bound less the reduced cost: for the sets that drop this job if it runs whole, and run it otherwise. */
  boundIfReversed(job: number): number {
    const { processing, weight } = this.jobs;
    return this.bound - Math.abs(weight[job] / processing[job] - this.dual[job]) * processing[job];
  }

  /** The job's share of the bound: its reduced cost if positive, and the dual value of its due date. */
  dualValue(job: number): number {
    const { processing, due, weight } = this.jobs;
    const { dual } = this;
    return Math.max(0, weight[job] - dual[job] * processing[job]) + (dual[job] - dual[job + 1]) * due[job];
  }

  /** The same rule, shedding whole jobs. */
  greedy(): Choice {
    const { amount } = this.shed(true);
    const isOnTime = new Uint8Array(amount.length);
    for (let job = 0; job < amount.length; job++) isOnTime[job] = +(amount[job] > 0);
    return choiceOf(this.jobs.processing, this.jobs.weight, isOnTime);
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
