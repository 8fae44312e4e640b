import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { submit } from '../../client/submit.ts';
import { NIGHTLY } from '../../functions/deployment.ts';
import { sendMessages } from '../../functions/queue/send.ts';
import type { QueuedStore } from '../../functions/runtime/config.ts';
import { isJobFileKey, SETTINGS_FILE, settingsKeysFor } from '../../shared/model/keys.ts';
import { UsageError } from '../exit.ts';
import { type FoundFile, findFiles } from '../job-files.ts';
import { chunksOf } from '../stack/files.ts';
import { printProblem } from './print.ts';

const LOOK_EVERY_MS = 250;
/** A file counts as whole once this many looks in a row have found it the same. */
const STILL_LOOKS = 4;
/** What browsers and editors call a file that they have not finished. */
const UNFINISHED = /(?:\.(?:tmp|part|partial|crdownload|download|swp)|~)$/i;

interface Sighting {
  readonly file: FoundFile;
  /** Absent once the file is gone. */
  readonly stamp?: string;
  looks: number;
  isSent: boolean;
}

/** Keeps the jobs bucket in step with a folder. It looks rather than listens, which also works on network shares. */
export class FolderWatch {
  private readonly store: QueuedStore;
  private readonly folder: string;
  private readonly out: string | undefined;
  private readonly sightings = new Map<string, Sighting>();

  constructor(store: QueuedStore, folder: string, out: string | undefined) {
    this.store = store;
    this.folder = folder;
    this.out = out;
  }

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.look().catch((error) => signal.aborted || printProblem(this.folder, error));
      await sleep(LOOK_EVERY_MS);
    }
  }

  /** Sends what has come to rest since the last look: settings first, so that no job file is solved without them. */
  async look(): Promise<void> {
    this.notice();
    const unsent = [...this.sightings.values()].filter(({ isSent }) => !isSent);
    const [settings, jobs] = [false, true].map((isJob) =>
      unsent.filter(({ file }) => isJobFileKey(file.key) === isJob),
    );
    for (const sighting of settings.filter(isStill)) {
      if (await this.send(sighting)) await this.solveAgainUnder(sighting.file.key);
    }
    const awaitsSettings = (key: string): boolean =>
      settingsKeysFor(key).some((one) => this.sightings.get(one)?.isSent === false);
    for (const sighting of jobs.filter(isStill)) if (!awaitsSettings(sighting.file.key)) await this.send(sighting);
  }

  private notice(): void {
    const files = new Map([...this.sightings].map(([key, { file }]) => [key, file]));
    for (const file of this.list()) if (!UNFINISHED.test(file.key)) files.set(file.key, file);
    for (const [key, file] of files) {
      const stamp = stampOf(file);
      const known = this.sightings.get(key);
      if (known && known.stamp === stamp) known.looks++;
      else this.sightings.set(key, { file, stamp, looks: 1, isSent: false });
    }
  }

  private list(): FoundFile[] {
    try {
      const { jobs, settings } = findFiles([this.folder], this.out);
      return [...settings, ...jobs];
    } catch (error) {
      // It has no job files yet, or is gone for now.
      if (error instanceof UsageError) return [];
      throw error;
    }
  }

  /** A file that cannot be read is reported once, and tried again when it next changes. */
  private async send(sighting: Sighting): Promise<boolean> {
    const { s3, config } = this.store;
    const { key } = sighting.file;
    sighting.isSent = true;
    try {
      if (sighting.stamp !== undefined) await submit(this.store, key, chunksOf(sighting.file));
      else {
        this.sightings.delete(key);
        await s3.send(new DeleteObjectCommand({ Bucket: config.jobsBucket, Key: key }));
      }
      return true;
    } catch (error) {
      printProblem(key, error);
      return false;
    }
  }

  /** In a deployment this waits for the night. Someone who has just saved the settings wants to see their effect. */
  private solveAgainUnder(settingsKey: string): Promise<void> {
    const folder = settingsKey.slice(0, -SETTINGS_FILE.length);
    const keys = [...this.sightings].flatMap(([key, { isSent }]) => (isSent && key.startsWith(folder) ? [key] : []));
    const messages = keys.filter((key) => isJobFileKey(key) && !key.startsWith(NIGHTLY.folder)).map((key) => ({ key }));
    return sendMessages(this.store.sqs, this.store.config.lightQueueUrl, messages);
  }
}

function isStill({ looks }: Sighting): boolean {
  return looks >= STILL_LOOKS;
}

function stampOf({ path, rawPath }: FoundFile): string | undefined {
  try {
    const { size, mtimeMs, ctimeMs } = statSync(rawPath ?? path);
    return `${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return undefined;
  }
}
