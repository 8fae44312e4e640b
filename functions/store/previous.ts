import type { PreviousSource } from '../../shared/previous-result.ts';
import type { Store } from '../runtime/config.ts';
import { type OpenObject, openObject, UnreadableObject } from './download.ts';
import { resultFolder } from './layout.ts';
import type { CommittedSummary } from './records.ts';

/**
 * The result that a commit is about to replace, as the source of its previous plan.
 *
 * A run's files are deleted only after a later commit. So if one is missing because of a race, the commit that relies
 * on this summary will fail and begin again; only a file that has really expired leads to a plan without it.
 */
export function previousInBucket(
  store: Store,
  summary: CommittedSummary,
  inputs: readonly string[],
  mayRead: (size: number) => boolean,
): PreviousSource {
  const read = async (path: string): Promise<Uint8Array | undefined> => {
    const object = await openUnlessArchived(store, resultFolder(store.config.resultsPrefix, summary.source.key) + path);
    try {
      return object && mayRead(object.size) ? await object.read() : undefined;
    } finally {
      object?.discard();
    }
  };
  return { isRepeat: inputs.includes(summary.run.input), find: () => ({ summary, read }) };
}

async function openUnlessArchived({ s3, config }: Store, Key: string): Promise<OpenObject | undefined> {
  try {
    return await openObject(s3, { Bucket: config.resultsBucket, Key });
  } catch (error) {
    if (error instanceof UnreadableObject && error.isArchived) return undefined;
    throw error;
  }
}
