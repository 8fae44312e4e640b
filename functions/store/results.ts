import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { pathInRun, runOf } from '../../shared/results/file-names.ts';
import type { FileResult } from '../../shared/results/result.ts';
import { formatSummary } from '../../shared/results/summary.ts';
import { allFinished, CONCURRENT_REQUESTS, mapConcurrently } from '../runtime/concurrency.ts';
import type { Store } from '../runtime/config.ts';
import { parseObject } from '../runtime/json.ts';
import { openObject } from './download.ts';
import { newRunId, resultFolder, summaryKey } from './layout.ts';
import type { CommittedSummary, Run } from './records.ts';
import { httpStatusOf, listObjects, putChunks } from './s3.ts';

export interface StoredSummary {
  readonly etag: string;
  readonly text: string;
  /** Absent if the pipeline did not write the object, which is then replaced like any stale result. */
  readonly summary?: CommittedSummary;
}

/** Has the `summary` that was committed, or else what was `found` in the place of the previous one. */
interface Commit {
  readonly summary?: CommittedSummary;
  readonly found?: StoredSummary;
}

/** The precondition failed, another write raced, or the summary to replace is gone. */
const LOST_THE_RACE = [412, 409, 404];

export async function readSummary({ s3, config }: Store, key: string): Promise<StoredSummary | undefined> {
  const object = await openObject(s3, { Bucket: config.resultsBucket, Key: summaryKey(config.resultsPrefix, key) });
  if (object === undefined) return undefined;
  const text = (await object.read()).toString();
  const summary = parseObject(text) as Partial<CommittedSummary>;
  const { run } = summary;
  if (!run || !Number.isSafeInteger(run.revision) || summary.source?.key !== key) return { etag: object.etag, text };
  // Version 0.1.0 did not record the time.
  const solvedAt = run.solvedAt ?? object.uploadedAt.toISOString();
  return { etag: object.etag, text, summary: { ...summary, run: { ...run, solvedAt } } as CommittedSummary };
}

/**
 * Writes a run's files, then its summary if `previous` is still the summary there.
 *
 * `previous` must have been read before the inputs were. Each commit then uses inputs read after the previous commit,
 * so an older result never replaces a newer one, whatever the order of events and without comparing clocks. For the
 * same reason a replan is committed only in the place of the very result that it took its previous plan from.
 */
export async function commitResult(
  store: Store,
  result: FileResult,
  origin: Omit<Run, 'id' | 'revision' | 'solvedAt'>,
  previous: StoredSummary | undefined,
): Promise<Commit> {
  const { s3, config } = store;
  const { key } = result.summary.source;
  const Bucket = config.resultsBucket;
  const revision = (previous?.summary?.run.revision ?? 0) + 1;
  const run = { id: newRunId(revision), revision, ...origin, solvedAt: new Date().toISOString() };
  const pathOf = (name: string): string => pathInRun(run.id, name);
  await allFinished(
    result.files.map(async ({ name, contentType, chunks }) => {
      const Key = resultFolder(config.resultsPrefix, key) + pathOf(name);
      await putChunks(s3, { Bucket, Key, ContentType: contentType }, chunks());
    }),
  );
  const paths = Object.entries(result.summary.files).map(([kind, name]) => [kind, pathOf(name)]);
  const summary = { ...result.summary, files: Object.fromEntries(paths), run };
  try {
    await s3.send(
      new PutObjectCommand({
        Bucket,
        Key: summaryKey(config.resultsPrefix, key),
        ContentType: 'application/json',
        Body: formatSummary(summary),
        ...(previous ? { IfMatch: previous.etag } : { IfNoneMatch: '*' }),
      }),
    );
    return { summary };
  } catch (error) {
    const found = await readSummary(store, key);
    // The write took effect, but its reply was lost. A repeat by the SDK is then refused as if it had lost a race.
    if (found?.summary?.run.id === run.id) return { summary };
    if (LOST_THE_RACE.includes(httpStatusOf(error) ?? 0)) return { found };
    throw error;
  }
}

/**
 * Removes the runs that can never be current. A revision is committed once, so those are the other runs up to the
 * committed one's; a later revision may be under way, or current by now, and is left alone.
 */
export async function removeSupersededRuns({ s3, config }: Store, { source, run }: CommittedSummary): Promise<void> {
  const folder = resultFolder(config.resultsPrefix, source.key);
  const superseded: string[] = [];
  for await (const { Key } of listObjects(s3, config.resultsBucket, `${folder}runs/`)) {
    const other = runOf(Key.slice(folder.length));
    if (other && other.id !== run.id && other.revision <= run.revision) superseded.push(Key);
  }
  // One by one, because these requests are free and a batch's XML cannot carry every key.
  await mapConcurrently(superseded, CONCURRENT_REQUESTS, (Key) => {
    return s3.send(new DeleteObjectCommand({ Bucket: config.resultsBucket, Key }));
  });
}
