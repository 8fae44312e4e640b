import type { S3EventRecord } from 'aws-lambda';
import { isJobFileKey } from '../../shared/model/keys.ts';
import { NIGHTLY, type SolveMessage } from '../deployment.ts';
import type { StoreConfig } from '../runtime/config.ts';
import { parseObject } from '../runtime/json.ts';
import { decodeKey } from '../store/s3.ts';

/** The files that a queue message asks to have solved now. Throws if it is neither ours nor S3's. */
export function parseMessage(body: string, config: StoreConfig): SolveMessage[] {
  const message = parseObject(body);
  if (message.Event === 's3:TestEvent') return [];
  if (Array.isArray(message.Records)) return message.Records.flatMap((record) => parseNotification(record, config));
  const { key, redriven, lane, force, replaces, runStartedAt, failedTries } = message;
  if (typeof key !== 'string') throw new Error('The message is neither an S3 notification nor {"key": ...}.');
  if (!isJobFileKey(key)) return [];
  return [
    {
      key,
      redriven: redriven === true || undefined,
      lane: lane === 'heavy' ? 'heavy' : undefined,
      force: force === true || undefined,
      replaces: typeof replaces === 'string' ? replaces : undefined,
      runStartedAt: typeof runStartedAt === 'string' && Date.parse(runStartedAt) > 0 ? runStartedAt : undefined,
      failedTries: typeof failedTries === 'number' && failedTries >= 1 ? Math.floor(failedTries) : undefined,
    },
  ];
}

function parseNotification(record: S3EventRecord, { jobsBucket, jobsPrefix }: StoreConfig): SolveMessage[] {
  if (!/^2\./.test(record.eventVersion)) throw new Error(`S3 event version ${record.eventVersion} is not supported.`);
  const fullKey = decodeKey(record.s3.object.key);
  const key = fullKey.slice(jobsPrefix.length);
  const isUpload = record.eventName.includes('ObjectCreated:');
  const isOurs = record.s3.bucket.name === jobsBucket && fullKey.startsWith(jobsPrefix);
  return isUpload && isOurs && isJobFileKey(key) && !key.startsWith(NIGHTLY.folder) ? [{ key }] : [];
}
