import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isJobFileKey, SETTINGS_FILE } from '../shared/model/keys.ts';
import { UsageError } from './exit.ts';

export interface FoundFile {
  readonly key: string;
  readonly path: string;
  /** The folder that the key is relative to, where the search for settings ends. */
  readonly root: string;
}

export interface FoundFiles {
  readonly jobs: FoundFile[];
  readonly settings: FoundFile[];
}

/** The job and settings files that the paths name or hold, leaving out earlier results. */
export function findFiles(paths: readonly string[], outDir?: string): FoundFiles {
  const out = outDir !== undefined && existsSync(outDir) ? realpathSync(outDir) : undefined;
  const found = new Map<string, FoundFile>();
  for (const path of paths) {
    for (const file of filesAt(path, out)) found.set(`${file.key}\0${resolve(file.path)}`, file);
  }
  const jobs = [...found.values()].filter(({ key }) => isJobFileKey(key));
  if (jobs.length === 0) throw new UsageError(`No job files in ${paths.join(', ')}. Name a file, or a folder of them.`);
  const pathOfKey = new Map<string, string>();
  for (const { key, path } of jobs) {
    const other = pathOfKey.get(key);
    if (other) throw new UsageError(`${other} and ${path} would share a result. Name a folder above both instead.`);
    pathOfKey.set(key, path);
  }
  return { jobs, settings: [...found.values()].filter(({ key }) => basename(key) === SETTINGS_FILE) };
}

function filesAt(path: string, out: string | undefined): FoundFile[] {
  if (!existsSync(path)) throw new UsageError(`${path} does not exist. Check the path.`);
  if (statSync(path).isDirectory()) {
    if (realpathSync(path) === out) throw new UsageError(`${path} is also --out. Choose another folder for results.`);
    return [...walk(path, '', out === undefined ? [] : [out])];
  }
  const root = dirname(path);
  const names = existsSync(join(root, SETTINGS_FILE)) ? [basename(path), SETTINGS_FILE] : [basename(path)];
  return names.map((key) => ({ key, path: join(root, key), root }));
}

/** `closed` holds the results folder and the folders above this one, to which a link may lead back. */
function* walk(root: string, prefix: string, closed: readonly string[]): Generator<FoundFile> {
  const folder = realpathSync(join(root, prefix));
  if (closed.includes(folder)) return;
  for (const name of readdirSync(folder).sort()) {
    if (name.startsWith('.')) continue;
    const path = join(root, prefix, name);
    const entry = statSync(path, { throwIfNoEntry: false });
    if (entry?.isDirectory()) yield* walk(root, `${prefix}${name}/`, [...closed, folder]);
    else if (entry === undefined || entry.isFile()) yield { key: prefix + name, path, root };
  }
}
