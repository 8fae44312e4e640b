import type { Meter } from '../../support/meter.ts';
import type { Choice } from '../choice.ts';
import type { LpSolution } from './duals.ts';
import type { Knapsacks } from './knapsacks.ts';

/**
 * A problem with too many constraints to list. Each one tells more states apart, so a model shows only those that
 * have a dual value, and those that a choice has overloaded.
 */
export interface KnapsackModel {
  readonly knapsacks: Knapsacks;
  readonly lp: LpSolution;
  /** Of jobs that look the same from the constraints shown, those with less of this are tried first. */
  readonly reach: Float64Array;
  /** Checks a choice that fits the constraints shown. */
  review(choice: Choice, meter: Meter): Review;
}

export interface Review {
  /** The same choice if it is valid, or else one made from it, if any was found. */
  readonly valid?: Choice;
  /** The knapsacks with constraints added that rule the choice out. */
  readonly stricter?: Knapsacks;
}
