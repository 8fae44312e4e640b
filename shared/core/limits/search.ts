import { indicesWhere, sum } from '../columns.ts';
import { orderOfFractions } from '../fractions.ts';
import type { Meter } from '../meter.ts';
import { type Attempt, type Guide, sweepCore } from './core.ts';
import { fill } from './fill.ts';
import { Flow } from './flow.ts';
import { betterChoice, type Choice, choiceOf, type Packing, roomLeft } from './packing.ts';
import { safeBound, surplusOf } from './prices.ts';
import { inTimeOrder, scarcestFirst, type Turns } from './turns.ts';

/** Narrow enough to cost about as much as the flow. */
const FIRST_WIDTH = 16;
/** The sweeps before the last then cost a third of it together. */
const WIDENING = 4;
/** The first core has this many jobs for each watched checkpoint: enough to fill its room in many ways. */
const FIRST_CORE = 16;
/** Deciding the scarcest jobs first opens every checkpoint at once, which beyond this many never pays. */
const MOST_OPEN_AT_ONCE = 24;

/** One order of deciding the jobs, and how far the search has got with it. */
interface Approach extends Pick<Attempt, 'turns' | 'width' | 'coreSize'> {
  /** The work done so far, or Infinity once it can go no further. */
  readonly steps: number;
}

/**
 * The search for the best choice of one packing, by sweeps of growing effort. It watches only the checkpoints that
 * are priced or that an earlier sweep overloaded, since each one watched tells more states apart.
 */
export class PackingSearch {
  best: Choice;
  /** No choice weighs more. */
  ceiling: number;
  /** No choice that weighs the ceiling has less work than the best. */
  isWorkProved = false;
  private readonly packing: Packing;
  private readonly guide: Guide;
  /** The jobs by falling weight for the price of their room. */
  private readonly ranking: Uint32Array;
  private watched: Uint32Array;
  private approaches: Approach[];

  constructor(packing: Packing, meter: Meter) {
    const { length, weight, room } = packing;
    const flow = new Flow(packing);
    const isSolved = flow.solve(room, meter);
    const prices = flow.prices();
    const surplus = length.map((_, job) => surplusOf(packing, prices, job));
    const isWhole = new Uint8Array(length.length).map((_, job) => +(flow.ticks[job] >= length[job]));
    this.packing = packing;
    this.ranking = orderOfFractions(surplus.map((value, job) => 1 - value / weight[job]));
    this.best = fill(packing, this.ranking, isWhole);
    // A flow that was stopped short may overload the room.
    const isUsual = isSolved ? isWhole : isWhole.map((flag, job) => flag & this.best.isOnTime[job]);
    const regret = surplus.map((value, job) => Math.max(0, isUsual[job] ? value : -value));
    this.guide = { bound: safeBound(packing, prices), isUsual, regret };
    this.ceiling = Math.min(sum(weight), Math.floor(this.guide.bound));
    this.watched = indicesWhere(room.length, (at) => prices[at + 1] > prices[at]);
    this.approaches = this.firstApproaches();
  }

  get isWeightProved(): boolean {
    return this.best.weight === this.ceiling;
  }

  /** False once time or memory rules out a further sweep. */
  get canGoOn(): boolean {
    return this.approaches.some(({ steps }) => steps < Infinity);
  }

  /** One sweep, by the approach that has had least time: for more weight until that is proved, then for less work. */
  improve(meter: Meter): void {
    const approach = this.approaches.reduce((a, b) => (b.steps < a.steps ? b : a));
    const { packing } = this;
    const breaksTies = this.isWeightProved;
    const target = breaksTies ? this.ceiling : this.best.weight + 1;
    const stepsBefore = meter.steps;
    const result = sweepCore(packing, this.guide, { ...approach, target, breaksTies, watched: this.watched }, meter);

    const found = result.isOnTime && choiceOf(packing, result.isOnTime);
    const overloaded = found ? worstOverloads(roomLeft(packing, found.isOnTime)) : [];
    const overlooked = Math.max(result.overlooked, result.beyondCore);
    if (found) this.best = betterChoice(this.best, fill(packing, this.ranking, found.isOnTime));
    this.watched = Uint32Array.from([...this.watched, ...overloaded]).sort();
    this.ceiling = Math.min(this.ceiling, Math.max(target - 1, this.best.weight, overlooked, found?.weight ?? 0));
    this.isWorkProved = breaksTies && overlooked < target && found?.work === this.best.work;

    // A sweep that overloaded a checkpoint is repeated. Otherwise whatever held it back grows.
    const grows = overloaded.length === 0;
    const wasNarrow = result.overlooked >= (breaksTies ? target : this.best.weight + 1);
    const next = {
      turns: approach.turns,
      width: approach.width * (grows && wasNarrow ? WIDENING : 1),
      coreSize: approach.coreSize * (grows ? (wasNarrow ? 2 : WIDENING) : 1),
      steps: grows && wasNarrow && !result.canWiden ? Infinity : approach.steps + meter.steps - stepsBefore,
    };
    const isNowProved = !breaksTies && this.isWeightProved;
    this.approaches = isNowProved
      ? this.firstApproaches()
      : this.approaches.map((old) => (old === approach ? next : old));
  }

  private firstApproaches(): Approach[] {
    const orders: Turns[] = this.watched.length <= MOST_OPEN_AT_ONCE ? [scarcestFirst, inTimeOrder] : [inTimeOrder];
    return orders.map((turns) => ({
      turns,
      width: FIRST_WIDTH,
      coreSize: FIRST_CORE * (this.watched.length + 4),
      steps: 0,
    }));
  }
}

/** The worst checkpoint of each overloaded stretch. */
function worstOverloads(left: Float64Array): number[] {
  const worst: number[] = [];
  for (let at = 0; at < left.length; at++) {
    if (left[at] >= 0) continue;
    if (at === 0 || left[at - 1] >= 0) worst.push(at);
    else if (left[at] < left[worst[worst.length - 1]]) worst[worst.length - 1] = at;
  }
  return worst;
}
