import type { Meter } from '../../support/meter.ts';
import type { Guide } from './duals.ts';
import type { Choice, Knapsacks } from './knapsacks.ts';

/**
 * A problem with too many checkpoints to list. Each one tells more states apart, so a model shows only those that
 * are priced, and those that a choice has overloaded.
 */
export interface Model {
  readonly knapsacks: Knapsacks;
  readonly guide: Guide;
  /** Of jobs that look the same from the checkpoints shown, those with less of this are tried first. */
  readonly reach: Float64Array;
  /** Checks a choice that fits the checkpoints shown. */
  review(choice: Choice, meter: Meter): Review;
}

export interface Review {
  /** The same choice if it is valid, or else one made from it, if any was found. */
  readonly valid?: Choice;
  /** The knapsacks with checkpoints added that rule the choice out. */
  readonly stricter?: Knapsacks;
}
