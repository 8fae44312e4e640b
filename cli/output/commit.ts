/**
 * Replaces the result in a folder. Whenever the folder has a summary.json, the files that it names are whole and its
 * own, however many commands write at once and wherever one is killed. Of two results, the later commit stays.
 */
import { lstatSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runOf, SUMMARY_FILE } from '../../shared/results/file-names.ts';
import { removeEmptyRuns, resultFilesIn, runsIn } from './leftovers.ts';
import { lock, type Staging } from './lock.ts';
import { makeFolder, newStagingPath, removeAbandoned, removeStaging } from './staging.ts';
import { asWriteError } from './write-error.ts';

export interface Tidying {
  readonly keepsEarlierRuns: boolean;
}

export interface NewResult extends Tidying {
  readonly summaryText: string;
  /** Its other files, relative to the result folder. */
  readonly paths: readonly string[];
  /** Files at the top that the summary does not name. They are replaced without being absent for a moment. */
  readonly copies?: readonly string[];
  /** Writes those paths and copies below an empty folder. Resolves with false to leave the old result in place. */
  write(staging: string): Promise<boolean>;
}

/** Listing a parent again for each of its results would take quadratic time. */
const tidiedParents = new Set<string>();

/** False if `result.write` gave up. */
export async function commitResult(folder: string, result: NewResult): Promise<boolean> {
  let staging: Staging | undefined;
  try {
    const parent = dirname(folder);
    if (!tidiedParents.has(parent)) removeAbandoned(parent);
    tidiedParents.add(parent);
    // A new folder is staged beside its place, so that one rename commits all of it with no lock.
    const isNew = lstatSync(folder, { throwIfNoEntry: false }) === undefined;
    if (!isNew) makeFolder(folder);
    staging = { path: newStagingPath(isNew ? parent : folder, 'staging') };
    makeFolder(staging.path);
    if (!(await result.write(staging.path))) return false;
    writeFileSync(join(staging.path, SUMMARY_FILE), result.summaryText);
    if (isNew && tryRename(staging.path, folder)) staging = undefined;
    else {
      removeAbandoned(folder);
      await lock(folder, staging);
      replaceFiles(folder, staging.path, result);
    }
    return true;
  } catch (error) {
    throw asWriteError(error, folder);
  } finally {
    if (staging) removeStaging(staging.path);
  }
}

/** False if another writer has made the folder meanwhile. */
function tryRename(staging: string, folder: string): boolean {
  try {
    renameSync(staging, folder);
    return true;
  } catch (error) {
    // Systems differ in their error code for this.
    if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return false;
    throw error;
  }
}

/** `locked` is the staging folder, which holds the lock. Every change to a file must be a rename into or out of it. */
function replaceFiles(folder: string, locked: string, { paths, copies = [], keepsEarlierRuns }: NewResult): void {
  const discard = (path: string): void => renameSync(join(folder, path), join(locked, 'discarded'));
  const moveIn = (path: string): void => renameSync(join(locked, path), join(folder, path));
  const runs = keepsEarlierRuns ? [] : runsIn(folder);
  const filesAtTop = resultFilesIn(folder, '');
  const filesOfRuns = runs.flatMap((run) => resultFilesIn(folder, run)).filter((path) => !paths.includes(path));

  // One run's files never overwrite another's, so between two runs the old summary can stay until it is replaced.
  const summary = lstatSync(join(folder, SUMMARY_FILE), { throwIfNoEntry: false });
  const isNamed = (name: string): boolean =>
    !summary?.isFile() || readFileSync(join(folder, SUMMARY_FILE)).includes(`"${name}"`);
  const isRunAfterRun = paths.every(runOf) && !filesAtTop.some(isNamed);
  if (!isRunAfterRun && summary?.isDirectory() === false) discard(SUMMARY_FILE);
  filesAtTop.filter((name) => !copies.includes(name)).forEach(discard);
  for (const run of new Set(paths.filter(runOf).map(dirname))) mkdirSync(join(folder, run), { recursive: true });
  [...paths, ...copies, SUMMARY_FILE].forEach(moveIn);
  filesOfRuns.forEach(discard);
  removeEmptyRuns(folder, runs);
}
