import { access, constants, readFile } from 'node:fs/promises';
import { pollUntil } from '../../client/poll.ts';
import { isUnderWay } from '../../client/result.ts';
import { checkUpload } from '../../client/submit.ts';
import type { MooreClient } from '../../client/types.ts';
import { NIGHTLY } from '../../functions/deployment.ts';
import { mapConcurrently } from '../../functions/runtime/concurrency.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { openObject } from '../../functions/store/download.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { EXIT, UsageError } from '../exit.ts';
import { type FoundFile, findFiles } from '../job-files.ts';
import { progress } from '../progress.ts';
import type { Connection, StackOptions } from './connect.ts';
import { chunksOf } from './files.ts';
import { printJson, printLine, printStatuses } from './print.ts';
import { CONCURRENCY } from './status.ts';

export interface SubmitOptions extends StackOptions {
  readonly to?: string;
  readonly replaceSettings?: boolean;
  readonly correlationId?: string;
  readonly wait?: boolean;
  readonly timeout: number;
}

export async function submit(
  connection: Connection,
  paths: readonly string[],
  options: SubmitOptions,
): Promise<number> {
  const { client } = connection;
  const folder = folderPrefix(options.to);
  const found = findFiles(paths);
  const inFolder = (file: FoundFile): FoundFile => ({ ...file, key: folder + file.key });
  const jobs = found.jobs.map(inFolder);
  const allSettings = found.settings.map(inFolder);
  for (const file of [...allSettings, ...jobs]) await checkUploadable(connection, file, options);
  const settings = await settingsToUpload(connection, allSettings, options);

  // Settings go first, so that no job file is solved without them.
  await uploadAll(client, settings);
  await uploadAll(client, jobs, options.correlationId);
  const keys = jobs.map(({ key }) => key);
  if (options.wait) return printStatuses(await awaitAnswers(client, keys, options.timeout), options.json);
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

async function checkUploadable(
  { config }: Store,
  { key, path, rawPath }: FoundFile,
  options: SubmitOptions,
): Promise<void> {
  checkUpload(config, key, options);
  await access(rawPath ?? path, constants.R_OK).catch(() => {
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
    const bytes = await readFile(file.rawPath ?? path);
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

async function uploadAll(client: MooreClient, files: readonly FoundFile[], correlationId?: string): Promise<void> {
  const bar = progress(files.length);
  try {
    await mapConcurrently(files, CONCURRENCY, async (file) => {
      await client.submit(file.key, chunksOf(file), { correlationId });
      bar.advance(file.key);
    });
  } finally {
    bar.finish();
  }
}

/** Waits until each file is answered or has failed. Files that wait for the nightly run are only looked at once. */
export async function awaitAnswers(
  client: MooreClient,
  keys: readonly string[],
  timeout: number,
): Promise<FileStatus[]> {
  const latest = new Map<string, FileStatus>();
  const bar = progress(keys.length);
  let waiting = keys;
  const look = async (): Promise<void> => {
    const unanswered: string[] = [];
    await mapConcurrently(waiting, CONCURRENCY, async (key) => {
      const status = await client.status(key);
      latest.set(key, status);
      if (isUnderWay(status) && !key.startsWith(NIGHTLY.folder)) unanswered.push(key);
      else bar.advance(key);
    });
    waiting = unanswered;
  };
  await pollUntil(look, () => waiting.length === 0, timeout).finally(bar.finish);
  if (waiting.length > 0)
    printLine(`Stopped waiting after ${timeout} s. Solving goes on: see moore status.`, process.stderr);
  return keys.map((key) => latest.get(key) as FileStatus);
}
