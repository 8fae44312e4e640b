import { identity } from '../../support/indices.ts';
import { ProfileTree } from './profile-tree.ts';
import type { Profiles } from './profiles.ts';

/**
 * Marks the states that no other beats. One beats another if it has as much room at every open constraint, and more
 * weight, or as much and no more work.
 */
export function undominated(states: Profiles, open: number): Uint8Array {
  const { count, rooms, stride, weight, work } = states;
  const isKept = new Uint8Array(count);
  const kept = new ProfileTree(states, open);
  const totalRoom = new Float64Array(count);
  for (let state = 0; state < count; state++) {
    for (let at = 0; at < open; at++) totalRoom[state] += rooms[state * stride + at];
  }
  // In this order a state can only be beaten by an earlier one, so only the room is left to compare.
  const order = identity(count).sort(
    (a, b) => weight[b] - weight[a] || work[a] - work[b] || totalRoom[b] - totalRoom[a],
  );
  for (let rank = 0; rank < count; rank++) {
    const state = order[rank];
    if (kept.covers(state)) continue;
    kept.add(state);
    isKept[state] = 1;
  }
  return isKept;
}
