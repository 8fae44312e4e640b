import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand, GetObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateTopicCommand, SNSClient } from '@aws-sdk/client-sns';
import { buildApp } from 'fauxqs';
import { summaryKey } from '../functions/store/layout.ts';
import { putChunks } from '../functions/store/s3.ts';
import { CREDENTIALS, handlerEnvironment, REGION } from './handler-environment.ts';
import { runNode, type Sample } from './measure.ts';

const KEY = 'jobs.csv';

/** The emulator stays in this process, so that the peak memory is the handler's alone. */
export async function runHeavyHandler(file: string): Promise<Sample> {
  const emulator = buildApp({ logger: false });
  const endpoint = await emulator.listen({ port: 0, host: '127.0.0.1' });
  const options = { endpoint, region: REGION, credentials: { ...CREDENTIALS } };
  const s3 = new S3Client({ ...options, forcePathStyle: true });
  const sns = new SNSClient(options);
  try {
    for (const Bucket of ['jobs', 'results']) await s3.send(new CreateBucketCommand({ Bucket }));
    await putChunks(s3, { Bucket: 'jobs', Key: KEY }, createReadStream(file, { highWaterMark: 2 ** 20 }));
    const { TopicArn } = await sns.send(new CreateTopicCommand({ Name: 'results' }));
    const worker = join(import.meta.dirname, 'workers/heavy-handler.ts');
    const { ms, peakKb } = await runNode([worker, KEY], handlerEnvironment(endpoint, TopicArn));
    const { Body } = await s3.send(new GetObjectCommand({ Bucket: 'results', Key: summaryKey('', KEY) }));
    const { status, errors, lateWeight, onTimeFinish } = JSON.parse(await Body.transformToString());
    if (status !== 'optimal') throw new Error(`The heavy handler answered ${status}: ${JSON.stringify(errors)}`);
    return { ms, peakKb, lateWeight, onTimeFinish, note: "time includes the emulator's" };
  } finally {
    s3.destroy();
    sns.destroy();
    await emulator.close();
  }
}
