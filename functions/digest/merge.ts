/**
 * Merges the parts' sorted entries without holding them all in memory. The sorted files form a queue: each merge takes
 * the first `FAN_IN` and appends one, until few enough are left to be read at the same time.
 */

import type { Context } from 'aws-lambda';
import type { DigestEntry } from '../../shared/results/digest/digest.ts';
import { mergeSorted, worstFirst } from '../../shared/results/digest/order.ts';
import { writeLines } from '../nightly/lines.ts';
import { isShortOfTime, type NightlyState } from '../nightly/steps.ts';
import { WorkFolder } from '../nightly/work.ts';
import type { Store } from '../runtime/config.ts';
import { sortedEntries } from './parts.ts';

/** With this many files in each merge, two rounds are enough for a million job files. */
const FAN_IN = 32;

export async function mergeStep(store: Store, state: NightlyState, context: Context): Promise<NightlyState> {
  const { parts = 0 } = state;
  let { merges = 0 } = state;
  const isDone = (): boolean => parts + merges - merges * FAN_IN <= FAN_IN;
  while (!isDone()) {
    const target = new WorkFolder(store, state).locationOf('sorted', parts + merges);
    await writeLines(store.s3, target, nextMerge(store, { ...state, merges }));
    merges++;
    if (isShortOfTime(context)) break;
  }
  return { ...state, merges, done: isDone() };
}

/** The entries of the first files in the queue, worst first. Once `mergeStep` is done, these are all there are. */
export function nextMerge(store: Store, state: NightlyState): AsyncGenerator<DigestEntry> {
  const { parts = 0, merges = 0 } = state;
  const work = new WorkFolder(store, state);
  const first = merges * FAN_IN;
  const sources = Array.from({ length: Math.min(FAN_IN, parts + merges - first) }, (_, offset) =>
    sortedEntries(store, work, first + offset, parts),
  );
  return mergeSorted(sources, worstFirst);
}
