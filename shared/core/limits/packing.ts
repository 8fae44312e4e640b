import { indicesWhere } from '../columns.ts';
import { ON_TIME, OPEN } from '../remainder.ts';
import { gather } from '../sort.ts';

/**
 * The choice of on-time jobs under limits. A checkpoint is a moment by which too much work may be due. A job that is
 * on time takes room at every checkpoint from its due date up to its limit; after that it takes room either way.
 * All values are integers.
 */
export interface Packing {
  /** Positive. */
  readonly length: Float64Array;
  readonly weight: Float64Array;
  /** The first checkpoint at which the job takes room. */
  readonly from: Int32Array;
  /** One past the last. */
  readonly to: Int32Array;
  /** For each checkpoint, the ticks that the on-time jobs may take. Not negative. */
  readonly room: Float64Array;
}

/** Jobs of a packing, with their total weight and length. */
export interface Choice {
  readonly isOnTime: Uint8Array;
  readonly weight: number;
  readonly work: number;
}

export function choiceOf({ length, weight }: Packing, isOnTime: Uint8Array): Choice {
  let total = 0;
  let work = 0;
  for (let job = 0; job < isOnTime.length; job++) {
    total += isOnTime[job] * weight[job];
    work += isOnTime[job] * length[job];
  }
  return { isOnTime, weight: total, work };
}

export function betterChoice(a: Choice, b: Choice): Choice {
  return b.weight > a.weight || (b.weight === a.weight && b.work < a.work) ? b : a;
}

/** The ticks that the jobs whose fate is ON_TIME take at each checkpoint. */
export function loadOf({ length, from, to, room }: Packing, fate: Uint8Array): Float64Array {
  const load = new Float64Array(room.length + 1);
  for (let job = 0; job < fate.length; job++) {
    if (fate[job] !== ON_TIME) continue;
    load[from[job]] += length[job];
    load[to[job]] -= length[job];
  }
  for (let checkpoint = 1; checkpoint < room.length; checkpoint++) load[checkpoint] += load[checkpoint - 1];
  return load.subarray(0, room.length);
}

/** The room that those jobs leave. Negative where they overload it. */
export function roomLeft(packing: Packing, fate: Uint8Array): Float64Array {
  return loadOf(packing, fate).map((load, checkpoint) => packing.room[checkpoint] - load);
}

/** The same packing with its jobs and its checkpoints in reverse. */
export function mirrored({ length, weight, from, to, room }: Packing): Packing {
  const reflect = (column: Int32Array): Int32Array => column.map((checkpoint) => room.length - checkpoint).reverse();
  return {
    length: length.toReversed(),
    weight: weight.toReversed(),
    from: reflect(to),
    to: reflect(from),
    room: room.toReversed(),
  };
}

/** A smaller packing, and the index in the larger of each of its jobs and checkpoints. */
export interface PackingPart {
  readonly packing: Packing;
  readonly jobs: Uint32Array;
  readonly checkpoints: Uint32Array;
}

/** The open jobs in the room that the ON_TIME ones leave, with only the checkpoints that they can overload. */
export function openPart(packing: Packing, fate: Uint8Array): PackingPart {
  const jobs = indicesWhere(fate.length, (job) => fate[job] === OPEN);
  const room = roomLeft(packing, fate);
  const all = withJobs({ ...packing, room }, jobs);
  const leastLeft = roomLeft(all, new Uint8Array(jobs.length).fill(ON_TIME));
  const checkpoints = withoutImplied(
    all,
    indicesWhere(room.length, (checkpoint) => leastLeft[checkpoint] < 0),
  );
  return { packing: withCheckpoints(all, checkpoints), jobs, checkpoints };
}

export function withJobs({ length, weight, from, to, room }: Packing, jobs: Uint32Array): Packing {
  const pick = (column: Int32Array): Int32Array => new Int32Array(jobs.length).map((_, at) => column[jobs[at]]);
  return { length: gather(length, jobs), weight: gather(weight, jobs), from: pick(from), to: pick(to), room };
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
