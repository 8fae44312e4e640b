import { betterRoster, type Roster, requiredOf, rosterOf, type Shop } from '../sequencing/instance.ts';
import { select } from '../single/release/jobs.ts';
import { WindowSearch } from '../single/release/window-search.ts';
import { sum } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { sortedOrder } from '../support/sort.ts';

/** Of the searches for one machine this is the likeliest to end in a proof, so it gets a multiple of their time. */
const TIME_FACTOR = 3;

/** The search of the windows, for a shop with one machine. */
export class LimitedWindows {
  private readonly shop: Shop;
  /** The shop's jobs in release order. */
  private readonly ids: Uint32Array;
  private readonly search: WindowSearch;
  /** The weight of the jobs that may be late. */
  private readonly atStake: number;

  constructor(shop: Shop, meter: Meter) {
    const { due, deadline } = shop;
    const required = requiredOf(shop);
    const weight = shop.weight.map((value, job) => (required[job] ? 0 : value));
    this.shop = shop;
    this.ids = sortedOrder(shop.release);
    this.atStake = sum(weight);
    const jobs = select({ ...shop, count: due.length, weight, required }, this.ids);
    this.search = new WindowSearch(jobs, meter, gather(deadline, this.ids));
  }

  advance(known: Roster, knownBound: number, steps: number, meter: Meter): { best: Roster; lowerBound: number } {
    const { shop, ids, atStake } = this;
    const found = this.search.advance(atStake - known.lateWeight + 1, Infinity, TIME_FACTOR * steps, meter);
    const best = found.best ? betterRoster(known, rosterOf(shop, [found.best.sequence.map((job) => ids[job])])) : known;
    return { best, lowerBound: Math.max(knownBound, Math.min(best.lateWeight, atStake - found.ceiling)) };
  }
}
