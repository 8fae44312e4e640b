import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { openObject } from '../../functions/store/download.ts';
import { resultFolder } from '../../functions/store/layout.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { listObjects } from '../../functions/store/s3.ts';
import { fileStatus } from '../../functions/store/status.ts';
import { pathInRun, runOf, SUMMARY_FILE } from '../../shared/results/file-names.ts';
import { EXIT } from '../exit.ts';
import { pathInside } from '../out-folder.ts';
import { progress } from '../progress.ts';
import { removeLeftovers, type Tidying } from '../result-folder.ts';
import type { Connection, StackOptions } from './connect.ts';
import { saveChunks } from './files.ts';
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
  const paths = Object.values(status.summary?.files ?? {});
  const runId = status.summary?.run.id ?? '';
  const stray = paths.find((path) => runOf(path)?.id !== runId);
  if (stray !== undefined) throw new Error(`its summary names ${stray}, which is not a file of a run.`);
  const folder = pathInside(out, localFolder(remoteFolder.slice(config.resultsPrefix.length, -1)));
  const run = pathInside(folder, pathInRun(runId, ''));
  const summary = pathInside(folder, SUMMARY_FILE);

  const isNew = mkdirSync(folder, { recursive: true }) !== undefined;
  const staging = join(folder, `.fetching-${randomUUID()}`);
  const stagedSummary = `${staging}.json`;
  try {
    mkdirSync(staging);
    for (const path of paths) {
      const object = await openObject(s3, { Bucket: config.resultsBucket, Key: remoteFolder + path });
      if (object === undefined) return false;
      await saveChunks(pathInside(staging, basename(path)), object.chunks());
    }
    writeFileSync(stagedSummary, status.summaryText ?? '');
    moveFiles(staging, run);
    renameSync(stagedSummary, summary);
    if (!isNew) removeLeftovers(folder, paths, tidying);
    return true;
  } finally {
    for (const path of [staging, stagedSummary]) if (existsSync(path)) rmSync(path, { recursive: true });
  }
}

function moveFiles(from: string, to: string): void {
  if (existsSync(to)) for (const name of readdirSync(from)) renameSync(join(from, name), join(to, name));
  else {
    mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  }
}

/** Copies the objects of a folder that the pipeline names itself, such as a digest's. */
export async function copyFolder({ s3, config }: Store, folder: string, out: string): Promise<void> {
  for await (const { Key } of listObjects(s3, config.resultsBucket, folder)) {
    const path = pathInside(out, Key);
    mkdirSync(dirname(path), { recursive: true });
    const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
    if (object) await saveChunks(path, object.chunks());
  }
}

/** S3 allows `..`, `.` and empty parts in a key. As paths they would leave the folder, or share another key's. */
function localFolder(key: string): string {
  return key
    .split('/')
    .map((part) => (/^\.{0,2}$/.test(part) ? `%2F${part.replaceAll('.', '%2E')}` : part))
    .join('/');
}
