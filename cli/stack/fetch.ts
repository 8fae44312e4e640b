import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { openObject } from '../../functions/store/download.ts';
import { resultFolder } from '../../functions/store/layout.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { listObjects } from '../../functions/store/s3.ts';
import { fileStatus } from '../../functions/store/status.ts';
import { pathInRun, RESULT_FILES, runOf, SUMMARY_FILE } from '../../shared/results/file-names.ts';
import { withLinksInto } from '../../shared/results/html/links.ts';
import { EXIT } from '../exit.ts';
import { pathInside } from '../out-folder.ts';
import { commitResult, type Tidying } from '../output/commit.ts';
import { makeFolder } from '../output/staging.ts';
import { asWriteError } from '../output/write-error.ts';
import { progress } from '../progress.ts';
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

/** False if one of the result's files is gone. A failed download leaves the previous result whole. */
async function copyResult({ s3, config }: Store, status: FileStatus, out: string, tidying: Tidying): Promise<boolean> {
  const remoteFolder = resultFolder(config.resultsPrefix, status.key);
  const paths = Object.values(status.summary?.files ?? {});
  const runId = status.summary?.run.id ?? '';
  const stray = paths.find((path) => runOf(path)?.id !== runId);
  if (stray !== undefined) throw new Error(`its summary names ${stray}, which is not a file of a run.`);
  const folder = pathInside(out, localFolder(remoteFolder.slice(config.resultsPrefix.length, -1)));
  // These throw if a link would lead the result out of the folder.
  for (const path of [pathInRun(runId, ''), SUMMARY_FILE]) pathInside(folder, path);
  // A run's folder has a new name each time, so the report is also put where it can be bookmarked.
  const report = status.summary?.files.report;
  const copies = report === undefined ? [] : [RESULT_FILES.report];

  async function write(staging: string): Promise<boolean> {
    // One level at a time, so as not to make a staging folder again that another command has removed.
    if (paths.length > 0) for (const path of ['runs', pathInRun(runId, '')]) mkdirSync(pathInside(staging, path));
    for (const path of paths) {
      const object = await openObject(s3, { Bucket: config.resultsBucket, Key: remoteFolder + path });
      if (object === undefined) return false;
      await saveChunks(pathInside(staging, path), object.chunks());
    }
    if (report !== undefined) {
      const html = readFileSync(join(staging, report), 'utf8');
      writeFileSync(join(staging, RESULT_FILES.report), withLinksInto(pathInRun(runId, ''), html));
    }
    return true;
  }
  return commitResult(folder, { ...tidying, summaryText: status.summaryText ?? '', paths, copies, write });
}

export function whereReportsAre(out: string): string {
  return `A file's latest report is always ${join(out, '<file>', RESULT_FILES.report)}.`;
}

/** Copies the objects of a folder that the pipeline names itself, such as a digest's. */
export async function copyFolder({ s3, config }: Store, folder: string, out: string): Promise<void> {
  for await (const { Key } of listObjects(s3, config.resultsBucket, folder)) {
    const path = pathInside(out, Key);
    try {
      makeFolder(dirname(path));
      const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
      if (object) await saveChunks(path, object.chunks());
    } catch (error) {
      throw asWriteError(error, dirname(path));
    }
  }
}

/** S3 allows `..`, `.` and empty parts in a key. As paths they would leave the folder, or share another key's. */
function localFolder(key: string): string {
  return key
    .split('/')
    .map((part) => (/^\.{0,2}$/.test(part) ? `%2F${part.replaceAll('.', '%2E')}` : part))
    .join('/');
}
