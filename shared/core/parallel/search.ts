import type { Budget, Solver } from '../problem.ts';
import type { Cooling } from '../sequencing/annealing/annealer.ts';
import { annealInSlices } from '../sequencing/annealing/slices.ts';
import type { Instance, PartialSchedule, Sequences } from '../sequencing/instance.ts';
import { shareOf } from '../support/budget.ts';
import { Meter } from '../support/meter.ts';
import { BranchAndPrice } from './branch-and-price.ts';
import { type Estimate, relaxOnFastMachine, solveOnFastMachine } from './fast-machine.ts';
import { firstSchedule, type Repair, toppedUp } from './first-schedule.ts';
import { packBestOf } from './pack.ts';
import { PricingProblem } from './pricing-problem.ts';
import { FEW_JOBS, solveBySubsets } from './subsets.ts';
import { WindowBound } from './windows.ts';

const TUNING = {
  /** The fast machine's own search is nearly always over by then, and its last unit is seldom the pool's bound. */
  checksForFastMachine: 100,
  /** The first round is a quick descent, and each later one takes twice as long. */
  firstMovesAJob: 50,
  /** A round that gains nothing is followed by a hotter one: a tight schedule wants little heat, a loose one more. */
  heats: [1, 8, 1, 40],
  /** Branch and price begins once the search has taken this share of what its first visit to a node will. */
  shareBeforeVisit: 0.25,
  /** With a budget that never ends, a search that no longer gains still has to. */
  lastRound: 24,
  /** Beyond this, the table of sets alone outgrows any memory budget. */
  maxJobsBySubsets: 24,
  /** Packing works on whole sequences, which beyond this are too long for it to get anywhere. */
  maxJobsToPack: 2000,
  /** Unguided, the search of one machine's windows has to sweep every job, which beyond this is too slow. */
  maxJobsByWindows: 1000,
};

export interface BoundedSchedule {
  readonly best: PartialSchedule;
  readonly lowerBound: number;
  /** No schedule with that late weight has less work. */
  readonly workIsMinimal: boolean;
}

export interface SearchAids {
  readonly solveSimpler: Solver;
  /** The answer to some relaxation, if the caller has one. */
  readonly hint?: Estimate;
  /** For instances with deadlines. */
  readonly repair?: Repair;
}

/** `feasible` keeps every deadline. */
export function searchSchedules(
  instance: Instance,
  feasible: Sequences,
  budget: Budget,
  { solveSimpler, hint, repair }: SearchAids,
): BoundedSchedule {
  const meter = new Meter(budget);
  const exact = instance.due.length <= FEW_JOBS ? solveBySubsets(instance, meter) : undefined;
  if (exact) return proved(instance, exact);

  const preemptive = relaxOnFastMachine(instance, budget);
  const fast = solveOnFastMachine(instance, shareOf(budget, TUNING.checksForFastMachine), solveSimpler);
  const estimates = [preemptive, fast, ...(hint ? [hint] : [])];
  const first = firstSchedule(instance, feasible, estimates, repair);
  return new Rounds(instance, first, estimates, preemptive.multipliers, meter).run(budget);
}

/** Rounds of growing effort, in which the time is shared between a better incumbent and a better bound. */
class Rounds {
  private readonly instance: Instance;
  private readonly estimates: readonly Estimate[];
  private readonly firstMultipliers: Float64Array;
  private readonly meter: Meter;
  private readonly windows?: WindowBound;
  private pricing?: PricingProblem;
  private branchAndPrice?: BranchAndPrice;
  private incumbent: PartialSchedule;
  private lowerBound: number;
  private fruitlessRounds = 0;
  private hasTriedSubsets = false;

  constructor(
    instance: Instance,
    first: PartialSchedule,
    estimates: readonly Estimate[],
    firstMultipliers: Float64Array,
    meter: Meter,
  ) {
    this.instance = instance;
    this.incumbent = first;
    this.estimates = estimates;
    this.firstMultipliers = firstMultipliers;
    this.meter = meter;
    this.lowerBound = Math.max(...estimates.map(({ lowerBound }) => lowerBound));
    const suitsWindows = instance.machineCount === 1 && instance.due.length <= TUNING.maxJobsByWindows;
    this.windows = suitsWindows ? new WindowBound(instance, meter) : undefined;
  }

