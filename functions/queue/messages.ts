import { setTimeout as sleep } from 'node:timers/promises';
import { SendMessageBatchCommand, type SQSClient } from '@aws-sdk/client-sqs';
import type { S3EventRecord } from 'aws-lambda';
import { isJobFileKey } from '../../shared/model/keys.ts';
import { escapeMatches } from '../../shared/model/text.ts';
import { NIGHTLY, type SolveMessage } from '../deployment.ts';
import { groupsOf, mapConcurrently } from '../runtime/concurrency.ts';
import type { StoreConfig } from '../runtime/config.ts';
import { decodeKey } from '../store/s3.ts';

const BATCH_ENTRIES = 10;
const CONCURRENT_BATCHES = 10;
const SEND_ATTEMPTS = 4;

/** The files that a queue message asks to have solved now. Throws if it is neither ours nor S3's. */
export function parseMessage(body: string, config: StoreConfig): SolveMessage[] {
  const message = parseObject(body);
  if (message.Event === 's3:TestEvent') return [];
  if (Array.isArray(message.Records)) return message.Records.flatMap((record) => parseNotification(record, config));
  if (typeof message.key !== 'string') throw new Error('The message is neither an S3 notification nor {"key": ...}.');
  const lane = message.lane === 'heavy' ? 'heavy' : undefined;
  return isJobFileKey(message.key)
    ? [{ key: message.key, redriven: message.redriven === true || undefined, lane }]
    : [];
}

/** Empty for anything but a JSON object. A syntax error would quote the text, which must stay out of logs. */
export function parseObject(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

function parseNotification(record: S3EventRecord, { jobsBucket, jobsPrefix }: StoreConfig): SolveMessage[] {
  if (!/^2\./.test(record.eventVersion)) throw new Error(`S3 event version ${record.eventVersion} is not supported.`);
  const fullKey = decodeKey(record.s3.object.key);
  const key = fullKey.slice(jobsPrefix.length);
  const isUpload = record.eventName.includes('ObjectCreated:');
  const isOurs = record.s3.bucket.name === jobsBucket && fullKey.startsWith(jobsPrefix);
  return isUpload && isOurs && isJobFileKey(key) && !key.startsWith(NIGHTLY.folder) ? [{ key }] : [];
}

/** Sends every message or throws. */
export async function sendMessages(sqs: SQSClient, queueUrl: string, messages: readonly SolveMessage[]): Promise<void> {
  await mapConcurrently([...groupsOf(messages, BATCH_ENTRIES)], CONCURRENT_BATCHES, async (batch) => {
    let entries = batch.map((message, index) => ({ Id: `${index}`, MessageBody: asciiJson(message) }));
    for (let attempt = 1; ; attempt++) {
      // A batch can fail in part under a status of 200, which the SDK does not retry.
      const { Failed = [] } = await sqs.send(new SendMessageBatchCommand({ QueueUrl: queueUrl, Entries: entries }));
      if (Failed.length === 0) return;
      if (attempt === SEND_ATTEMPTS) throw new Error(`SQS refused ${Failed.length} messages: ${Failed[0].Code}.`);
      entries = entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
      await sleep(25 * 2 ** attempt);
    }
  });
}

/** SQS refuses some characters that a key may hold. */
export function asciiJson(value: unknown): string {
  return escapeMatches(JSON.stringify(value), /[^ -~]/g);
}
