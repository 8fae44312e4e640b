/** Reads what the run found out about each part. If a part's steps failed, its unanswered files are `missing`. */

import { isJobFileKey } from '../../shared/model/keys.ts';
import { KIB } from '../../shared/model/size-limits.ts';
import type { DigestEntry } from '../../shared/results/digest/digest.ts';
import { compareKeys, worstFirst } from '../../shared/results/digest/order.ts';
import { uncheckedEntry } from '../nightly/entries.ts';
import { readLines } from '../nightly/lines.ts';
import type { PartProgress, WorkFolder } from '../nightly/work.ts';
import type { Store } from '../runtime/config.ts';
import { MissingObject } from '../store/download.ts';

const SLICE_BYTES = 256 * KIB;

/** With an entry for every job file of the part, in key order. */
export async function outcomeOfPart(work: WorkFolder, part: number): Promise<Omit<PartProgress, 'awaited'>> {
  const progress = await work.find('progress', part);
  const unchecked = progress?.awaited ?? (await work.read('parts', part)).filter(({ key }) => isJobFileKey(key));
  const entries = [...(progress?.entries ?? []), ...unchecked.map(({ key }) => uncheckedEntry(key))];
  return {
    entries: entries.sort((a, b) => compareKeys(a.key, b.key)),
    enqueued: progress?.enqueued ?? 0,
    timedOut: progress?.timedOut || unchecked.length > 0,
  };
}

/** The entries of one part or of one merge, worst first. Merges are numbered on from the last of the `parts`. */
export async function* sortedEntries(
  { s3 }: Store,
  work: WorkFolder,
  index: number,
  parts: number,
): AsyncGenerator<DigestEntry> {
  try {
    yield* readLines<DigestEntry>(s3, work.locationOf('sorted', index), SLICE_BYTES);
  } catch (error) {
    if (!(error instanceof MissingObject && index < parts)) throw error;
    yield* (await outcomeOfPart(work, index)).entries.sort(worstFirst);
  }
}
