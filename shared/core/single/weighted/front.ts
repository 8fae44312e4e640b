import { BackPointers } from '../../support/back-pointers.ts';
import { LinearCompletionBound } from './completion-bound.ts';
import { roundingMargin, type WeightedJobs } from './jobs.ts';
import type { LinearRelaxation } from './relaxation.ts';
import { States } from './states.ts';

export interface FrontSize {
  /** The most states that a front keeps after each job. */
  readonly width: number;
  /** What a front may use to remember its states' choices. */
  readonly pointerBytes: number;
}

/**
 * One end of the dynamic programme. Going forwards, a state's time is when its jobs finish. Going backwards it is
 * minus the latest that they can start, so that either way a job adds to it, and less is better.
 */
export class LoadFront {
  states = new States(8);
  steps = 0;
  /** Every state has lost at least this against the relaxation, at the relaxation's dual values. */
  loss = 0;
  /** No set that continues a state dropped for lack of width weighs more. */
  overlooked = Number.NEGATIVE_INFINITY;
  private merit = new Float64Array(0);
  private spare = new States(8);
  /** The dual value of the decided jobs: no state has more reduced cost. */
  private par = 0;
  private readonly isForward: boolean;
  private readonly jobs: WeightedJobs;
  private readonly relaxation: LinearRelaxation;
  private readonly width: number;
  private readonly margin: number;
  private readonly longest: number;
  private readonly completion: LinearCompletionBound;
  private readonly backPointers: BackPointers;

  constructor(direction: 'forward' | 'backward', jobs: WeightedJobs, relaxation: LinearRelaxation, size: FrontSize) {
    this.isForward = direction === 'forward';
    this.jobs = jobs;
    this.relaxation = relaxation;
    this.width = size.width;
    this.margin = roundingMargin(jobs);
    this.longest = jobs.processing.reduce((a, b) => Math.max(a, b), 1);
    this.completion = (this.isForward ? LinearCompletionBound.ofLaterJobs : LinearCompletionBound.ofEarlierJobs)(
      jobs,
      relaxation.rank,
    );
    this.backPointers = new BackPointers(size.pointerBytes);
    this.states.time[0] = this.isForward ? 0 : -(jobs.due.at(-1) ?? 0);
    this.states.count = 1;
  }

  /** Decides one more job. Returns false, having done nothing, if memory is short. */
  advance(target: number, lossOfOtherFront: number): boolean {
    if (!this.backPointers.reserve(this.states.pointer, this.states.count)) return false;
    const { relaxation } = this;
    const job = this.isForward ? this.steps : this.jobs.due.length - 1 - this.steps;
    this.steps++;
    this.branch(job);
    this.completion.pass(job);
    this.par += relaxation.dualValue(job);

    // A state's reduced cost is its weight less the dual value of its time, and the undecided jobs add at most `rest`
    // to that.
    const boundary = this.isForward ? job + 1 : job;
    const dual = relaxation.dual[boundary];
    const rest = relaxation.bound + this.margin - this.par - lossOfOtherFront;
    const bestReducedCost = this.prune(job, dual, rest, target);
    this.loss = this.par - bestReducedCost - this.margin;
    if (this.states.count > this.width) {
      const dropped = this.states.narrowTo(this.width, this.merits(boundary), dual);
      this.overlooked = Math.max(this.overlooked, Math.min(dropped.bound, dropped.reducedCost + rest));
    }
    return true;
  }

  /** The jobs on which a state goes against the relaxation. They are few, so only they are recorded. */
  reversals(state: number): Iterable<number> {
    return this.backPointers.jobsOn(this.states.pointer[state]);
  }

  private branch(job: number): void {
    const { states } = this;
    const { processing, due, weight } = this.jobs;
    for (let i = 0; i < states.count && states.time[i] < -due[job]; i++) states.time[i] = -due[job];
    const fits = this.spare.pointer.length >= 2 * states.count;
    this.states = fits ? this.spare : new States(2 * Math.min(2 * states.count, this.width));
    this.spare = states;
    states.branch(processing[job], weight[job], this.isForward ? due[job] : 0, this.states);
  }

  /** The bounds, with ties settled for states near the relaxation's time: otherwise the fronts drift apart. */
  private merits(boundary: number): Float64Array {
    const { time, bound, count } = this.states;
    if (this.merit.length < count) this.merit = new Float64Array(2 * this.width);
    const { merit, margin, longest } = this;
    const centre = (this.isForward ? 1 : -1) * this.relaxation.start[boundary];
    for (let i = 0; i < count; i++) merit[i] = bound[i] - margin * Math.floor(Math.abs(time[i] - centre) / longest);
    return merit.subarray(0, count);
  }

  /** Drops the states that cannot reach the target, and returns the greatest reduced cost among the others. */
  private prune(job: number, dual: number, rest: number, target: number): number {
    const { states, completion, backPointers } = this;
    const { time, weight, pointer, count } = states;
    const { due } = this.jobs;
    const horizon = this.isForward ? due[Math.min(job + 1, due.length - 1)] : 0;
    const isRoundedUp = this.relaxation.runsWhole(job);
    let bestReducedCost = Number.NEGATIVE_INFINITY;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const reducedCost = weight[i] - dual * time[i];
      if (reducedCost + rest < target) continue;
      const bound = weight[i] + completion.boundWithin(horizon - time[i]);
      if (bound < target) continue;
      if (reducedCost > bestReducedCost) bestReducedCost = reducedCost;
      const runs = pointer[i] < 0;
      if (runs) pointer[i] = ~pointer[i];
      if (runs !== isRoundedUp) pointer[i] = backPointers.extend(pointer[i], job);
      states.keep(i, kept++, bound);
    }
    states.count = kept;
    return bestReducedCost;
  }
}
