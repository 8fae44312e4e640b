import type { Lineup } from './jobs.ts';

/** What a search is after. */
export interface Goal {
  /** Only lineups that weigh at least this much count. */
  readonly target: number;
  /** Whether a lineup that weighs as much as the best but finishes sooner is wanted. */
  readonly wantsTies: boolean;
  /** The best lineup that has counted so far. */
  readonly best?: Lineup;
}

/** Where a search got to. */
export interface Advance {
  /** The goal from here on, with the best lineup found. */
  readonly goal: Goal;
  /** Nothing was passed over, so no lineup reaches that goal and beats its best. */
  readonly isComplete: boolean;
}

export function targetAfter({ wantsTies }: Goal, weight: number): number {
  return wantsTies ? weight : weight + 1;
}

export function goalAfter(goal: Goal, best: Lineup): Goal {
  return { target: targetAfter(goal, best.weight), wantsTies: goal.wantsTies, best };
}
