import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { EventBridgeClient, PutEventsCommand } from '@aws-sdk/client-eventbridge';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  S3Client,
} from '@aws-sdk/client-s3';
import { PublishBatchCommand, SNSClient } from '@aws-sdk/client-sns';
import { ChangeMessageVisibilityCommand, SendMessageBatchCommand, SQSClient } from '@aws-sdk/client-sqs';
import { mockClient } from 'aws-sdk-client-mock';
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { lambdaContext } from '../../cli/embedded/context.ts';
import { deadLetterHandler } from '../../functions/dead-letter/record.ts';
import { busSender } from '../../functions/events/bus.ts';
import { sendMessages } from '../../functions/queue/send.ts';
import { solveHandler } from '../../functions/solve/batch.ts';
import { deadLetterKey } from '../../functions/store/layout.ts';
import { WORKED_EXAMPLE } from './support.ts';

const KEY = 'plant a/café+1.csv';
const SUMMARY = `${KEY}/summary.json`;
const [s3, sqs, sns] = [S3Client, SQSClient, SNSClient].map((client) => mockClient(client));
afterAll(() => {
  for (const client of [s3, sqs, sns]) client.restore();
});
const telemetry = { info: vi.fn(), error: vi.fn(), measure: vi.fn(), begin: vi.fn(), end: vi.fn() };
const pipeline = {
  s3: new S3Client(),
  sqs: new SQSClient(),
  sns: new SNSClient(),
  telemetry,
  config: {
    jobsBucket: 'jobs',
    jobsPrefix: '',
    resultsBucket: 'results',
    resultsPrefix: '',
    lightQueueUrl: 'light',
    heavyQueueUrl: 'heavy',
    topicArn: 'topic',
  },
};

const sample = (name) => JSON.parse(readFileSync(new URL(`../../events/sqs-${name}.json`, import.meta.url), 'utf8'));
const failure = (name, httpStatusCode) => Object.assign(new Error(name), { name, $metadata: { httpStatusCode } });
const inputs = (mock, command) => mock.commandCalls(command).map(({ args }) => args[0].input);
const commits = () => inputs(s3, PutObjectCommand).filter(({ Key }) => Key.endsWith('summary.json'));
const forwarded = () =>
  inputs(sqs, SendMessageBatchCommand).map(({ QueueUrl, Entries }) => [QueueUrl, JSON.parse(Entries[0].MessageBody)]);

function stored(Key, text, fields = {}) {
  s3.on(GetObjectCommand, { Key }).callsFake(() => ({
    Body: Readable.from([Buffer.from(text)]),
    ContentLength: Buffer.byteLength(text),
    ETag: '"one"',
    LastModified: new Date(0),
    ...fields,
  }));
}

async function failuresOf(event, lane = 'light', context = lambdaContext(lane)) {
  const { batchItemFailures } = await solveHandler(pipeline, lane)(event, context);
  return batchItemFailures.map(({ itemIdentifier }) =>
    event.Records.findIndex(({ messageId }) => messageId === itemIdentifier),
  );
}

beforeEach(() => {
  vi.clearAllMocks();
  for (const mock of [s3, sqs, sns]) mock.reset().resolves({});
  s3.on(GetObjectCommand).rejects(failure('NoSuchKey', 404));
  stored(KEY, WORKED_EXAMPLE);
});

test('decodes the key, writes the files, commits last and then publishes', async () => {
  expect(await failuresOf(sample('upload'))).toEqual([]);

  const puts = inputs(s3, PutObjectCommand);
  const commit = puts.pop();
  const summary = JSON.parse(commit.Body);
  expect(commit).toMatchObject({ Bucket: 'results', Key: SUMMARY, IfNoneMatch: '*' });
  expect(summary).toMatchObject({ lateJobs: 1, totalProcessingTime: { onTime: 9 }, run: { revision: 1 } });
  expect(puts.map(({ Key }) => Key).sort()).toEqual(
    Object.values(summary.files)
      .map((path) => `${KEY}/${path}`)
      .sort(),
  );
  expect(sns.call(0).calledAfter(s3.calls().at(-1))).toBe(true);
  expect(telemetry.info).toHaveBeenCalledWith('Answered', { key: KEY, runId: summary.run.id, status: 'optimal' });
});

test('a new file costs eight calls, and one for each folder searched for settings', async () => {
  await failuresOf(sample('upload'));
  expect([s3, sns, sqs].map((mock) => mock.calls().length)).toEqual([7 + 2, 1, 0]);
});

test('skips test events, folders, settings and nightly files without a call', async () => {
  expect(await failuresOf(sample('skipped'))).toEqual([]);
  expect(s3.calls()).toEqual([]);
});

test('takes the keys of its own messages as they are, and clears a redriven file’s record', async () => {
  for (const key of ['nightly/orders.csv', 'plant a/100%.csv']) stored(key, WORKED_EXAMPLE);
  expect(await failuresOf(sample('sweep'))).toEqual([]);
  expect(commits()).toHaveLength(2);
  expect(inputs(s3, DeleteObjectCommand)).toEqual([{ Bucket: 'results', Key: deadLetterKey('', 'plant a/100%.csv') }]);
});

