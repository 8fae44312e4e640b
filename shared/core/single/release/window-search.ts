import type { Meter } from '../../support/meter.ts';
import { KnapsackSearch } from '../knapsacks/search.ts';
import { deadlinesOfRequired, type Lineup, type WindowedJobs } from './jobs.ts';
import { relaxToFluid } from './preemptive.ts';
import { MAX_CHECKPOINTS, WindowModel } from './windows.ts';

/** The knapsack search of a block's windows, in the block's own terms. */
export class WindowSearch {
  private readonly fluidCeiling: number;
  /** Absent if the required jobs do not fit, or the block has too many full windows. */
  private readonly knapsacks?: { readonly model: WindowModel; readonly search: KnapsackSearch };

  /** With `limits`, the deadlines of all jobs, which some lineup must keep. The fluid is no guide to those. */
  constructor(jobs: WindowedJobs, meter: Meter, limits?: Float64Array) {
    const unguided = { ceiling: Infinity, kept: new Float64Array(jobs.count), fullWindows: [] };
    const fluid = limits ? unguided : relaxToFluid(jobs, meter);
    this.fluidCeiling = fluid.ceiling;
    // A relaxation that was cut short keeps more than fits.
    if (fluid.ceiling < 0 || meter.check() || fluid.fullWindows.length > MAX_CHECKPOINTS) return;
    const model = new WindowModel(jobs, limits ?? deadlinesOfRequired(jobs), fluid, meter);
    const none = { isOnTime: new Uint8Array(model.reach.length), weight: 0, work: 0 };
    this.knapsacks = { model, search: new KnapsackSearch(model, none) };
  }

  get canGoOn(): boolean {
    return this.knapsacks?.search.canGoOn === true && !this.knapsacks.search.isWeightProved;
  }

  /**
   * Looks for about so many steps for a lineup that weighs `target` or more, and stops at one that weighs `enough`.
   * No lineup that reaches the target weighs more than the ceiling.
   */
  advance(target: number, enough: number, steps: number, meter: Meter): { best?: Lineup; ceiling: number } {
    if (!this.knapsacks) return { ceiling: this.fluidCeiling };
    const { model, search } = this.knapsacks;
    const until = meter.steps + steps;
    const heaviest = (): number => model.lineup?.weight ?? -1;
    search.ignoreBelow(target - model.freeWeight);
    while (this.canGoOn && heaviest() < enough && meter.steps < until && !meter.spend(0)) search.improve(meter);
    return { best: heaviest() >= target ? model.lineup : undefined, ceiling: search.ceiling + model.freeWeight };
  }
}
