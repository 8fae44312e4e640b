import type { Sequence } from './jobs.ts';

/** What a search is after. */
export interface Goal {
  /** Only sequences that weigh at least this much count. */
  readonly target: number;
  /** Whether a sequence that weighs as much as the best but finishes sooner is wanted. */
  readonly wantsTies: boolean;
  /** The best sequence that has counted so far. */
  readonly best?: Sequence;
}

/** Where a search got to. */
export interface Advance {
  /** The goal from here on, with the best sequence found. */
  readonly goal: Goal;
  /** Nothing was passed over, so no sequence reaches that goal and beats its best. */
  readonly isComplete: boolean;
}

export function targetAfter({ wantsTies }: Goal, weight: number): number {
  return wantsTies ? weight : weight + 1;
}

export function goalAfter(goal: Goal, best: Sequence): Goal {
  return { target: targetAfter(goal, best.weight), wantsTies: goal.wantsTies, best };
}
