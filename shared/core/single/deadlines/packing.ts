import { indicesWhere } from '../../support/columns.ts';
import { gather } from '../../support/indices.ts';
import type { Stretches } from '../knapsacks/flow.ts';

/**
 * The choice of on-time jobs under limits. A checkpoint is a moment by which too much work may be due. A job that is
 * on time takes room at every checkpoint from its due date up to its limit; after that it takes room either way.
 */
export type Packing = Stretches;

/** The room that these jobs leave at each checkpoint. Negative where they overload it. */
export function roomLeft({ length, from, to, room }: Packing, isOnTime: Uint8Array): Float64Array {
  const load = new Float64Array(room.length + 1);
  for (let job = 0; job < isOnTime.length; job++) {
    load[from[job]] += isOnTime[job] * length[job];
    load[to[job]] -= isOnTime[job] * length[job];
  }
  for (let checkpoint = 1; checkpoint < room.length; checkpoint++) load[checkpoint] += load[checkpoint - 1];
  return room.map((ticks, checkpoint) => ticks - load[checkpoint]);
}

/** Leaves out the checkpoints that the jobs cannot overload, or only if they overload another too. */
export function withoutIdleCheckpoints(packing: Packing): Packing {
  const leastLeft = roomLeft(packing, new Uint8Array(packing.length.length).fill(1));
  const overloaded = indicesWhere(leastLeft.length, (checkpoint) => leastLeft[checkpoint] < 0);
  return withCheckpoints(packing, withoutImplied(packing, overloaded));
}

/** Leaves out all other checkpoints. These must ascend. */
export function withCheckpoints(packing: Packing, checkpoints: Uint32Array): Packing {
  const keptBefore = new Int32Array(packing.room.length + 1);
  for (let checkpoint = 0, kept = 0; checkpoint < packing.room.length; checkpoint++) {
    if (checkpoints[kept] === checkpoint) kept++;
    keptBefore[checkpoint + 1] = kept;
  }
  const renumber = (checkpoint: number): number => keptBefore[checkpoint];
  const { length, weight, from, to, room } = packing;
  return { length, weight, from: from.map(renumber), to: to.map(renumber), room: gather(room, checkpoints) };
}

/** A checkpoint says nothing new if its neighbour has all of its jobs and no more room. */
function withoutImplied({ from, to, room }: Packing, checkpoints: Uint32Array): Uint32Array {
  const begun = countsUpTo(from, room.length);
  const ended = countsUpTo(to, room.length);
  const kept: number[] = [];
  for (const next of checkpoints) {
    let last = kept.at(-1);
    for (; last !== undefined && ended[last] === ended[next] && room[next] <= room[last]; last = kept.at(-1))
      kept.pop();
    if (last === undefined || begun[last] !== begun[next] || room[next] < room[last]) kept.push(next);
  }
  return Uint32Array.from(kept);
}

function countsUpTo(values: Int32Array, greatest: number): Int32Array {
  const counts = new Int32Array(greatest + 1);
  for (let i = 0; i < values.length; i++) counts[values[i]]++;
  for (let value = 0; value < greatest; value++) counts[value + 1] += counts[value];
  return counts;
}
