import type { WindowedJobs } from './jobs.ts';

/** A block has fixed costs in time and memory, so the smallest are joined. */
const MIN_IN_BLOCK = 24;

/** Cuts jobs in release order wherever those before, if on time, are sure to have ended by the next release. */
export function* splitIntoBlocks(all: WindowedJobs, ids: Uint32Array): Generator<Uint32Array> {
  let first = 0;
  let lastDue = 0;
  let load = 0;
  for (let at = 0; at < ids.length; at++) {
    const job = ids[at];
    lastDue = Math.max(lastDue, all.due[job]);
    load += all.processing[job];
    const isLast = at + 1 === ids.length;
    const isClear = isLast || all.release[ids[at + 1]] >= Math.min(lastDue, all.release[job] + load);
    if (!isLast && (!isClear || at + 1 - first < MIN_IN_BLOCK)) continue;
    yield ids.subarray(first, at + 1);
    first = at + 1;
    lastDue = load = 0;
  }
}
