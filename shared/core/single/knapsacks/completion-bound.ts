import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { boundAt, type Prices, pricesOf, roundingShare, surplusOf } from './duals.ts';
import type { Knapsacks } from './knapsacks.ts';
import type { Pricer } from './lp-solver.ts';
import { pricerFor } from './relax.ts';

/** More open checkpoints need more lists for a tight bound, but every state that survives is tested against all. */
const LISTS_A_CHECKPOINT = 5;
const MIN_LISTS = 24;
const MAX_LISTS = 96;

interface PriceList extends Prices {
  /** The surplus of the undecided jobs, and the price of the room at the checkpoints not yet opened. */
  rest: number;
}

/**
 * Bounds the weight that the undecided jobs can add to a state of the sweep. Solving the relaxation for every state would
 * be too slow, but the prices found for one state bound all the others too, and tightly those with similar room.
 */
export class Forecast {
  /** The open checkpoints: those that a decided job may reach and an undecided one may too. */
  first = 0;
  end = 0;
  /** The bound of the whole problem at the first prices, and the part of it that allows for rounding. */
  readonly firstBound: number;
  readonly firstMargin: number;
  private readonly firstList: PriceList;
  private readonly knapsacks: Knapsacks;
  private readonly pricer: Pricer;
  private readonly totalWeight: number;
  private readonly room: Float64Array;
  /** A list that rules out a state moves forward, and the last makes way for a new one. */
  private readonly lists: PriceList[] = [];
  private nextJob = 0;

  constructor(knapsacks: Knapsacks, firstPrices: Float64Array) {
    this.knapsacks = knapsacks;
    this.pricer = pricerFor(knapsacks);
    this.totalWeight = sum(knapsacks.weight);
    this.room = knapsacks.room.slice();
    this.firstList = this.listOf(firstPrices);
    this.firstBound = this.firstList.rest;
    this.firstMargin = this.marginOf(this.firstBound);
  }

  /** About what bounding one state costs. */
  get stepsToBound(): number {
    return (Math.max(MIN_LISTS, this.lists.length) * (this.end - this.first)) / 3;
  }

  /** About what `learnFrom` costs. */
  get stepsToLearn(): number {
    return 4 * this.pricer.stepsAPivot;
  }

  passJob(): void {
    const { knapsacks, firstList, nextJob } = this;
    firstList.rest -= Math.max(0, surplusOf(knapsacks, firstList, nextJob));
    for (const list of this.lists) list.rest -= Math.max(0, surplusOf(knapsacks, list, nextJob));
    this.pricer.dropFirstJob();
    this.nextJob++;
  }

  open(first: number, end: number): void {
    for (const list of [this.firstList, ...this.lists]) {
      for (let at = this.end; at < end; at++) list.rest -= list.ofCheckpoint[at] * this.knapsacks.room[at];
    }
    this.first = first;
    this.end = end;
  }

  /** For the state whose room at the open checkpoints begins at `offset`. */
  atFirstPrices(rooms: Float64Array, offset: number): number {
    return this.at(this.firstList, rooms, offset);
  }

  /** The least of the other lists' bounds, or the first that is below `enough`. */
  atLearntPrices(rooms: Float64Array, offset: number, enough: number): number {
    const { lists } = this;
    let least = Infinity;
    for (let index = 0; index < lists.length; index++) {
      const list = lists[index];
      const bound = this.at(list, rooms, offset);
      if (bound < enough) {
        lists[index] = lists[index >> 1];
        lists[index >> 1] = list;
        return bound;
      }
      if (bound < least) least = bound;
    }
    return least;
  }

  /** Solves the relaxation for one state, and keeps its prices if they bound it better. */
  learnFrom(rooms: Float64Array, offset: number, meter: Meter): void {
    const { lists, first, end } = this;
    for (let at = first; at < end; at++) this.room[at] = rooms[offset + at - first];
    this.pricer.solve(this.room, meter);
    meter.spend(this.pricer.stepsAPivot);
    const list = this.listOf(this.pricer.prices());
    const before = Math.min(this.atFirstPrices(rooms, offset), this.atLearntPrices(rooms, offset, -Infinity));
    if (this.at(list, rooms, offset) + this.firstMargin >= before) return;
    lists.unshift(list);
    lists.splice(Math.min(MAX_LISTS, Math.max(MIN_LISTS, LISTS_A_CHECKPOINT * (end - first))));
  }

  private at({ ofCheckpoint, rest }: PriceList, rooms: Float64Array, offset: number): number {
    const { first, end } = this;
    let bound = rest;
    for (let at = first, place = offset; at < end; at++, place++) bound += ofCheckpoint[at] * rooms[place];
    return bound;
  }

  private listOf(ofCheckpoint: Float64Array): PriceList {
    const prices = pricesOf(this.knapsacks, ofCheckpoint);
    const rest = boundAt(this.knapsacks, prices, this.nextJob, this.end);
    return { ofCheckpoint, ofKind: prices.ofKind, rest: rest + this.marginOf(rest) };
  }

  /** Also covers the later subtractions from `rest`, and its sums with a state's weight and room. */
  private marginOf(rest: number): number {
    return (rest + 2 * this.totalWeight) * roundingShare(this.knapsacks);
  }
}
