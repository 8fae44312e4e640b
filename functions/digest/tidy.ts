import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import type { Context } from 'aws-lambda';
import { isShortOfTime, type NightlyState } from '../nightly/steps.ts';
import { WorkFolder } from '../nightly/work.ts';
import { CONCURRENT_REQUESTS, mapConcurrently } from '../runtime/concurrency.ts';
import type { Store } from '../runtime/config.ts';
import { WORK_FOLDER } from '../store/layout.ts';
import { listObjects, PAGE_OBJECTS } from '../store/s3.ts';

/** Longer than any run may take. */
const ABANDONED_MILLISECONDS = 2 * 24 * 3600 * 1000;

/** Deletes this run's working files, and those of runs that failed. */
export async function tidyStep(store: Store, state: NightlyState, context: Context): Promise<NightlyState> {
  const { s3, config } = store;
  const Bucket = config.resultsBucket;
  const own = new WorkFolder(store, state).prefix;
  const unwanted: string[] = [];
  const deleteUnwanted = (): Promise<unknown> =>
    mapConcurrently(unwanted.splice(0), CONCURRENT_REQUESTS, (Key) =>
      s3.send(new DeleteObjectCommand({ Bucket, Key })),
    );

  for await (const { Key, LastModified } of listObjects(s3, Bucket, config.resultsPrefix + WORK_FOLDER)) {
    if (Key.startsWith(own) || Date.now() - Number(LastModified) > ABANDONED_MILLISECONDS) unwanted.push(Key);
    if (unwanted.length < PAGE_OBJECTS) continue;
    await deleteUnwanted();
    if (isShortOfTime(context)) return { ...state, done: false };
  }
  await deleteUnwanted();
  return { ...state, done: true };
}
