import { hasNestedWindows, isAgreeable, solveAgreeable } from './agreeable.ts';
import { annealSequence } from './anneal.ts';
import { type ExactEffort, type ExactResult, searchExactly } from './exact.ts';
import { firstSequence } from './first-sequence.ts';
import type { Goal } from './goal.ts';
import { confine, isBetter, type Sequence, type WindowedJobs } from './jobs.ts';
import { searchNeighbourhoods } from './large-neighbourhood.ts';
import { relaxPreemptively } from './preemptive.ts';
import type { Workspace } from './relaxation.ts';
import { WindowSearch } from './window-search.ts';

const TUNING = {
  /** Up to this many jobs, the exact search finds good sequences sooner than large-neighbourhood search does. */
  smallBlock: 60,
  /** Above this many, with nested windows, the first rounds go to the sequence alone. */
  largeBlock: 2000,
  heuristicOnlyRounds: 2,
  /** Short stretches mend the first sequence's plain faults at the least cost a job. */
  firstSpan: 8,
  /** A longer stretch is as hard as a small block, and a sweep of them too slow. */
  longestSpan: 64,
  /** The windows' search comes first in a round, so it gets what the rest of that round is expected to take. */
  roundGrowth: 3,
  /** About what the rest of a first round takes for each job. */
  firstWindowStepsAJob: 50_000,
  /** Annealing proves nothing, so it gets less time than the searches that may. */
  annealingShare: 0.5,
  /** The effort stops growing here, far beyond any time limit. */
  lastRound: 16,
};

/** `complete`: `best` finishes soonest of the sequences that weigh the upper bound, or there is none. */
type Reach = Pick<ExactResult, 'status' | 'best'>;

/** The search for one block's best sequence. It runs in rounds of growing effort, and can be stopped at any point. */
export class BlockSearch {
  sequence: Sequence;
  /** No sequence weighs more. */
  upperBound: number;
  /** No sequence that weighs the upper bound finishes sooner. */
  private earliestFinish = 0;
  private readonly jobs: WindowedJobs;
  private readonly space: Workspace;
  private multipliers: Float64Array;
  private windowSteps: number;
  private windows: WindowSearch | undefined;

  /** `required` is an order in which the required jobs are all on time. */
  constructor(jobs: WindowedJobs, required: readonly number[], space: Workspace) {
    this.jobs = jobs;
    this.space = space;
    this.windowSteps = TUNING.firstWindowStepsAJob * Math.min(jobs.count, TUNING.largeBlock);
    if (isAgreeable(jobs)) {
      this.sequence = solveAgreeable(jobs);
      this.upperBound = this.sequence.weight;
      this.earliestFinish = this.sequence.finish;
      this.multipliers = new Float64Array(0);
    } else {
      const { upperBound, kept, multipliers } = relaxPreemptively(jobs, space.meter);
      this.sequence = firstSequence(jobs, required, kept);
      this.upperBound = upperBound;
      this.multipliers = multipliers;
    }
  }

  get isWeightProved(): boolean {
    return this.sequence.weight === this.upperBound;
  }

  get isFinishProved(): boolean {
    return this.isWeightProved && this.sequence.finish === this.earliestFinish;
  }

  /** False if no later round could do more. */
  improveWeight(round: number): boolean {
    const { meter } = this.space;
    if (this.usesWindows(round)) this.searchWindows();
    if (this.isWeightProved) return true;

    const stepsBefore = meter.steps;
    const canImprove = this.searchNeighbourhoods(round);
    const exactRound = this.exactRound(round);
    const isOpen = exactRound < 0 || this.isWeightProved || this.searchWeight(exactRound);
    const steps = meter.steps - stepsBefore;
    this.windowSteps = Math.max(this.windowSteps, TUNING.roundGrowth * steps);
    if (round > 0 && !this.isWeightProved)
      this.consider(annealSequence(this.jobs, this.sequence, TUNING.annealingShare * steps, round, meter));
    return canImprove || (round < TUNING.lastRound && (isOpen || this.windows?.canGoOn === true));
  }

  /** Once the weight is proved, asks for it from a machine that closes ever sooner. False as for `improveWeight`. */
  improveFinish(round: number): boolean {
    if (round === 0 && this.usesWindows(round)) this.boundFinish();
    if (this.usesWindows(round)) this.closeSooner((jobs) => this.reachByWindows(jobs));
    if (this.isFinishProved) return true;

    const stepsBefore = this.space.meter.steps;
    const canImprove = this.searchNeighbourhoods(round);
    if (round === 0 && !this.usesWindows(round)) this.boundFinish();
    const exactRound = this.exactRound(round);
    const status = exactRound < 0 ? 'open' : this.closeSooner((jobs) => this.reachByBeam(jobs, exactRound));
    this.windowSteps = Math.max(this.windowSteps, TUNING.roundGrowth * (this.space.meter.steps - stepsBefore));
    return canImprove || (status !== 'out-of-budget' && round < TUNING.lastRound);
  }

