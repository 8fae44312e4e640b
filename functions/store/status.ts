import { isJobFileKey } from '../../shared/model/keys.ts';
import { CONCURRENT_REQUESTS } from '../runtime/concurrency.ts';
import type { Store } from '../runtime/config.ts';
import { type DeadLetterFinder, deadLetterFinder, findDeadLetter } from './dead-letters.ts';
import { headObject, type ObjectFacts, UnreadableObject } from './download.ts';
import { fingerprints, type SettingsFinder, settingsFinder } from './inputs.ts';
import type { FileStatus, Run } from './records.ts';
import { readSummary } from './results.ts';
import { listObjects, versionOf } from './s3.ts';

/** Cached lookups, shared by the files of one listing or nightly step. */
export interface Lookups {
  readonly settings: SettingsFinder;
  readonly deadLetter: DeadLetterFinder;
}

export function lookupsForPass(store: Store, settingsMayExist?: (key: string) => boolean): Lookups {
  return { settings: settingsFinder(store, settingsMayExist), deadLetter: deadLetterFinder(store) };
}

/** Never rejects: if an object cannot be fetched, the file gets the state `unreadable`. */
export async function fileStatus(store: Store, key: string, lookups?: Lookups): Promise<FileStatus> {
  const { s3, config } = store;
  const find = lookups ?? { settings: settingsFinder(store), deadLetter: () => findDeadLetter(store, key) };
  return headObject(s3, { Bucket: config.jobsBucket, Key: config.jobsPrefix + key })
    .then((job) => compare(store, key, job, find))
    .catch((error) => unreadable(key, error));
}

/** Whether nothing shows that the key ever had a job file: only a result that was left behind would. */
export function isUnknownKey({ state, summary }: FileStatus): boolean {
  return state === 'deleted' && summary === undefined;
}

/** The status of a job file whose version is known from a listing. An unchanged one costs one GET. */
export function listedStatus(store: Store, key: string, job: ObjectFacts, find: Lookups): Promise<FileStatus> {
  return compare(store, key, job, find).catch((error) => ({ ...unreadable(key, error), uploadedAt: job.uploadedAt }));
}

/** The status of every job file under a prefix, in key order. */
export async function* listStatuses(store: Store, prefix = ''): AsyncGenerator<FileStatus> {
  const { jobsBucket, jobsPrefix } = store.config;
  const lookups = lookupsForPass(store);
  const underWay: Promise<FileStatus>[] = [];
  for await (const object of listObjects(store.s3, jobsBucket, jobsPrefix + prefix)) {
    const key = object.Key.slice(jobsPrefix.length);
    if (isJobFileKey(key)) underWay.push(listedStatus(store, key, versionOf(object), lookups));
    if (underWay.length === CONCURRENT_REQUESTS) yield* underWay.splice(0, 1);
  }
  yield* underWay;
}

async function compare(store: Store, key: string, job: ObjectFacts | undefined, find: Lookups): Promise<FileStatus> {
  const stored = await readSummary(store, key);
  const result = stored?.summary && { summary: stored.summary, summaryText: stored.text };
  if (job === undefined) return { key, state: 'deleted', ...result };
  const settings = await find.settings(key);
  const { uploadedAt, isArchived } = job;
  const changedAt = settings && settings.uploadedAt > uploadedAt ? settings.uploadedAt : uploadedAt;
  const inputs = fingerprints(store.config, job, settings);
  const known = { key, uploadedAt, changedAt, inputs, isArchived, ...result };
  if (result && inputs.includes(result.summary.run.input) && !isOtherUpload(job, result.summary.run))
    return { ...known, state: 'current' };
  const deadLetter = await find.deadLetter(key);
  // A dead-letter record that is older than the upload concerns an earlier upload.
  if (deadLetter && new Date(deadLetter.at) >= uploadedAt) return { ...known, state: 'dead-lettered', deadLetter };
  return { ...known, state: result ? 'stale' : 'pending' };
}

/** The same bytes, uploaded twice in a second, differ only in their metadata. A listing does not show that. */
function isOtherUpload({ correlationId }: ObjectFacts, run: Run): boolean {
  return correlationId !== undefined && run.correlationId !== undefined && correlationId !== run.correlationId;
}

function unreadable(key: string, error: Error): FileStatus {
  const isRefused = error instanceof UnreadableObject;
  const problem = isRefused ? error.message : `A request to S3 kept failing (${error.name}: ${error.message})`;
  return { key, state: 'unreadable', problem, isRefused };
}
