import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { type Attempt, sweepCore } from './core.ts';
import { betterChoice, type Choice, choiceOf, type Knapsacks } from './knapsacks.ts';
import type { Model, Review } from './model.ts';
import { inTimeOrder, scarcestFirst } from './variable-order.ts';

/** Narrow enough to cost about as much as the relaxation. */
const FIRST_WIDTH = 16;
/** The sweeps before the last then cost a third of it together. */
const WIDENING = 4;
/** The first core has this many jobs for each checkpoint: enough to fill its room in many ways. */
const FIRST_CORE = 16;
/** Deciding the scarcest jobs first opens every checkpoint at once, which beyond this many never pays. */
const MAX_OPEN_AT_ONCE = 24;
/** Two fronts narrower than this seldom hold a pair of states that fit together. */
const MIN_WIDTH_TO_MEET = 64;
/** With few checkpoints, scarcest first mostly ends within this many steps, and the other need never run. */
const HEAD_START = 3e6;

/** One order of deciding the jobs, and how far the search has got with it. */
interface Approach extends Pick<Attempt, 'turns' | 'width' | 'coreSize'> {
  /** The work done so far, or Infinity once it can go no further. */
  readonly steps: number;
}

/** The search for a model's best choice, by sweeps of growing effort. It can be stopped at any point. */
export class KnapsackSearch {
  best: Choice;
  /** No choice weighs more. */
  ceiling: number;
  /** No choice that weighs the ceiling has less work than the best. */
  isWorkProved = false;
  private readonly model: Model;
  private knapsacks: Knapsacks;
  private approaches: Approach[];
  private leastWanted = 0;

  constructor(model: Model, first: Choice) {
    this.model = model;
    this.knapsacks = model.knapsacks;
    this.best = first;
    this.ceiling = Math.min(sum(model.knapsacks.weight), Math.floor(model.guide.bound));
    this.approaches = this.firstApproaches();
  }

  get isWeightProved(): boolean {
    return this.weightToBeat >= this.ceiling;
  }

  /** False once time or memory rules out a further sweep. */
  get canGoOn(): boolean {
    return this.approaches.some(({ steps }) => steps < Infinity);
  }

  /** For a caller that has no use for lighter choices. The ceiling then holds only for those that weigh this much. */
  ignoreBelow(weight: number): void {
    this.leastWanted = weight;
  }

  private get weightToBeat(): number {
    return Math.max(this.best.weight, this.leastWanted - 1);
  }

  /** One sweep, by the approach that has had least time: for more weight until that is proved, then for less work. */
  improve(meter: Meter): void {
    const breaksTies = this.isWeightProved;
    const target = breaksTies ? this.ceiling : this.weightToBeat + 1;
    const approach = this.approaches.reduce((a, b) => (b.steps < a.steps ? b : a));
    // A front that began with the plentiful jobs would have only loose bounds.
    const isFromBothEnds = approach.turns === inTimeOrder && approach.width >= MIN_WIDTH_TO_MEET;
    const attempt = { ...approach, target, breaksTies, isFromBothEnds };
    const stepsBefore = meter.steps;
    const result = sweepCore(this.knapsacks, this.model, attempt, meter);

    const found = result.isOnTime && choiceOf(this.knapsacks, result.isOnTime);
    const { valid, stricter } = found ? this.model.review(found, meter) : ({} as Review);
    const overlooked = Math.max(result.overlooked, result.beyondCore);
    if (valid) this.best = betterChoice(this.best, valid);
    this.knapsacks = stricter ?? this.knapsacks;
    this.ceiling = Math.min(this.ceiling, Math.max(this.weightToBeat, overlooked, found?.weight ?? 0));
    this.isWorkProved = breaksTies && overlooked < target && found?.work === this.best.work;
    if (!breaksTies && this.isWeightProved) {
      this.approaches = this.firstApproaches();
      return;
    }

    // A sweep whose choice was ruled out is repeated. Otherwise whatever held it back grows, if anything can.
    const wasNarrow = result.overlooked >= (breaksTies ? target : this.weightToBeat + 1);
    const canGrow = wasNarrow ? result.canWiden : result.beyondCore >= target;
    const steps = stricter || canGrow ? approach.steps + meter.steps - stepsBefore : Infinity;
    const { width, coreSize } = approach;
    const grown = wasNarrow ? { width: WIDENING * width, coreSize: 2 * coreSize } : { coreSize: WIDENING * coreSize };
    const next = { ...approach, ...(stricter ? {} : grown), steps };
    this.approaches = this.approaches.map((old) => (old === approach ? next : old));
  }

  private firstApproaches(): Approach[] {
    const checkpoints = this.knapsacks.room.length;
    const orders = checkpoints <= MAX_OPEN_AT_ONCE ? [scarcestFirst, inTimeOrder] : [inTimeOrder];
    // Even a lone checkpoint gets a core of some dozens.
    return orders.map((turns, place) => ({
      turns,
      width: FIRST_WIDTH,
      coreSize: FIRST_CORE * (checkpoints + 4),
      steps: place * HEAD_START,
    }));
  }
}
