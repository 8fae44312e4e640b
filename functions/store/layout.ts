/**
 * Where things are in the results bucket, below the results prefix.
 *
 * Job keys are arbitrary, so no folder can be reserved. Instead, whatever belongs to a job file ends in
 * `/summary.json` or `/runs/<run id>/<name>`, and nothing else does.
 */

import { createHash, randomUUID } from 'node:crypto';
import { SUMMARY_FILE } from '../../shared/results/file-names.ts';

export const DIGESTS_FOLDER = '_digests/';
export const DEAD_LETTERS_FOLDER = '_dead-letters/';
/** The nightly run's working files. It is hidden, as no job file's folder can be. */
export const WORK_FOLDER = '.nightly/';
export const MAX_KEY_BYTES = 1024;

/** Room for `/runs/<run id>/<name>`. */
const RESULT_SUFFIX_BYTES = 64;

export function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/**
 * The full key of the folder that holds a job file's summary. A key too long to extend gets a folder named by its
 * hash, with a leading dot because no job file's name has one.
 */
export function resultFolder(resultsPrefix: string, key: string): string {
  const fits = Buffer.byteLength(resultsPrefix + key) + RESULT_SUFFIX_BYTES <= MAX_KEY_BYTES;
  return `${resultsPrefix}${fits ? key : `_long-keys/.${sha256(key)}`}/`;
}

export function summaryKey(resultsPrefix: string, key: string): string {
  return resultFolder(resultsPrefix, key) + SUMMARY_FILE;
}

export function newRunId(revision: number): string {
  // A UUID's last group is all random. `randomUUID` buffers its entropy, while `randomBytes` calls OpenSSL each time.
  return `${revision}-${randomUUID().slice(-12)}`;
}

export function deadLetterKey(resultsPrefix: string, key: string): string {
  return `${resultsPrefix}${DEAD_LETTERS_FOLDER}${sha256(key)}.json`;
}

/** Sorts by time, and stays the same when a step is retried. */
export function digestId(executionName: string, startedAt: string): string {
  const stamp = new Date(startedAt).toISOString().slice(0, 19).replaceAll(':', '');
  return `${stamp}Z-${sha256(executionName).slice(0, 6)}`;
}

export function digestKey(resultsPrefix: string, id: string, name: string): string {
  return `${resultsPrefix}${DIGESTS_FOLDER}${id}/${name}`;
}
