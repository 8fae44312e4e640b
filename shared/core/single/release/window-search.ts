import type { Meter } from '../../support/meter.ts';
import { KnapsackSearch } from '../knapsacks/search.ts';
import { deadlinesOfRequired, type Sequence, type WindowedJobs } from './jobs.ts';
import { relaxPreemptively } from './preemptive.ts';
import { MAX_CONSTRAINTS, WindowModel } from './windows.ts';

/** The knapsack search of a block's windows, in the block's own terms. */
export class WindowSearch {
  private readonly preemptiveBound: number;
  /** Absent if the required jobs do not fit, or the block has too many full windows. */
  private readonly knapsacks?: { readonly model: WindowModel; readonly search: KnapsackSearch };

  /** Some sequence must keep the `deadlines`, if any are given. The preemptive relaxation knows nothing of those. */
  constructor(jobs: WindowedJobs, meter: Meter, deadlines?: Float64Array) {
    const unguided = { upperBound: Infinity, kept: new Float64Array(jobs.count), fullWindows: [] };
    const preemptive = deadlines ? unguided : relaxPreemptively(jobs, meter);
    this.preemptiveBound = preemptive.upperBound;
    // A relaxation that was cut short keeps more than fits.
    if (preemptive.upperBound < 0 || meter.check() || preemptive.fullWindows.length > MAX_CONSTRAINTS) return;
    const model = new WindowModel(jobs, deadlines ?? deadlinesOfRequired(jobs), preemptive, meter);
    const none = { isOnTime: new Uint8Array(model.reach.length), weight: 0, work: 0 };
    this.knapsacks = { model, search: new KnapsackSearch(model, none) };
  }

  get canGoOn(): boolean {
    return this.knapsacks?.search.canGoOn === true && !this.knapsacks.search.isWeightProved;
  }

  /**
   * Looks for about so many steps for a sequence that weighs `target` or more, and stops at one that weighs `enough`.
   * No sequence that reaches the target weighs more than the upper bound.
   */
  advance(target: number, enough: number, steps: number, meter: Meter): { best?: Sequence; upperBound: number } {
    if (!this.knapsacks) return { upperBound: this.preemptiveBound };
    const { model, search } = this.knapsacks;
    const until = meter.steps + steps;
    const heaviest = (): number => model.sequence?.weight ?? -1;
    search.ignoreBelow(target - model.freeWeight);
    while (this.canGoOn && heaviest() < enough && meter.steps < until && !meter.spend(0)) search.improve(meter);
    return {
      best: heaviest() >= target ? model.sequence : undefined,
      upperBound: search.upperBound + model.freeWeight,
    };
  }
}
