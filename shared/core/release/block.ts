import { hasNestedWindows, isAgreeable, solveAgreeable } from './agreeable.ts';
import type { Goal } from './beam.ts';
import { type Effort, pursue } from './exact.ts';
import { firstPlan } from './first-plan.ts';
import { relaxToFluid } from './fluid.ts';
import { confine, isBetter, type Jobs, type Plan } from './jobs.ts';
import { polish } from './polish.ts';
import type { Workspace } from './relaxation.ts';

/** Up to this many jobs, the exact search finds good plans sooner than polishing does. */
const SMALL_BLOCK = 60;
/** Above this many, with nested windows, the first rounds go to the plan alone. */
const LARGE_BLOCK = 2000;
const POLISH_ONLY_ROUNDS = 2;
const FIRST_SPAN = 8;
const LONGEST_SPAN = 64;
/** Effort stops growing here, far beyond any time limit. */
const LAST_ROUND = 16;

/** The search for one block's best plan. It runs in rounds of growing effort, and can be stopped at any point. */
export class BlockSearch {
  plan: Plan;
  /** No plan gains more. */
  ceiling: number;
  /** No plan that gains the ceiling finishes sooner. */
  private earliestFinish = 0;
  private readonly jobs: Jobs;
  private readonly space: Workspace;
  private prices: Float64Array;

  /** `required` is an order in which the required jobs are all on time. */
  constructor(jobs: Jobs, required: readonly number[], space: Workspace) {
    this.jobs = jobs;
    this.space = space;
    if (isAgreeable(jobs)) {
      this.plan = solveAgreeable(jobs);
      this.ceiling = this.plan.gain;
      this.earliestFinish = this.plan.finish;
      this.prices = new Float64Array(0);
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

  /** False if no later round could do more. */
  improveGain(round: number): boolean {
    const canPolish = this.polish(round);
    const exactRound = this.exactRound(round);
    if (this.isGainProved || exactRound < 0) return true;
    const goal: Goal = { target: this.plan.gain + 1, wantsTies: false };
    const { status, ceiling } = pursue(this.jobs, goal, this.prices, this.effortIn(exactRound), this.space);
    this.plan = goal.best ?? this.plan;
    this.ceiling = Math.max(this.plan.gain, status === 'complete' ? 0 : Math.min(this.ceiling, ceiling));
    return canPolish || (status === 'open' && round < LAST_ROUND);
  }

  /** Once the gain is proved, asks for it from a machine that closes ever sooner. False as for `improveGain`. */
  improveFinish(round: number): boolean {
    const { meter } = this.space;
    const canPolish = this.polish(round);
    if (round === 0) this.boundFinish();
    const exactRound = this.exactRound(round);
    let leap = 1;
    while (exactRound >= 0 && !this.isFinishProved && !meter.spend(this.jobs.count)) {
      leap = Math.min(leap, Math.ceil((this.plan.finish - this.earliestFinish) / 2));
      const closing = this.plan.finish - leap;
      const goal: Goal = { target: this.ceiling, wantsTies: true };
      const effort = this.effortIn(exactRound);
      const { status } = pursue(confine(this.jobs, 0, closing), goal, this.prices, effort, this.space);
      if (status === 'complete') this.earliestFinish = goal.best?.finish ?? closing + 1;
      else if (!goal.best && leap === 1) return canPolish || (status === 'open' && round < LAST_ROUND);
      leap = goal.best ? 2 * (this.plan.finish - goal.best.finish) : 1;
      this.plan = goal.best ?? this.plan;
    }
    return true;
  }

  /** Finds the soonest closing time at which the fluid relaxation still reaches the ceiling. */
  private boundFinish(): void {
    const { meter } = this.space;
    let enough = this.plan.finish;
    // The first test, one tick sooner, often settles it, and gives the prices to search from.
    let closing = enough - 1;
    while (this.earliestFinish < enough && !meter.spend(100 * this.jobs.count)) {
      const { ceiling, prices } = relaxToFluid(confine(this.jobs, 0, closing), meter);
      if (closing === this.plan.finish - 1) this.prices = prices;
      if (ceiling < this.ceiling) this.earliestFinish = closing + 1;
      else enough = closing;
      closing = this.earliestFinish + Math.floor((enough - this.earliestFinish) / 2);
    }
  }

  /** False once stretches are at their longest and bring nothing. */
  private polish(round: number): boolean {
    if (this.jobs.count <= SMALL_BLOCK) return false;
    const span = Math.min(LONGEST_SPAN, Math.round(FIRST_SPAN * 1.5 ** round));
    const before = this.plan;
    this.plan = polish(this.jobs, before, span, round, this.space);
    return span < LONGEST_SPAN || isBetter(this.plan, before);
  }

  private exactRound(round: number): number {
    const isProofUnlikely = this.jobs.count > LARGE_BLOCK && hasNestedWindows(this.jobs);
    return Math.min(LAST_ROUND, isProofUnlikely ? round - POLISH_ONLY_ROUNDS : round);
  }

  private effortIn(round: number): Effort {
    // A state has a bit for each open job and its share of the trails, and there may be three times `width` of them.
    const widest = this.space.meter.memoryBytes / 4 / 3 / (400 + Math.min(this.jobs.count, 4000));
    return {
      stages: Math.min(4, 2 + round),
      pricingSteps: Math.min(100, 15 * 2 ** round),
      width: Math.max(1, Math.floor(Math.min(widest, 32 * 4 ** round))),
      nodes: round < 3 ? 0 : 3 ** round,
      resolution: 128 * 2 ** Math.ceil(round / 2),
    };
  }
}
