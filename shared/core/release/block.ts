import { isAgreeable, solveAgreeable } from './agreeable.ts';
import type { Goal } from './beam.ts';
import { type Effort, pursue } from './exact.ts';
import { firstPlan } from './first-plan.ts';
import { relaxToFluid } from './fluid.ts';
import { confine, isBetter, type Jobs, type Plan } from './jobs.ts';
import { polish } from './polish.ts';
import type { Workspace } from './relaxation.ts';

/** Up to this many jobs, the exact search finds good plans sooner than polishing does. */
const SMALL_BLOCK = 40;
const FIRST_SPAN = 8;
const LONGEST_SPAN = 96;

/** The search for one block's best plan. It runs in rounds of growing effort, and can be stopped at any point. */
export class BlockSearch {
  plan: Plan;
  /** No plan gains more. */
  ceiling: number;
  /** No plan that gains the ceiling finishes sooner. */
  private earliestFinish = 0;
  private readonly jobs: Jobs;
  private readonly space: Workspace;
  private prices: Float64Array | undefined;

  /** `required` is an order in which the required jobs are all on time. */
  constructor(jobs: Jobs, required: readonly number[], space: Workspace) {
    this.jobs = jobs;
    this.space = space;
    if (isAgreeable(jobs)) {
      this.plan = solveAgreeable(jobs);
      this.ceiling = this.plan.gain;
      this.earliestFinish = this.plan.finish;
    } else {
      const { ceiling, kept, prices } = relaxToFluid(jobs, space.meter);
      this.plan = firstPlan(jobs, required, kept);
      this.ceiling = ceiling;
      this.prices = prices;
    }
  }

  get isGainProved(): boolean {
    return this.plan.gain === this.ceiling;
  }

  get isFinishProved(): boolean {
    return this.isGainProved && this.plan.finish === this.earliestFinish;
  }

  /** False if memory allows no round that could do more than this one. */
  improveGain(round: number): boolean {
    const canPolish = this.polish(round);
    if (this.isGainProved || !this.prices) return true;
    if (this.isTooLargeFor(round)) return true;
    const goal: Goal = { target: this.plan.gain + 1, wantsTies: false };
    const { status, ceiling } = pursue(this.jobs, goal, this.prices, this.effortIn(round), this.space);
    this.plan = goal.best ?? this.plan;
    this.ceiling = Math.max(this.plan.gain, status === 'complete' ? 0 : Math.min(this.ceiling, ceiling));
    return canPolish || (status !== 'too-large' && round < LAST_ROUND);
  }

  /** Asks for the same gain from a machine that closes ever sooner. False as for `improveGain`. */
  improveFinish(round: number): boolean {
    if (round === 0) this.earliestFinish = Math.max(this.earliestFinish, this.fluidFinish());
    const canPolish = this.polish(round);
    let leap = 1;
    while (!this.isFinishProved && !this.space.meter.spend(this.jobs.count)) {
      const closing = this.plan.finish - Math.min(leap, Math.ceil((this.plan.finish - this.earliestFinish) / 2));
      const isLeap = closing < this.plan.finish - 1;
      const jobs = confine(this.jobs, 0, closing);
      const goal: Goal = { target: this.ceiling, wantsTies: true };
      if (!this.finishPrices) this.finishPrices = relaxToFluid(jobs, this.space.meter).prices;
      const { status } = pursue(jobs, goal, this.finishPrices, this.effortIn(round), this.space);
      const saved = goal.best ? this.plan.finish - goal.best.finish : 0;
      this.plan = goal.best ?? this.plan;
      if (status === 'complete') this.earliestFinish = goal.best ? goal.best.finish : closing + 1;
      else if (!goal.best && !isLeap) return canPolish || (status !== 'too-large' && round < LAST_ROUND);
      leap = Math.max(1, 2 * saved);
    }
    return true;
  }
  private finishPrices: Float64Array | undefined;
  private isTooLargeFor(round: number): boolean {
    return this.jobs.count > 2000 && round < 2;
  }

  /** The soonest closing time at which the fluid relaxation still reaches the ceiling. */
  private fluidFinish(): number {
    const { meter } = this.space;
    let earliest = 0;
    let enough = this.plan.finish;
    // The first test, one tick sooner, often settles it.
    for (let closing = enough - 1; earliest < enough && !meter.spend(100 * this.jobs.count); ) {
      if (relaxToFluid(confine(this.jobs, 0, closing), meter).ceiling < this.ceiling) earliest = closing + 1;
      else enough = closing;
      closing = earliest + Math.floor((enough - earliest) / 2);
    }
    return earliest;
  }

  /** False once stretches are at their longest and bring nothing. */
  private polish(round: number): boolean {
    if (this.jobs.count <= SMALL_BLOCK || this.isFinishProved) return false;
    const span = Math.min(LONGEST_SPAN, Math.round(FIRST_SPAN * 1.5 ** round));
    const before = this.plan;
    this.plan = polish(this.jobs, before, span, round, this.space);
    return span < LONGEST_SPAN || isBetter(this.plan, before);
  }

  private effortIn(round: number): Effort {
    const { count } = this.jobs;
    const level = Math.min(round, LAST_ROUND);
    // A state has a bit for each open job and its share of the trails, and there may be three times `width` of them.
    const widest = this.space.meter.memoryBytes / 4 / 3 / (400 + Math.min(count, 4000));
    return {
      stages: 2 + level,
      pricingSteps: Math.min(300, 15 * 2 ** level),
      width: Math.max(1, Math.floor(Math.min(widest, 32 * 4 ** level))),
      resolution: 128 * 2 ** level,
    };
  }
}
const LAST_ROUND = 12;