test('a bad file is an answer, and its contents stay out of the log', async () => {
  stored(KEY, 'id,p,d\na,secret,1\n');
  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(JSON.parse(commits()[0].Body).status).toBe('invalid');
  expect(JSON.stringify([telemetry.info.mock.calls, telemetry.error.mock.calls])).not.toContain('secret');
});

test('a fault fails only its own message, which comes back early', async () => {
  s3.on(GetObjectCommand, { Key: 'nightly/orders.csv' }).rejects(failure('AccessDenied', 403));
  stored('plant a/100%.csv', WORKED_EXAMPLE);
  expect(await failuresOf(sample('sweep'))).toEqual([0]);
  expect(inputs(sqs, ChangeMessageVisibilityCommand)).toEqual([
    { QueueUrl: 'light', ReceiptHandle: 'receipt-1', VisibilityTimeout: 30 },
  ]);
  expect(telemetry.measure).toHaveBeenCalledWith('systemFaults', 1);
});

test.each(['not JSON', 'null', '{"Records":[{"eventVersion":"3.0"}]}'])('the message %s fails alone', async (body) => {
  const event = sample('skipped');
  event.Records[1].body = body;
  expect(await failuresOf(event)).toEqual([1]);
});

test('a download that is cut short is not solved', async () => {
  stored(KEY, '', { ContentLength: 100 });
  expect(await failuresOf(sample('upload'))).toEqual([0]);
  expect(inputs(s3, PutObjectCommand)).toEqual([]);
});

test('a file deleted before it is read needs no answer', async () => {
  s3.on(GetObjectCommand, { Key: KEY }).rejects(failure('NoSuchKey', 404));
  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(inputs(s3, PutObjectCommand)).toEqual([]);
});

test('a failed write commits nothing', async () => {
  s3.on(PutObjectCommand, { ContentType: 'text/html; charset=utf-8' }).rejects(failure('SlowDown', 503));
  expect(await failuresOf(sample('upload'))).toEqual([0]);
  expect(commits()).toEqual([]);
});

test('a crash between commit and publish is made good without a second result', async () => {
  sns.on(PublishBatchCommand).rejectsOnce(failure('InternalError', 500)).resolves({});
  expect(await failuresOf(sample('upload'))).toEqual([0]);
  stored(SUMMARY, commits()[0].Body);
  expect(await failuresOf(sample('upload'))).toEqual([]);
  const [first, second] = inputs(sns, PublishBatchCommand);
  expect(second).toEqual(first);
  expect(commits()).toHaveLength(1);
});

test.each([412, 409, 404])('a commit that gets %i reads the summary again and rests on that', async (status) => {
  const rival = JSON.stringify({ source: { key: KEY }, run: { id: '7-aaaaaaaaaaaa', revision: 7, input: 'other' } });
  s3.on(PutObjectCommand, { IfNoneMatch: '*' }).callsFake(() => {
    stored(SUMMARY, rival, { ETag: '"rival"' });
    throw failure('Lost', status);
  });
  const paths = [
    '7-aaaaaaaaaaaa/report.html',
    '9-bbbbbbbbbbbb/report.html',
    '1-cccccccccccc/summary.json',
    'notes.csv/runs/1-dddddddddddd/report.html',
  ];
  s3.on(ListObjectsV2Command).resolves({ Contents: paths.map((path) => ({ Key: `${KEY}/runs/${path}` })) });

  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(commits()[1].IfMatch).toBe('"rival"');
  expect(JSON.parse(commits()[1].Body).run.revision).toBe(8);
  // Neither a later run nor the results of job files nested under this key.
  expect(inputs(s3, DeleteObjectCommand).map(({ Key }) => Key)).toEqual([`${KEY}/runs/${paths[0]}`]);
});

test('a commit that takes effect and then fails is answered and counted', async () => {
  s3.on(PutObjectCommand, { IfNoneMatch: '*' }).callsFake(({ Body }) => {
    stored(SUMMARY, Body);
    throw failure('InternalError', 500);
  });
  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(telemetry.measure).toHaveBeenCalledWith('filesSolved', 1);
});

test('with only the schedule among the outputs, a file makes two writes', async () => {
  stored('_settings.json', '{"outputs":["schedule"]}');
  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(inputs(s3, PutObjectCommand).map(({ Key }) => Key.split('/').at(-1))).toEqual([
    'schedule.csv',
    'summary.json',
  ]);
});

test('a big file goes to the heavy lane unread', async () => {
  stored(KEY, '', { ContentLength: 9 * 2 ** 20 });
  expect(await failuresOf(sample('upload'))).toEqual([]);
  expect(forwarded()).toEqual([['heavy', { key: KEY, lane: 'heavy' }]]);
});

