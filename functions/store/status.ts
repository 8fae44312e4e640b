import { HeadObjectCommand } from '@aws-sdk/client-s3';
import { isJobFileKey } from '../../shared/model/keys.ts';
import type { Summary } from '../../shared/results/summary.ts';
import { type DeadLetter, findDeadLetter, listDeadLetterRecords } from '../queue/dead-letters.ts';
import { allFinished } from '../runtime/concurrency.ts';
import type { Store } from '../runtime/config.ts';
import { fingerprint, type SettingsFinder, settingsFinder } from './inputs.ts';
import { deadLetterKey } from './layout.ts';
import { readSummary } from './results.ts';
import { CONCURRENT_REQUESTS, listObjects, orMissing, type Version, versionOf } from './s3.ts';

export interface FileStatus {
  readonly key: string;
  /** `pending` has no result yet, `stale` one for an earlier upload or other settings, and `deleted` no job file. */
  readonly state: 'current' | 'pending' | 'stale' | 'dead-lettered' | 'deleted';
  readonly uploadedAt?: Date;
  /** The later of the uploads of the file and of its settings. */
  readonly changedAt?: Date;
  /** The latest result, which answers the file only if the state is `current`. */
  readonly summary?: Summary;
  readonly summaryText?: string;
  readonly deadLetter?: DeadLetter;
}

interface Lookups {
  readonly settings: SettingsFinder;
  deadLetter(key: string): Promise<DeadLetter | undefined>;
}

export async function fileStatus(store: Store, key: string): Promise<FileStatus> {
  const { s3, config } = store;
  const job = await orMissing(
    s3.send(new HeadObjectCommand({ Bucket: config.jobsBucket, Key: config.jobsPrefix + key })),
  );
  const lookups: Lookups = { settings: settingsFinder(store), deadLetter: () => findDeadLetter(store, key) };
  return statusOf(store, key, job && versionOf(job), lookups);
}

/** Every job file's status, in key order. */
export async function* listStatuses(
  store: Store,
  { prefix = '', after }: { readonly prefix?: string; readonly after?: string } = {},
): AsyncGenerator<FileStatus> {
  const { jobsBucket, jobsPrefix, resultsPrefix } = store.config;
  const records = new Set(await listDeadLetterRecords(store));
  const lookups: Lookups = {
    settings: settingsFinder(store),
    deadLetter: async (key) =>
      records.has(deadLetterKey(resultsPrefix, key)) ? findDeadLetter(store, key) : undefined,
  };
  const group: [string, Version][] = [];
  const takeGroup = (): Promise<FileStatus[]> => {
    return allFinished(group.splice(0).map(([key, job]) => statusOf(store, key, job, lookups)));
  };
  for await (const object of listObjects(store.s3, jobsBucket, jobsPrefix + prefix, after && jobsPrefix + after)) {
    const key = object.Key.slice(jobsPrefix.length);
    if (isJobFileKey(key)) group.push([key, versionOf(object)]);
    if (group.length === CONCURRENT_REQUESTS) yield* await takeGroup();
  }
  yield* await takeGroup();
}

async function statusOf(store: Store, key: string, job: Version | undefined, find: Lookups): Promise<FileStatus> {
  const stored = await readSummary(store, key);
  const result = stored?.summary && { summary: stored.summary, summaryText: stored.text };
  if (job === undefined) return { key, state: 'deleted', ...result };
  const settings = await find.settings(key);
  const { uploadedAt } = job;
  const changedAt = settings && settings.uploadedAt > uploadedAt ? settings.uploadedAt : uploadedAt;
  const known = { key, uploadedAt, changedAt, ...result };
  if (result?.summary.run.input === fingerprint(store.config, job, settings)) return { ...known, state: 'current' };
  const deadLetter = await find.deadLetter(key);
  // A record from before the upload is about an earlier one.
  if (deadLetter && new Date(deadLetter.at) >= uploadedAt) return { ...known, state: 'dead-lettered', deadLetter };
  return { ...known, state: result ? 'stale' : 'pending' };
}
