import { sum } from '../columns.ts';
import type { Meter } from '../meter.ts';
import { Flow } from './flow.ts';
import type { Packing } from './packing.ts';
import { boundAt, roundingShare, surplusOf } from './prices.ts';

/** More lists bound more tightly, but every state that survives is tested against them all. */
const MOST_PRICE_LISTS = 24;

interface PriceList {
  /** Running totals over the checkpoints. */
  readonly totals: Float64Array;
  /** The price at each checkpoint. */
  readonly each: Float64Array;
  /** The surplus of the undecided jobs, and the price of the room at the checkpoints not yet opened. */
  rest: number;
}

/**
 * Bounds the weight that the undecided jobs can add to a state of the sweep. Solving the flow for every state would
 * be too slow, but the prices found for one state bound all the others too, and tightly those with similar room.
 */
export class Forecast {
  /** The open checkpoints: those that a decided job may reach and an undecided one may too. */
  first = 0;
  end = 0;
  /** The bound of the whole packing at the first prices, and the part of it that allows for rounding. */
  readonly firstBound: number;
  readonly firstMargin: number;
  private readonly firstList: PriceList;
  private readonly packing: Packing;
  private readonly flow: Flow;
  private readonly totalWeight: number;
  private readonly room: Float64Array;
  /** A list that rules out a state moves forward, and the last makes way for a new one. */
  private readonly lists: PriceList[] = [];
  private nextJob = 0;

  constructor(packing: Packing, firstPrices: Float64Array) {
    this.packing = packing;
    this.flow = new Flow(packing);
    this.totalWeight = sum(packing.weight);
    this.room = packing.room.slice();
    this.firstList = this.listOf(firstPrices);
    this.firstBound = this.firstList.rest;
    this.firstMargin = this.marginOf(this.firstBound);
  }

  /** About what `learnFrom` costs. */
  get stepsToLearn(): number {
    return 4 * this.flow.stepsAPivot;
  }

  passJob(): void {
    const { packing, firstList, nextJob } = this;
    firstList.rest -= Math.max(0, surplusOf(packing, firstList.totals, nextJob));
    for (const list of this.lists) list.rest -= Math.max(0, surplusOf(packing, list.totals, nextJob));
    this.flow.dropFirstJob();
    this.nextJob++;
  }

  open(first: number, end: number): void {
    for (const list of [this.firstList, ...this.lists]) {
      for (let at = this.end; at < end; at++) list.rest -= list.each[at] * this.packing.room[at];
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

  /** Solves the flow for one state, and keeps its prices if they bound it better. */
  learnFrom(rooms: Float64Array, offset: number, meter: Meter): void {
    const { lists, first, end } = this;
    for (let at = first; at < end; at++) this.room[at] = rooms[offset + at - first];
    this.flow.solve(this.room, meter);
    meter.spend(this.flow.stepsAPivot);
    const list = this.listOf(this.flow.prices());
    const before = Math.min(this.atFirstPrices(rooms, offset), this.atLearntPrices(rooms, offset, -Infinity));
    if (this.at(list, rooms, offset) + this.firstMargin >= before) return;
    if (lists.length === MOST_PRICE_LISTS) lists.pop();
    lists.unshift(list);
  }

  private at({ each, rest }: PriceList, rooms: Float64Array, offset: number): number {
    const { first, end } = this;
    let bound = rest;
    for (let at = first, place = offset; at < end; at++, place++) bound += each[at] * rooms[place];
    return bound;
  }

  private listOf(totals: Float64Array): PriceList {
    const each = new Float64Array(this.room.length);
    for (let at = this.first; at < each.length; at++) each[at] = totals[at + 1] - totals[at];
    const rest = boundAt(this.packing, totals, this.nextJob, this.end);
    return { totals, each, rest: rest + this.marginOf(rest) };
  }

  /** Also covers the later subtractions from `rest`, and its sums with a state's weight and room. */
  private marginOf(rest: number): number {
    return (rest + 2 * this.totalWeight) * roundingShare(this.packing);
  }
}
