import {
  betterSchedule,
  type Instance,
  type PartialSchedule,
  partialScheduleOf,
  requiredOf,
} from '../sequencing/instance.ts';
import { select } from '../single/release/jobs.ts';
import { WindowSearch } from '../single/release/window-search.ts';
import { sum } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { sortedOrder } from '../support/sort.ts';

/** Of the searches for one machine this is the likeliest to end in a proof, so it gets a multiple of their time. */
const TIME_FACTOR = 3;

/** The search of the windows, for an instance with one machine. */
export class WindowBound {
  private readonly instance: Instance;
  /** The instance's jobs in release order. */
  private readonly ids: Uint32Array;
  private readonly search: WindowSearch;
  /** The weight of the jobs that may be late. */
  private readonly atStake: number;

  constructor(instance: Instance, meter: Meter) {
    const { due, deadline } = instance;
    const required = requiredOf(instance);
    const weight = instance.weight.map((value, job) => (required[job] ? 0 : value));
    this.instance = instance;
    this.ids = sortedOrder(instance.release);
    this.atStake = sum(weight);
    const jobs = select({ ...instance, count: due.length, weight, required }, this.ids);
    this.search = new WindowSearch(jobs, meter, gather(deadline, this.ids));
  }

  advance(
    known: PartialSchedule,
    knownBound: number,
    steps: number,
    meter: Meter,
  ): { best: PartialSchedule; lowerBound: number } {
    const { instance, ids, atStake } = this;
    const found = this.search.advance(atStake - known.lateWeight + 1, Infinity, TIME_FACTOR * steps, meter);
    const best = found.best
      ? betterSchedule(known, partialScheduleOf(instance, [found.best.order.map((job) => ids[job])]))
      : known;
    return { best, lowerBound: Math.max(knownBound, Math.min(best.lateWeight, atStake - found.upperBound)) };
  }
}
