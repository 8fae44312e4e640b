import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { betterChoice, type Choice, choiceOf } from '../choice.ts';
import { type CoreResult, type CoreSweep, sweepCore } from './core.ts';
import type { Knapsacks } from './knapsacks.ts';
import type { KnapsackModel } from './model.ts';
import { inTimeOrder, scarcestFirst } from './variable-order.ts';

const TUNING = {
  /** Narrow enough to cost about as much as the relaxation. */
  firstWidth: 16,
  /** The sweeps before the last then cost a third of it together. */
  growth: 4,
  /** The first core has this many jobs for each constraint: enough to fill its room in many ways. */
  firstCore: 16,
  /** Deciding the scarcest jobs first opens every constraint at once, which beyond this many never pays. */
  maxOpenAtOnce: 24,
  /** Two fronts narrower than this seldom hold a pair of states that fit together. */
  minWidthToMeet: 64,
  /** With few constraints, scarcest first mostly ends within this many steps, and the other order need never run. */
  headStart: 3e6,
};

/** One variable order, and how far the search has got with it. */
interface Strategy extends Pick<CoreSweep, 'variableOrder' | 'width' | 'coreSize'> {
  /** The work done so far, or Infinity once it can go no further. */
  readonly steps: number;
}

/** The search for a model's best choice, by sweeps of growing effort. It can be stopped at any point. */
export class KnapsackSearch {
  /** The incumbent. */
  best: Choice;
  /** No choice weighs more. */
  upperBound: number;
  /** No choice that weighs the upper bound has less work than the best. */
  isWorkProved = false;
  private readonly model: KnapsackModel;
  /** With the constraints that have been added so far. */
  private knapsacks: Knapsacks;
  private strategies: Strategy[];
  private minWanted = 0;

  constructor(model: KnapsackModel, first: Choice) {
    this.model = model;
    this.knapsacks = model.knapsacks;
    this.best = first;
    this.upperBound = Math.min(sum(model.knapsacks.weight), Math.floor(model.lp.bound));
    this.strategies = firstStrategies(this.knapsacks);
  }

  get isWeightProved(): boolean {
    return this.weightToBeat >= this.upperBound;
  }

  /** False once time or memory rules out a further sweep. */
  get canGoOn(): boolean {
    return this.strategies.some(({ steps }) => steps < Infinity);
  }

  /** For a caller that has no use for lighter choices. The bound then holds only for those that weigh this much. */
  ignoreBelow(weight: number): void {
    this.minWanted = weight;
  }

  /** One sweep, by the strategy that has had least time: for more weight until that is proved, then for less work. */
  improve(meter: Meter): void {
    const strategy = this.strategies.reduce((a, b) => (b.steps < a.steps ? b : a));
    const sweep = this.sweepFor(strategy);
    const stepsBefore = meter.steps;
    const result = sweepCore(this.knapsacks, this.model, sweep, meter);
    const found = result.isOnTime && choiceOf(this.knapsacks.length, this.knapsacks.weight, result.isOnTime);
    const wasCutOff = found !== undefined && this.review(found, meter);
    this.updateProof(sweep, result, found);
    if (!sweep.breaksTies && this.isWeightProved) {
      // The tie-break has a higher target, and so may need far less effort.
      this.strategies = firstStrategies(this.knapsacks);
      return;
    }

    // A sweep whose choice a new constraint has cut off is repeated as it was.
    const done = { ...strategy, steps: strategy.steps + meter.steps - stepsBefore };
    const next = wasCutOff ? done : grown(done, result, sweep.target, this.target);
    this.strategies = this.strategies.map((old) => (old === strategy ? next : old));
  }

  private get weightToBeat(): number {
    return Math.max(this.best.weight, this.minWanted - 1);
  }

  /** Only choices of this weight or more are of use. */
  private get target(): number {
    return this.isWeightProved ? this.upperBound : this.weightToBeat + 1;
  }

  private sweepFor(strategy: Strategy): CoreSweep {
    // A front that began with the plentiful jobs would have only loose bounds.
    const isFromBothEnds = strategy.variableOrder === inTimeOrder && strategy.width >= TUNING.minWidthToMeet;
    return { ...strategy, target: this.target, breaksTies: this.isWeightProved, isFromBothEnds };
  }

  /**
   * Constraint generation: takes what is valid of a choice, and adds the constraints it breaks. True if it broke any.
   */
  private review(found: Choice, meter: Meter): boolean {
    const { valid, stricter } = this.model.review(found, meter);
    if (valid) this.best = betterChoice(this.best, valid);
    this.knapsacks = stricter ?? this.knapsacks;
    return stricter !== undefined;
  }

  /** A better choice is either the one found, or one that the sweep passed over. */
  private updateProof({ target, breaksTies }: CoreSweep, result: CoreResult, found?: Choice): void {
    const overlooked = Math.max(result.overlooked, result.beyondCore);
    this.upperBound = Math.min(this.upperBound, Math.max(this.weightToBeat, overlooked, found?.weight ?? 0));
    this.isWorkProved = breaksTies && overlooked < target && found?.work === this.best.work;
  }
}

function firstStrategies({ room }: Knapsacks): Strategy[] {
  const orders = room.length <= TUNING.maxOpenAtOnce ? [scarcestFirst, inTimeOrder] : [inTimeOrder];
  // Even a lone constraint gets a core of some dozens.
  const coreSize = TUNING.firstCore * (room.length + 4);
  return orders.map((variableOrder, place) => ({
    variableOrder,
    width: TUNING.firstWidth,
    coreSize,
    steps: place * TUNING.headStart,
  }));
}

/** Whatever held a sweep back grows: its width if it dropped states that still matter, or else its core. */
function grown(strategy: Strategy, result: CoreResult, lastTarget: number, nextTarget: number): Strategy {
  const { width, coreSize } = strategy;
  const exhausted = { ...strategy, steps: Infinity };
  if (result.overlooked >= nextTarget) {
    return result.canWiden ? { ...strategy, width: TUNING.growth * width, coreSize: 2 * coreSize } : exhausted;
  }
  return result.beyondCore >= lastTarget ? { ...strategy, coreSize: TUNING.growth * coreSize } : exhausted;
}
