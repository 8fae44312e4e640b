import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import type { Lane } from '../deployment.ts';
import { mapConcurrently } from '../runtime/concurrency.ts';
import type { QueuedStore, Store } from '../runtime/config.ts';
import { DEAD_LETTERS_FOLDER, deadLetterKey } from '../store/layout.ts';
import { CONCURRENT_REQUESTS, listObjects, openObject } from '../store/s3.ts';
import { parseObject, sendMessages } from './messages.ts';

/** A file that the pipeline gave up on. Unlike a queue message, the record can be looked up and does not expire. */
export interface DeadLetter {
  readonly key: string;
  readonly lane: Lane;
  /** ISO 8601 */
  readonly at: string;
}

const RECORD_NAME = /^[0-9a-f]{64}\.json$/;

export async function recordDeadLetter({ s3, config }: Store, letter: DeadLetter): Promise<void> {
  const Key = deadLetterKey(config.resultsPrefix, letter.key);
  const Body = JSON.stringify(letter);
  await s3.send(new PutObjectCommand({ Bucket: config.resultsBucket, Key, Body, ContentType: 'application/json' }));
}

export async function removeDeadLetter({ s3, config }: Store, key: string): Promise<void> {
  const Key = deadLetterKey(config.resultsPrefix, key);
  await s3.send(new DeleteObjectCommand({ Bucket: config.resultsBucket, Key }));
}

export function findDeadLetter(store: Store, key: string): Promise<DeadLetter | undefined> {
  return readRecord(store, deadLetterKey(store.config.resultsPrefix, key));
}

/** The full keys of the records. */
export async function listDeadLetterRecords({ s3, config }: Store): Promise<string[]> {
  const folder = config.resultsPrefix + DEAD_LETTERS_FOLDER;
  const records: string[] = [];
  for await (const { Key } of listObjects(s3, config.resultsBucket, folder)) {
    if (RECORD_NAME.test(Key.slice(folder.length))) records.push(Key);
  }
  return records;
}

export async function listDeadLetters(store: Store): Promise<DeadLetter[]> {
  const records = await listDeadLetterRecords(store);
  const letters = await mapConcurrently(records, CONCURRENT_REQUESTS, (record) => readRecord(store, record));
  return letters.filter((letter) => letter !== undefined);
}

/** Enqueues every dead-lettered file again, and gives their keys. Each record stays until its file is answered. */
export async function redriveDeadLetters(store: QueuedStore): Promise<string[]> {
  const keys = (await listDeadLetters(store)).map(({ key }) => key).sort();
  const messages = keys.map((key) => ({ key, redriven: true }));
  await sendMessages(store.sqs, store.config.lightQueueUrl, messages);
  return keys;
}

async function readRecord({ s3, config }: Store, Key: string): Promise<DeadLetter | undefined> {
  const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
  const letter: Partial<DeadLetter> | undefined = object && parseObject((await object.read()).toString());
  return typeof letter?.key === 'string' ? (letter as DeadLetter) : undefined;
}
