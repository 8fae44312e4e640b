import { createWriteStream } from 'node:fs';
import { mkdir, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { openObject } from '../../functions/store/download.ts';
import { resultFolder } from '../../functions/store/layout.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { listObjects } from '../../functions/store/s3.ts';
import { fileStatus } from '../../functions/store/status.ts';
import { runOf, SUMMARY_FILE } from '../../shared/results/file-names.ts';
import { EXIT } from '../exit.ts';
import { pathInside } from '../out-folder.ts';
import { progress } from '../progress.ts';
import { removeLeftovers, type Tidying } from '../result-folder.ts';
import type { Connection, StackOptions } from './connect.ts';
import { printLine, printStatuses } from './print.ts';
import { CONCURRENCY, findStatuses } from './status.ts';

export interface FetchOptions extends StackOptions {
  readonly out: string;
}

const ATTEMPTS = 3;

export async function fetchResults(
  connection: Connection,
  keys: readonly string[],
  options: FetchOptions,
): Promise<number> {
  const statuses = await findStatuses(connection.client, keys);
  const failures: string[] = [];
  const bar = progress(statuses.length);
  await mapConcurrently([...statuses.entries()], CONCURRENCY, async ([index, status]) => {
    try {
      statuses[index] = await fetchCurrent(connection, status, options.out);
    } catch (error) {
      failures.push(`${status.key} was not fetched: ${(error as Error).message}`);
    }
    bar.advance(status.key);
  });
  bar.finish();
  const exitStatus = printStatuses(statuses, options.json);
  for (const failure of failures) printLine(failure, process.stderr);
  return failures.length > 0 ? EXIT.fault : exitStatus;
}

/** A run is deleted once a newer one is committed, so a missing file means the summary must be read again. */
export async function fetchCurrent(
  store: Store,
  known: FileStatus,
  out: string,
  tidying: Tidying = { keepsEarlierRuns: true },
): Promise<FileStatus> {
  let status = known;
  for (let attempt = 1; status.state === 'current' && !(await copyResult(store, status, out, tidying)); attempt++) {
    if (attempt === ATTEMPTS) throw new Error('a file that its summary names is missing. Submit it again.');
    status = await fileStatus(store, status.key);
  }
  return status;
}

/** Downloads beside the result and then moves in, summary last, so that a failure leaves the previous one whole. */
async function copyResult({ s3, config }: Store, status: FileStatus, out: string, tidying: Tidying): Promise<boolean> {
  const remoteFolder = resultFolder(config.resultsPrefix, status.key);
  const folder = localFolder(remoteFolder.slice(config.resultsPrefix.length, -1));
  const paths = Object.values(status.summary?.files ?? {});
  const stray = paths.find((path) => runOf(path) === undefined);
  if (stray !== undefined) throw new Error(`its summary names ${stray}, which is not a file of a run.`);
  const targets = [...paths, SUMMARY_FILE].map((path) => pathInside(out, `${folder}/${path}`));

  await mkdir(pathInside(out, folder), { recursive: true });
  const staging = await mkdtemp(join(pathInside(out, folder), '.fetching-'));
  try {
    for (const [index, path] of paths.entries()) {
      const object = await openObject(s3, { Bucket: config.resultsBucket, Key: remoteFolder + path });
      if (object === undefined) return false;
      await pipeline(object.chunks(), createWriteStream(join(staging, `${index}`)));
    }
    await writeFile(join(staging, `${paths.length}`), status.summaryText ?? '');
    for (const [index, target] of targets.entries()) {
      await mkdir(dirname(target), { recursive: true });
      await rename(join(staging, `${index}`), target);
    }
    removeLeftovers(pathInside(out, folder), paths, tidying);
    return true;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

/** Copies the objects of a folder that the pipeline names itself, such as a digest's. */
export async function copyFolder({ s3, config }: Store, folder: string, out: string): Promise<void> {
  for await (const { Key } of listObjects(s3, config.resultsBucket, folder)) {
    const path = pathInside(out, Key);
    await mkdir(dirname(path), { recursive: true });
    const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
    if (object) await writeFile(path, object.chunks());
  }
}

/** S3 allows `..`, `.` and empty parts in a key. As paths they would leave the folder, or share another key's. */
function localFolder(key: string): string {
  return key
    .split('/')
    .map((part) => (/^\.{0,2}$/.test(part) ? `%2F${part.replaceAll('.', '%2E')}` : part))
    .join('/');
}