test('a file that may be killing its invocation goes to the heavy lane untouched', async () => {
  const event = sample('upload');
  event.Records[0].attributes.ApproximateReceiveCount = '3';
  expect(await failuresOf(event)).toEqual([]);
  expect(forwarded()).toEqual([['heavy', { key: KEY, lane: 'heavy' }]]);
  expect(s3.calls()).toEqual([]);
});

test.each([KEY, '_settings.json'])('an oversized %s gets an answer', async (key) => {
  stored(key, '', { ContentLength: 2 ** 32 });
  expect(await failuresOf(sample('upload'), 'heavy')).toEqual([]);
  expect(JSON.parse(commits()[0].Body)).toMatchObject({ status: 'invalid', errors: [{ code: 'too_large' }] });
});

test('hands back what it has no time for', async () => {
  const context = { ...lambdaContext('light'), getRemainingTimeInMillis: () => 9000 };
  expect(await failuresOf(sample('upload'), 'light', context)).toEqual([0]);
  expect(inputs(sqs, ChangeMessageVisibilityCommand)[0].VisibilityTimeout).toBe(0);
  expect(telemetry.measure.mock.calls).toEqual([['handedBack', 1]]);
});

test('sends again only the entries of a batch that failed, and then gives up', async () => {
  sqs.on(SendMessageBatchCommand).resolves({ Failed: [{ Id: '1', Code: 'InternalError' }] });
  await expect(sendMessages(pipeline.sqs, 'light', [{ key: 'a' }, { key: 'b' }])).rejects.toThrow('InternalError');
  expect(inputs(sqs, SendMessageBatchCommand).map(({ Entries }) => Entries.length)).toEqual([2, 1, 1, 1]);
});

test('a second fault replaces the message by a delayed copy, or fails it if that cannot be sent', async () => {
  const event = sample('upload');
  event.Records[0].attributes.ApproximateReceiveCount = '2';
  sns.on(PublishBatchCommand).rejects(failure('InternalError', 500));
  expect(await failuresOf(event)).toEqual([]);
  expect(forwarded()).toEqual([['light', { key: KEY, failedTries: 2 }]]);
  expect(inputs(sqs, SendMessageBatchCommand)[0].Entries[0].DelaySeconds).toBe(60);
  sqs.on(SendMessageBatchCommand).rejects(failure('InternalError', 500));
  expect(await failuresOf(event)).toEqual([0]);
});

test("a batch's events share a call, and one that SNS refuses is a fault", async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  for (const key of ['nightly/orders.csv', 'plant a/100%.csv']) stored(key, WORKED_EXAMPLE);
  sns.on(PublishBatchCommand).resolves({ Failed: [{ Id: '1', Code: 'InternalError' }] });
  expect(await failuresOf(sample('sweep'))).toEqual([0, 1]);
  expect(inputs(sns, PublishBatchCommand).map((input) => input.PublishBatchRequestEntries.length)).toEqual([2]);
});

test('an event does not wait for a slow file', async () => {
  const { promise: published, resolve } = Promise.withResolvers();
  sns.on(PublishBatchCommand).callsFake(() => resolve() ?? {});
  stored('nightly/orders.csv', WORKED_EXAMPLE);
  s3.on(GetObjectCommand, { Key: 'plant a/100%.csv' }).callsFake(() =>
    published.then(() => Promise.reject(failure('NoSuchKey', 404))),
  );
  expect(await failuresOf(sample('sweep'))).toEqual([]);
});

test('an event also goes to the bus, whose refusal is a fault', async () => {
  const bus = mockClient(EventBridgeClient);
  bus
    .on(PutEventsCommand)
    .resolvesOnce({ FailedEntryCount: 1, Entries: [{ ErrorCode: 'InternalFailure' }] })
    .resolves({});
  const handler = solveHandler({ ...pipeline, sendToBus: busSender('arn:bus', {}) }, 'light');
  const failures = async () => (await handler(sample('upload'), lambdaContext('light'))).batchItemFailures.length;
  expect([await failures(), await failures()]).toEqual([1, 0]);
  const [entry] = inputs(bus, PutEventsCommand)[1].Entries;
  expect(entry).toMatchObject({ EventBusName: 'arn:bus', Source: 'moore-scheduler', DetailType: 'result' });
  expect(JSON.parse(entry.Detail)).toEqual(
    JSON.parse(inputs(sns, PublishBatchCommand)[1].PublishBatchRequestEntries[0].Message),
  );
});

test('a dead letter stays in its queue until it is recorded', async () => {
  s3.on(PutObjectCommand).rejectsOnce(failure('SlowDown', 503)).resolves({});
  const invoke = () => deadLetterHandler(pipeline)(sample('dead-letter'), lambdaContext('deadLetter'));
  expect((await invoke()).batchItemFailures).toHaveLength(1);
  expect((await invoke()).batchItemFailures).toEqual([]);
  expect(JSON.parse(inputs(s3, PutObjectCommand)[1].Body)).toMatchObject({ key: 'plant a/big.csv', lane: 'heavy' });
});
