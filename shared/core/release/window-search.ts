import { KnapsackSearch } from '../knapsacks/search.ts';
import type { Meter } from '../meter.ts';
import { relaxToFluid } from './fluid.ts';
import type { Lineup, WindowedJobs } from './jobs.ts';
import { MOST_CHECKPOINTS, WindowModel } from './windows.ts';

/** The knapsack search of a block's windows, in the block's own terms. */
export class WindowSearch {
  private readonly fluidCeiling: number;
  /** Absent if the required jobs do not fit, or the block has too many full windows. */
  private readonly knapsacks?: { readonly model: WindowModel; readonly search: KnapsackSearch };

  constructor(jobs: WindowedJobs, meter: Meter) {
    const fluid = relaxToFluid(jobs, meter);
    this.fluidCeiling = fluid.ceiling;
    // A relaxation that was cut short keeps more than fits.
    if (fluid.ceiling < 0 || meter.check() || fluid.fullWindows.length > MOST_CHECKPOINTS) return;
    const model = new WindowModel(jobs, fluid, meter);
    this.knapsacks = { model, search: new KnapsackSearch(model, model.choiceOf([])) };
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
