import { indicesWhere } from '../../support/columns.ts';
import { gather } from '../../support/indices.ts';
import type { Stretches } from '../knapsacks/flow.ts';

/**
 * The choice of on-time jobs under deadlines. A capacity constraint is a moment by which too much work may be due. A
 * job that is on time takes room at every constraint from its due date up to its deadline; after that it takes room
 * either way.
 */
export type Packing = Stretches;

/** The room that these jobs leave at each constraint. Negative where they overload it. */
export function roomLeft({ length, from, to, room }: Packing, isOnTime: Uint8Array): Float64Array {
  const load = new Float64Array(room.length + 1);
  for (let job = 0; job < isOnTime.length; job++) {
    load[from[job]] += isOnTime[job] * length[job];
    load[to[job]] -= isOnTime[job] * length[job];
  }
  for (let constraint = 1; constraint < room.length; constraint++) load[constraint] += load[constraint - 1];
  return room.map((ticks, constraint) => ticks - load[constraint]);
}

/** Leaves out the constraints that the jobs cannot overload, or only if they overload another too. */
export function withoutIdleConstraints(packing: Packing): Packing {
  const leastLeft = roomLeft(packing, new Uint8Array(packing.length.length).fill(1));
  const overloaded = indicesWhere(leastLeft.length, (constraint) => leastLeft[constraint] < 0);
  return withConstraints(packing, withoutImplied(packing, overloaded));
}

/** Leaves out all other constraints. These must ascend. */
export function withConstraints(packing: Packing, constraints: Uint32Array): Packing {
  const keptBefore = new Int32Array(packing.room.length + 1);
  for (let constraint = 0, kept = 0; constraint < packing.room.length; constraint++) {
    if (constraints[kept] === constraint) kept++;
    keptBefore[constraint + 1] = kept;
  }
  const renumber = (constraint: number): number => keptBefore[constraint];
  const { length, weight, from, to, room } = packing;
  return { length, weight, from: from.map(renumber), to: to.map(renumber), room: gather(room, constraints) };
}

/** A constraint says nothing new if its neighbour has all of its jobs and no more room. */
function withoutImplied({ from, to, room }: Packing, constraints: Uint32Array): Uint32Array {
  const begun = countsUpTo(from, room.length);
  const ended = countsUpTo(to, room.length);
  const kept: number[] = [];
  for (const next of constraints) {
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