  run(budget: Budget): BoundedSchedule {
    const { instance, meter } = this;
    const isOver = (): boolean => {
      budget.report?.(this.incumbent.lateWeight, this.lowerBound);
      return this.isProved || meter.check();
    };
    for (let round = 0; round <= TUNING.lastRound && !isOver(); round++) {
      const movesAJob = TUNING.firstMovesAJob * 2 ** round;
      // Each of the bounds gets about as many steps as the annealing took.
      const steps = this.anneal(movesAJob, round);
      if (isOver()) break;
      this.searchWindows(steps);
      if (this.isProved) break;
      if (round === 0) this.pricing = PricingProblem.of(instance, meter.memoryBytes);
      this.pack(this.tightenBound(steps), movesAJob);
      const exact = this.trySubsets();
      if (exact) return proved(instance, exact);
    }
    const best = this.windows ? toppedUp(instance, this.incumbent.sequences) : this.incumbent;
    return { best, lowerBound: this.lowerBound, workIsMinimal: false };
  }

  private get isProved(): boolean {
    return this.incumbent.lateWeight === this.lowerBound;
  }

  /** Returns the steps that it took. */
  private anneal(movesAJob: number, seed: number): number {
    const { instance, incumbent, meter } = this;
    const stepsBefore = meter.steps;
    const cooling: Cooling = { movesAJob, heat: TUNING.heats[this.fruitlessRounds % TUNING.heats.length] };
    this.incumbent = toppedUp(instance, annealInSlices(instance, incumbent, cooling, seed, meter).sequences);
    this.fruitlessRounds = this.incumbent.lateWeight < incumbent.lateWeight ? 0 : this.fruitlessRounds + 1;
    return meter.steps - stepsBefore;
  }

  private searchWindows(steps: number): void {
    if (this.windows === undefined) return;
    const { best, lowerBound } = this.windows.advance(this.incumbent, this.lowerBound, steps, this.meter);
    this.incumbent = best;
    this.lowerBound = lowerBound;
  }

  /** Returns the sets of on-time jobs that the bound favours. */
  private tightenBound(steps: number): readonly Uint32Array[] {
    const { instance, pricing, meter } = this;
    // A visit to a node cannot be cut short, so a long one waits until the incumbent has had its share of the time.
    if (pricing && meter.steps >= TUNING.shareBeforeVisit * BranchAndPrice.stepsAVisit(instance, pricing)) {
      this.branchAndPrice ??= new BranchAndPrice(instance, pricing, this.firstMultipliers);
    }
    const tightening = this.branchAndPrice?.tighten(steps, this.incumbent.lateWeight, meter);
    this.lowerBound = Math.max(this.lowerBound, tightening?.lowerBound ?? 0);
    return tightening?.favourites ?? [];
  }

  private pack(favourites: readonly Uint32Array[], movesAJob: number): void {
    const { instance } = this;
    if (instance.due.length > TUNING.maxJobsToPack) return;
    const sets = [...this.estimates.map(({ onTime }) => onTime), ...favourites];
    const range = { min: this.lowerBound, max: this.incumbent.lateWeight - 1 };
    const packed = packBestOf(instance, sets, range, movesAJob, this.meter);
    if (packed) this.incumbent = toppedUp(instance, packed);
  }

  /** Once, when the other methods have taken as long as trying every set would. */
  private trySubsets(): PartialSchedule | undefined {
    const count = this.instance.due.length;
    const isDue = count <= TUNING.maxJobsBySubsets && this.meter.steps >= 2 ** count;
    if (!isDue || this.isProved || this.hasTriedSubsets) return undefined;
    this.hasTriedSubsets = true;
    return solveBySubsets(this.instance, this.meter);
  }
}

function proved(instance: Instance, best: PartialSchedule): BoundedSchedule {
  // The least work would leave out the jobs that cost nothing, but they should be on time where they fit.
  const workIsMinimal = !instance.weight.includes(0);
  return { best: toppedUp(instance, best.sequences), lowerBound: best.lateWeight, workIsMinimal };
}
