import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CreateBucketCommand, GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { CreateTopicCommand, SNSClient } from '@aws-sdk/client-sns';
import { buildApp } from 'fauxqs';
import { summaryKey } from '../../functions/common/layout.ts';
import { ENVIRONMENT } from '../../functions/deployment.ts';
import { runNode, type Sample } from './measure.ts';

const KEY = 'jobs.csv';

/** The emulator stays in this process, so that the peak memory is the handler's alone. */
export async function runHeavyHandler(file: string): Promise<Sample> {
  const emulator = buildApp({ logger: false });
  const endpoint = await emulator.listen({ port: 0, host: '127.0.0.1' });
  const options = { endpoint, region: 'us-east-1', credentials: { accessKeyId: 'test', secretAccessKey: 'test' } };
  const s3 = new S3Client({ ...options, forcePathStyle: true });
  const sns = new SNSClient(options);
  try {
    for (const Bucket of ['jobs', 'results']) await s3.send(new CreateBucketCommand({ Bucket }));
    await s3.send(new PutObjectCommand({ Bucket: 'jobs', Key: KEY, Body: readFileSync(file) }));
    const { TopicArn } = await sns.send(new CreateTopicCommand({ Name: 'results' }));
    const { ms, peakKb } = await runNode([join(import.meta.dirname, 'workers/heavy-handler.ts'), KEY], {
      AWS_ENDPOINT_URL: endpoint,
      AWS_REGION: options.region,
      AWS_ACCESS_KEY_ID: options.credentials.accessKeyId,
      AWS_SECRET_ACCESS_KEY: options.credentials.secretAccessKey,
      AWS_EC2_METADATA_DISABLED: 'true',
      [ENVIRONMENT.jobsBucket]: 'jobs',
      [ENVIRONMENT.resultsBucket]: 'results',
      [ENVIRONMENT.lightQueueUrl]: `${endpoint}/000000000000/light`,
      [ENVIRONMENT.heavyQueueUrl]: `${endpoint}/000000000000/heavy`,
      [ENVIRONMENT.topicArn]: TopicArn,
      [ENVIRONMENT.service]: 'bench',
    });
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
