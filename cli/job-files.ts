import { isUtf8 } from 'node:buffer';
import { accessSync, constants, existsSync, lstatSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { isJobFileKey, SETTINGS_FILE } from '../shared/model/keys.ts';
import { UsageError } from './exit.ts';

export interface FoundFile {
  readonly key: string;
  readonly path: string;
  /** What to open instead of `path`, if a name is not UTF-8. */
  readonly rawPath?: Buffer;
  /** The folder that the key is relative to, where the search for settings ends. */
  readonly root: string;
}

/** In place of a path. Only `solve` reads it. */
export const STANDARD_INPUT = '-';

export interface FoundFiles {
  readonly jobs: FoundFile[];
  readonly settings: FoundFile[];
}

/** The job and settings files that the paths name or hold, leaving out earlier results. */
export function findFiles(paths: readonly string[], outDir?: string): FoundFiles {
  const out = outDir !== undefined && existsSync(outDir) ? realpathSync.native(outDir) : undefined;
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
  if (path === STANDARD_INPUT) throw new UsageError('Only `moore solve -`, with no other path, reads standard input.');
  const root = dirname(path);
  const named: FoundFile = { key: basename(path), path, root };
  const file = lstatSync(path, { throwIfNoEntry: false }) ? named : withLegacyName(named);
  if (file === undefined) throw new UsageError(`${path} does not exist. Check the path.`);
  if (kindOf(file.rawPath ?? path) === 'folder') {
    if (realpathSync.native(file.rawPath ?? path) === out) {
      throw new UsageError(`${path} is also --out. Choose another folder for results, such as --out out.`);
    }
    return [...walk(path, file.rawPath ?? Buffer.from(path), '', out === undefined ? [] : [out])];
  }
  if (out !== undefined && realpathSync.native(root) === out) {
    throw new UsageError(
      `The result of ${path} is a folder of the same name, so it cannot go beside it. Use --out out, say.`,
    );
  }
  const settings = join(root, SETTINGS_FILE);
  return existsSync(settings) ? [file, { key: SETTINGS_FILE, path: settings, root }] : [file];
}

/** Node has replaced the bytes of an argument that is not UTF-8, so its file is found by the same loss. */
function withLegacyName({ key, path, root }: FoundFile): FoundFile | undefined {
  if (!key.includes('\ufffd') || !existsSync(root)) return undefined;
  const names = readdirSync(root, 'buffer').filter((name) => name.toString() === key);
  if (names.length > 1)
    throw new UsageError(`Several files have a name like ${path}, which is not UTF-8. Name their folder.`);
  return names.map((name) => ({ key: nameOf(name), path, root, rawPath: below(Buffer.from(root), name) }))[0];
}

/**
 * `closed` holds the results folder and the folders above this one, to which a link may lead back. What cannot be
 * listed or followed counts as a file, so that it fails by itself when it is read.
 */
function* walk(root: string, folder: Buffer, prefix: string, closed: readonly string[]): Generator<FoundFile> {
  const real = realpathSync.native(folder);
  if (closed.includes(real)) return;
  const entries = readdirSync(folder, { encoding: 'buffer', withFileTypes: true })
    .map((entry) => ({ entry, name: nameOf(entry.name) }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const isLegacy = !isUtf8(folder);
  for (const { entry, name } of entries) {
    if (name.startsWith('.')) continue;
    const rawPath = below(folder, entry.name);
    const kind = entry.isFile() ? 'file' : kindOf(rawPath);
    const key = prefix + name;
    if (kind === 'folder') yield* walk(root, rawPath, `${key}/`, [...closed, real]);
    else if (kind === 'file')
      yield { key, path: join(root, key), root, ...((isLegacy || !isUtf8(entry.name)) && { rawPath }) };
  }
}

function kindOf(path: string | Buffer): 'folder' | 'file' | 'device' {
  try {
    const entry = statSync(path);
    if (!entry.isDirectory()) return entry.isFile() ? 'file' : 'device';
    accessSync(path, constants.R_OK | constants.X_OK);
    return 'folder';
  } catch {
    return 'file';
  }
}

function nameOf(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function below(folder: Buffer, name: Buffer): Buffer {
  return Buffer.concat([folder, Buffer.from(sep), name]);
}
