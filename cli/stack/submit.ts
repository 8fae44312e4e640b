import { createReadStream } from 'node:fs';
import { access, constants, readFile } from 'node:fs/promises';
import { NIGHTLY } from '../../functions/deployment.ts';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { MAX_KEY_BYTES } from '../../functions/store/layout.ts';
import { openObject, putChunks } from '../../functions/store/s3.ts';
import { type FileStatus, fileStatus } from '../../functions/store/status.ts';
import { EXIT, UsageError } from '../exit.ts';
import { type FoundFile, findFiles } from '../job-files.ts';
import { progress } from '../progress.ts';
import type { StackOptions } from './connect.ts';
import { pollUntil } from './poll.ts';
import { printJson, printLine, printStatuses } from './print.ts';
import { CONCURRENCY } from './status.ts';

export interface SubmitOptions extends StackOptions {
  readonly to?: string;
  readonly replaceSettings?: boolean;
  readonly wait?: boolean;
  readonly timeout: number;
}

export async function submit(store: Store, paths: readonly string[], options: SubmitOptions): Promise<number> {
  const folder = folderPrefix(options.to);
  const found = findFiles(paths);
  const inFolder = (file: FoundFile): FoundFile => ({ ...file, key: folder + file.key });
  const jobs = found.jobs.map(inFolder);
  const allSettings = found.settings.map(inFolder);
  for (const file of [...allSettings, ...jobs]) await checkUploadable(store, file);
  const settings = await settingsToUpload(store, allSettings, options);

  // Settings go first, so that no job file is solved without them.
  await uploadAll(store, settings);
  await uploadAll(store, jobs);
  const keys = jobs.map(({ key }) => key);
  if (options.wait) return printStatuses(await awaitAnswers(store, keys, options.timeout), options.json);
  for (const key of keys) {
    if (options.json) printJson({ key, state: 'submitted' });
    else printLine(`Submitted ${key}${key.startsWith(NIGHTLY.folder) ? ' for the nightly run' : ''}`);
  }
  return EXIT.ok;
}

function folderPrefix(to = ''): string {
  const parts = to.split('/').filter((part) => part !== '' && part !== '.');
  if (to.includes('://') || parts.some((part) => part.startsWith('.'))) {
    throw new UsageError(`--to ${to} is not a visible folder of the jobs bucket. Write it like plant-a/week-1.`);
  }
  return parts.map((part) => `${part}/`).join('');
}

async function checkUploadable({ config }: Store, { key, path }: FoundFile): Promise<void> {
  if (Buffer.byteLength(config.jobsPrefix + key) > MAX_KEY_BYTES) {
    throw new UsageError(`The key for ${path} would pass S3's ${MAX_KEY_BYTES} bytes. Shorten its path or --to.`);
  }
  await access(path, constants.R_OK).catch(() => {
    throw new UsageError(`${path} cannot be read, so nothing was uploaded. Check its permissions, or remove it.`);
  });
}

/** A folder's settings also govern other people's files in it, so they are never replaced unasked. */
async function settingsToUpload(
  { s3, config }: Store,
  files: readonly FoundFile[],
  { replaceSettings }: SubmitOptions,
): Promise<FoundFile[]> {
  const seen = new Map<string, { path: string; bytes: Buffer }>();
  const changed: FoundFile[] = [];
  for (const file of files) {
    const { key, path } = file;
    const bytes = await readFile(path);
    const other = seen.get(key);
    if (other?.bytes.equals(bytes)) continue;
    if (other) throw new UsageError(`${other.path} and ${path} would both be ${key}. Submit each with its own --to.`);
    seen.set(key, { path, bytes });

    const location = { Bucket: config.jobsBucket, Key: config.jobsPrefix + key };
    const stored = replaceSettings ? undefined : await (await openObject(s3, location))?.read();
    if (stored && bytes.equals(stored)) continue;
    if (stored) {
      throw new UsageError(
        `The bucket's ${key} differs from ${path}, so nothing was uploaded. ` +
          'Pass --replace-settings to change it for every file in that folder, or choose another folder with --to.',
      );
    }
    changed.push(file);
  }
  return changed;
}

async function uploadAll({ s3, config }: Store, files: readonly FoundFile[]): Promise<void> {
  const bar = progress(files.length);
  try {
    await mapConcurrently(files, CONCURRENCY, async ({ key, path }) => {
      await putChunks(s3, { Bucket: config.jobsBucket, Key: config.jobsPrefix + key }, createReadStream(path));
      bar.advance(key);
    });
  } finally {
    bar.finish();
  }
}

/** Waits until each file is answered or has failed. Files that wait for the nightly run are only looked at once. */
export async function awaitAnswers(store: Store, keys: readonly string[], timeout: number): Promise<FileStatus[]> {
  const latest = new Map<string, FileStatus>();
  const bar = progress(keys.length);
  let waiting = keys;
  const inTime = await pollUntil(async () => {
    const unanswered: string[] = [];
    await mapConcurrently(waiting, CONCURRENCY, async (key) => {
      const status = await fileStatus(store, key);
      latest.set(key, status);
      if (isUnderWay(status)) unanswered.push(key);
      else bar.advance(key);
    });
    waiting = unanswered;
    return waiting.length === 0;
  }, timeout).finally(bar.finish);
  if (!inTime) printLine(`Stopped waiting after ${timeout} s. Solving goes on: see moore status.`, process.stderr);
  return keys.map((key) => latest.get(key) as FileStatus);
}

function isUnderWay({ key, state }: FileStatus): boolean {
  return (state === 'pending' || state === 'stale') && !key.startsWith(NIGHTLY.folder);
}
