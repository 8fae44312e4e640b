import type { SolveMessage } from '../deployment.ts';
import { CONCURRENT_REQUESTS, mapConcurrently } from '../runtime/concurrency.ts';
import type { QueuedStore } from '../runtime/config.ts';
import { listDeadLetterRecords, readDeadLetter } from '../store/dead-letters.ts';
import { UnreadableObject } from '../store/download.ts';
import { PAGE_OBJECTS } from '../store/s3.ts';
import { fileStatus, lookupsForPass } from '../store/status.ts';
import { sendMessages } from './send.ts';

export interface RedrivenPage {
  readonly keys: string[];
  /** Where the next page starts. Absent after the last. */
  readonly cursor?: string;
}

/**
 * Enqueues the next page of dead-lettered files. Each record stays until its file is answered. The nightly run gives
 * its start, and leaves alone the files that S3 still refuses: they would only fail again.
 */
export async function redrivePage(store: QueuedStore, after?: string, nightStartedAt?: string): Promise<RedrivenPage> {
  const records = await listDeadLetterRecords(store, after);
  const lookups = lookupsForPass(store);
  const found = await mapConcurrently(records, CONCURRENT_REQUESTS, async (record): Promise<SolveMessage[]> => {
    const letter = await readDeadLetter(store, record).catch((error) => {
      // The nightly run skips a record that S3 refuses. The status of its job file reports that problem.
      if (!(error instanceof UnreadableObject && nightStartedAt)) throw error;
    });
    if (!letter || (nightStartedAt && (await fileStatus(store, letter.key, lookups)).isRefused)) return [];
    const { key, force, replaces, runStartedAt } = letter;
    return [{ key, redriven: true, force, replaces, runStartedAt: nightStartedAt ?? runStartedAt }];
  });
  const messages = found.flat();
  await sendMessages(store.sqs, store.config.lightQueueUrl, messages);
  return { keys: messages.map(({ key }) => key), cursor: records.length === PAGE_OBJECTS ? records.at(-1) : undefined };
}

/** Enqueues every dead-lettered file again, and gives their keys. */
export async function redriveDeadLetters(store: QueuedStore): Promise<string[]> {
  const pages = [await redrivePage(store)];
  for (let [{ cursor }] = pages; cursor !== undefined; cursor = pages.at(-1)?.cursor) {
    pages.push(await redrivePage(store, cursor));
  }
  return pages.flatMap(({ keys }) => keys).sort();
}
