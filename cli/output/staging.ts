/**
 * A result is first written to a hidden staging folder that only its writer uses. The folder's name holds the computer
 * and the process, so that a later command can remove what a killed one left.
 */
import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';

/** While a staging folder's files are being moved into place, it also serves as the result folder's lock. */
export type Phase = 'staging' | 'lock';

const HOST = hostname().replace(/\W/g, '_').slice(0, 40);
const NAME = /^\.moore-(?<host>\w*)-(?<pid>\d+)-[0-9a-z]+\.(?<phase>staging|lock)$/;
/** Another computer's process cannot be looked up, so its staging folder is removed by age. */
const MAX_AGE_MILLISECONDS = 24 * 3600 * 1000;

export function newStagingPath(parent: string, phase: Phase): string {
  // Loading node:crypto would slow the command's start.
  const random = Math.floor(Math.random() * 2 ** 52).toString(36);
  return join(parent, `.moore-${HOST}-${process.pid}-${random}.${phase}`);
}

/** Undefined if this is not the name of a staging folder. */
export function phaseOf(name: string): Phase | undefined {
  return NAME.exec(name)?.groups?.phase as Phase | undefined;
}

/** Creates the parents too. Node's recursive `mkdirSync` can report a read-only disk as ENOENT. */
export function makeFolder(path: string): void {
  try {
    mkdirSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' && dirname(path) !== path) makeFolder(dirname(path));
    else if (code !== 'EEXIST') throw error;
    // This accepts a folder that another process has just made, and refuses a file.
    mkdirSync(path, { recursive: true });
  }
}

export function hasOwnerEnded(name: string): boolean {
  const { host, pid } = NAME.exec(name)?.groups ?? {};
  if (host !== HOST) return false;
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Renames the folder first: an owner that is alive after all then fails, and cannot commit a part of its files. */
export function evict(parent: string, name: string): void {
  const taken = newStagingPath(parent, 'staging');
  try {
    renameSync(join(parent, name), taken);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
    throw error;
  }
  removeStaging(taken);
}

export function removeStaging(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // It may hold another user's files. A hidden folder that stays behind harms no result.
  }
}

/** Removes the staging folders of commands that were killed. */
export function removeAbandoned(parent: string): void {
  try {
    for (const name of readdirSync(parent).filter((each) => phaseOf(each) === 'staging')) {
      const changedAt = lstatSync(join(parent, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
      if (hasOwnerEnded(name) || Date.now() - changedAt > MAX_AGE_MILLISECONDS) evict(parent, name);
    }
  } catch {
    // Tidying is optional. If the folder cannot be written either, writing the result reports that.
  }
}