  /** Leaps further after each success and a single tick after a failure, until `reach` cannot settle even that. */
  private closeSooner(reach: (jobs: WindowedJobs) => Reach): Reach['status'] {
    for (let leap = 1; !this.isFinishProved && !this.space.meter.spend(this.jobs.count); ) {
      leap = Math.min(leap, Math.ceil((this.sequence.finish - this.earliestFinish) / 2));
      const closing = this.sequence.finish - leap;
      const { status, best } = reach(confine(this.jobs, 0, closing));
      if (status === 'complete') this.earliestFinish = best?.finish ?? closing + 1;
      else if (!best && leap === 1) return status;
      leap = best ? 2 * (this.sequence.finish - best.finish) : 1;
      this.sequence = best ?? this.sequence;
    }
    return 'complete';
  }

  private reachByBeam(jobs: WindowedJobs, round: number): Reach {
    const goal: Goal = { target: this.upperBound, wantsTies: true };
    const result = searchExactly(jobs, goal, this.multipliers, this.effortIn(round), this.space);
    this.multipliers = result.multipliers;
    return result;
  }

  private reachByWindows(jobs: WindowedJobs): Reach {
    const { meter } = this.space;
    const { best, upperBound } = new WindowSearch(jobs, meter).advance(
      this.upperBound,
      this.upperBound,
      this.windowSteps,
      meter,
    );
    return { status: upperBound < this.upperBound ? 'complete' : 'open', best };
  }

  /** The beam's first round settles nearly every small block, and sooner. */
  private usesWindows(round: number): boolean {
    return round > 0 || this.jobs.count > TUNING.smallBlock;
  }

  /** False if the master sequence is too long for the budget. */
  private searchWeight(round: number): boolean {
    const goal: Goal = { target: this.sequence.weight + 1, wantsTies: false };
    const { status, best, upperBound, multipliers } = searchExactly(
      this.jobs,
      goal,
      this.multipliers,
      this.effortIn(round),
      this.space,
    );
    this.multipliers = multipliers;
    this.consider(best);
    this.upperBound = Math.max(this.sequence.weight, status === 'complete' ? 0 : Math.min(this.upperBound, upperBound));
    return status !== 'out-of-budget';
  }

  private searchWindows(): void {
    const { meter } = this.space;
    this.windows ??= new WindowSearch(this.jobs, meter);
    const { best, upperBound } = this.windows.advance(this.sequence.weight + 1, Infinity, this.windowSteps, meter);
    this.consider(best);
    this.upperBound = Math.max(this.sequence.weight, Math.min(this.upperBound, upperBound));
  }

  private consider(sequence: Sequence | undefined): void {
    if (sequence && isBetter(sequence, this.sequence)) this.sequence = sequence;
  }

  /** Finds the soonest closing time at which the preemptive relaxation still reaches the upper bound. */
  private boundFinish(): void {
    const { meter } = this.space;
    let enough = this.sequence.finish;
    // The first test, one tick sooner, often settles it, and gives the multipliers to search from.
    let closing = enough - 1;
    while (this.earliestFinish < enough && !meter.spend(100 * this.jobs.count)) {
      const { upperBound, multipliers } = relaxPreemptively(confine(this.jobs, 0, closing), meter);
      if (closing === this.sequence.finish - 1) this.multipliers = multipliers;
      if (upperBound < this.upperBound) this.earliestFinish = closing + 1;
      else enough = closing;
      closing = this.earliestFinish + Math.floor((enough - this.earliestFinish) / 2);
    }
  }

  /** False once stretches are at their longest and bring nothing. */
  private searchNeighbourhoods(round: number): boolean {
    if (this.jobs.count <= TUNING.smallBlock) return false;
    const span = Math.min(TUNING.longestSpan, Math.round(TUNING.firstSpan * 1.5 ** round));
    const before = this.sequence;
    this.sequence = searchNeighbourhoods(this.jobs, before, span, round, this.space);
    return span < TUNING.longestSpan || isBetter(this.sequence, before);
  }

  private exactRound(round: number): number {
    const isProofUnlikely = this.jobs.count > TUNING.largeBlock && hasNestedWindows(this.jobs);
    return Math.min(TUNING.lastRound, isProofUnlikely ? round - TUNING.heuristicOnlyRounds : round);
  }

  /**
   * Each round costs about three times the last, so that easy blocks stay cheap and no round is mostly waste.
   * The bundle steps level off, as their returns do. Branching waits until the beam has had three tries.
   */
  private effortIn(round: number): ExactEffort {
    // A state has a bit for each open job and its share of the back-pointers, and there may be three times `width` of
    // them.
    const widest = this.space.meter.memoryBytes / 4 / 3 / (400 + Math.min(this.jobs.count, 4000));
    return {
      stages: Math.min(4, 2 + round),
      bundleSteps: Math.min(100, 15 * 2 ** round),
      width: Math.max(1, Math.floor(Math.min(widest, 32 * 4 ** round))),
      nodes: round < 3 ? 0 : 3 ** round,
      resolution: 128 * 2 ** Math.ceil(round / 2),
    };
  }
}
