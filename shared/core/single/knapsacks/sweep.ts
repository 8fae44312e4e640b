// G. L. Nemhauser and Z. Ullmann, "Discrete dynamic programming and capital allocation", Management Science 15 (1969),
// 494-505.
import type { Meter } from '../../support/meter.ts';
import { Front, type SweepGoal } from './front.ts';
import { type Knapsacks, mirrored } from './knapsacks.ts';
import { ProfileTree } from './profile-tree.ts';
import { lpSolverFor } from './relax.ts';

export interface SweepResult {
  /** The best choice found that reaches the target, if any. */
  readonly isOnTime?: Uint8Array;
  /** No choice that was passed over for lack of width, time or memory weighs more. */
  readonly overlooked: number;
  /** False if time or memory would not allow a wider sweep. */
  readonly canWiden: boolean;
}

/**
 * A dynamic programme over the jobs. States multiply with each job that a front decides, so two may share the jobs.
 * Every constraint must be one that the jobs can overload, and every job must span one.
 */
export function sweep(knapsacks: Knapsacks, rounded: Uint8Array, goal: SweepGoal, meter: Meter): SweepResult {
  const lpSolver = lpSolverFor(knapsacks);
  lpSolver.solve(knapsacks.room, meter);
  const duals = lpSolver.duals();
  const head = new Front(knapsacks, duals, rounded, goal, meter);
  const tail = new Front(mirrored(knapsacks), duals.toReversed(), rounded.toReversed(), goal, meter);
  const ending = (isOnTime?: Uint8Array): SweepResult => ({
    isOnTime,
    overlooked: Math.max(head.overlooked, tail.overlooked),
    canWiden: head.width === goal.width,
  });

  while (head.decided + tail.decided < rounded.length) {
    const lead = head.states.count - tail.states.count || head.decided - tail.decided;
    const [front, other] = lead <= 0 || !goal.isFromBothEnds ? [head, tail] : [tail, head];
    if (!front.advance(other.loss)) {
      return {
        overlooked: Math.max(ending().overlooked, Math.min(head.upperBound(), tail.upperBound())),
        canWiden: false,
      };
    }
    if (front.states.count === 0) return ending();
  }

  const pair = bestPair(knapsacks.room, head, tail, goal.target);
  if (!pair) return ending();
  const isOnTime = rounded.slice();
  for (const job of head.departures(pair.head)) isOnTime[job] ^= 1;
  for (const job of tail.departures(pair.tail)) isOnTime[isOnTime.length - 1 - job] ^= 1;
  return ending(isOnTime);
}

/** The fronts have met, so they have the same constraints open. Two states fit if each leaves what the other takes. */
function bestPair(room: Float64Array, head: Front, tail: Front, target: number): Pair | undefined {
  const { states: heads, open } = head;
  const { states: tails } = tail;
  const tree = new ProfileTree(tails, open);
  for (let state = 0; state < tails.count; state++) tree.add(state);
  const needs = new Float64Array(open);
  let best: Pair | undefined;
  for (let state = 0; state < heads.count; state++) {
    for (let at = 0; at < open; at++)
      needs[open - 1 - at] = room[head.first + at] - heads.rooms[state * heads.stride + at];
    tree.search(needs, (best?.weight ?? target) - heads.weight[state], (partner) => {
      const weight = heads.weight[state] + tails.weight[partner];
      const work = heads.work[state] + tails.work[partner];
      if (!best || (weight - best.weight || best.work - work) > 0) best = { head: state, tail: partner, weight, work };
      return best.weight - heads.weight[state];
    });
  }
  return best;
}

interface Pair {
  readonly head: number;
  readonly tail: number;
  readonly weight: number;
  readonly work: number;
}
