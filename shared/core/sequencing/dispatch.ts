import { gather } from '../support/indices.ts';
import { JobQueue } from '../support/queue.ts';
import { sortedOrder } from '../support/sort.ts';
import { Backlog } from './backlog.ts';
import type { Instance, Sequences } from './instance.ts';
import { endAfter } from './timing.ts';

const NONE = -1;

/** Runs that keep `endBy`, and that a dispatch may rearrange but not break. */
export interface Promises {
  readonly sequences: Sequences;
  readonly endBy: Float64Array;
}

/**
 * Whenever a machine is free, it starts the first of the `wanted` jobs that is released, unless that would break a
 * promise: then it starts its next promised job. A wanted job that would end after `uselessAfter` is passed over.
 * O(n log n).
 */
export function dispatch(
  instance: Instance,
  promises: Promises,
  wanted: Uint32Array,
  uselessAfter?: Float64Array,
): Sequences {
  const { processing, release } = instance;
  const backlogs = promises.sequences.map((sequence) => new Backlog(sequence, processing, promises.endBy));
  const home = new Int32Array(processing.length).fill(NONE);
  const place = new Int32Array(processing.length);
  promises.sequences.forEach((sequence, machine) => {
    sequence.forEach((job, at) => {
      home[job] = machine;
      place[job] = at;
    });
  });

  const arrivals = sortedOrder(gather(release, wanted));
  const hasRun = new Uint8Array(processing.length);
  const ready = new JobQueue();
  const free = new JobQueue();
  const sequences = backlogs.map((_, machine): number[] => {
    free.push(0, machine);
    return [];
  });

  for (let arrived = 0, awaited = 0; free.size > 0; ) {
    const now = free.minKey;
    const machine = free.pop();
    const backlog = backlogs[machine];
    for (; arrived < arrivals.length && release[wanted[arrivals[arrived]]] <= now; arrived++) {
      ready.push(arrivals[arrived], arrivals[arrived]);
    }
    const isUseless = (job: number): boolean =>
      hasRun[job] === 1 || (uselessAfter !== undefined && now + processing[job] > uselessAfter[job]);
    while (ready.size > 0 && isUseless(wanted[ready.minKey])) ready.pop();

    let job = backlog.next;
    if (ready.size > 0) {
      const first = wanted[ready.minKey];
      const end = now + processing[first];
      const latestStart = home[first] === machine ? backlog.latestStartWithout(place[first]) : backlog.latestStart;
      if (end <= latestStart) job = first;
    }
    if (job === undefined || release[job] > now) {
      // Each idle machine waits for a different job, or a large pool would wake all its machines for every one.
      awaited = Math.max(awaited, arrived);
      const arrival = awaited < arrivals.length ? release[wanted[arrivals[awaited]]] : Infinity;
      const wakes = Math.min(arrival, job === undefined ? Infinity : release[job]);
      if (wakes === arrival) awaited++;
      if (wakes < Infinity) free.push(wakes, machine);
      continue;
    }
    if (home[job] !== NONE) backlogs[home[job]].remove(place[job]);
    hasRun[job] = 1;
    sequences[machine].push(job);
    free.push(endAfter(instance, job, now), machine);
  }
  return sequences;
}
