import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { type CoreSweep, sweepCore } from './core.ts';
import { betterChoice, type Choice, choiceOf, type Knapsacks } from './knapsacks.ts';
import type { KnapsackModel, Review } from './model.ts';
import { inTimeOrder, scarcestFirst } from './variable-order.ts';

/** Narrow enough to cost about as much as the relaxation. */
const FIRST_WIDTH = 16;
/** The sweeps before the last then cost a third of it together. */
const WIDENING = 4;
/** The first core has this many jobs for each constraint: enough to fill its room in many ways. */
const FIRST_CORE = 16;
/** Deciding the scarcest jobs first opens every constraint at once, which beyond this many never pays. */
const MAX_OPEN_AT_ONCE = 24;
/** Two fronts narrower than this seldom hold a pair of states that fit together. */
const MIN_WIDTH_TO_MEET = 64;
/** With few constraints, scarcest first mostly ends within this many steps, and the other need never run. */
const HEAD_START = 3e6;

/** One order of deciding the jobs, and how far the search has got with it. */
interface Approach extends Pick<CoreSweep, 'variableOrder' | 'width' | 'coreSize'> {
  /** The work done so far, or Infinity once it can go no further. */
  readonly steps: number;
}

/** The search for a model's best choice, by sweeps of growing effort. It can be stopped at any point. */
export class KnapsackSearch {
  best: Choice;
  /** No choice weighs more. */
  upperBound: number;
  /** No choice that weighs the upper bound has less work than the best. */
  isWorkProved = false;
  private readonly model: KnapsackModel;
  private knapsacks: Knapsacks;
  private approaches: Approach[];
  private minWanted = 0;

  constructor(model: KnapsackModel, first: Choice) {
    this.model = model;
    this.knapsacks = model.knapsacks;
    this.best = first;
    this.upperBound = Math.min(sum(model.knapsacks.weight), Math.floor(model.lp.bound));
    this.approaches = this.firstApproaches();
  }

  get isWeightProved(): boolean {
    return this.weightToBeat >= this.upperBound;
  }

  /** False once time or memory rules out a further sweep. */
  get canGoOn(): boolean {
    return this.approaches.some(({ steps }) => steps < Infinity);
  }

  /** For a caller that has no use for lighter choices. The upper bound then holds only for those that weigh this much. */
  ignoreBelow(weight: number): void {
    this.minWanted = weight;
  }

  private get weightToBeat(): number {
    return Math.max(this.best.weight, this.minWanted - 1);
  }

  /** One sweep, by the approach that has had least time: for more weight until that is proved, then for less work. */
  improve(meter: Meter): void {
    const breaksTies = this.isWeightProved;
    const target = breaksTies ? this.upperBound : this.weightToBeat + 1;
    const approach = this.approaches.reduce((a, b) => (b.steps < a.steps ? b : a));
    // A front that began with the plentiful jobs would have only loose bounds.
    const isFromBothEnds = approach.variableOrder === inTimeOrder && approach.width >= MIN_WIDTH_TO_MEET;
    const attempt = { ...approach, target, breaksTies, isFromBothEnds };
    const stepsBefore = meter.steps;
    const result = sweepCore(this.knapsacks, this.model, attempt, meter);

    const found = result.isOnTime && choiceOf(this.knapsacks, result.isOnTime);
    const { valid, stricter } = found ? this.model.review(found, meter) : ({} as Review);
    const overlooked = Math.max(result.overlooked, result.beyondCore);
    if (valid) this.best = betterChoice(this.best, valid);
    this.knapsacks = stricter ?? this.knapsacks;
    this.upperBound = Math.min(this.upperBound, Math.max(this.weightToBeat, overlooked, found?.weight ?? 0));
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
    const constraints = this.knapsacks.room.length;
    const orders = constraints <= MAX_OPEN_AT_ONCE ? [scarcestFirst, inTimeOrder] : [inTimeOrder];
    // Even a lone constraint gets a core of some dozens.
    return orders.map((variableOrder, place) => ({
      variableOrder,
      width: FIRST_WIDTH,
      coreSize: FIRST_CORE * (constraints + 4),
      steps: place * HEAD_START,
    }));
  }
}
