import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import type { Store } from '../runtime/config.ts';
import { parseObject } from '../runtime/json.ts';
import { openObject } from './download.ts';
import { DEAD_LETTERS_FOLDER, deadLetterKey } from './layout.ts';
import type { DeadLetter } from './records.ts';
import { listObjects, PAGE_OBJECTS } from './s3.ts';

export type DeadLetterFinder = (key: string) => Promise<DeadLetter | undefined>;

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
  return readDeadLetter(store, deadLetterKey(store.config.resultsPrefix, key));
}

/** Looks up the dead letters of many files. There are usually few, so one listing saves a request for each file. */
export function deadLetterFinder(store: Store): DeadLetterFinder {
  let listing: Promise<Set<string>> | undefined;
  return async (key) => {
    listing ??= listDeadLetterRecords(store).then((records) => new Set(records));
    const records = await listing;
    const mayExist = records.size === PAGE_OBJECTS || records.has(deadLetterKey(store.config.resultsPrefix, key));
    return mayExist ? findDeadLetter(store, key) : undefined;
  };
}

/** The full keys of the next records, up to `PAGE_OBJECTS` of them. */
export async function listDeadLetterRecords({ s3, config }: Store, after?: string): Promise<string[]> {
  const folder = config.resultsPrefix + DEAD_LETTERS_FOLDER;
  const records: string[] = [];
  for await (const { Key } of listObjects(s3, config.resultsBucket, folder, after)) {
    if (RECORD_NAME.test(Key.slice(folder.length))) records.push(Key);
    if (records.length === PAGE_OBJECTS) break;
  }
  return records;
}

export async function readDeadLetter({ s3, config }: Store, Key: string): Promise<DeadLetter | undefined> {
  const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
  const letter: Partial<DeadLetter> | undefined = object && parseObject((await object.read()).toString());
  return typeof letter?.key === 'string' ? (letter as DeadLetter) : undefined;
}
