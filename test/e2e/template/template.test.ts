/** The nearest thing to a deployment that needs no account. The tests share one stack, and run in order. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { DeleteTopicCommand, SubscribeCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, ReceiveMessageCommand, SendMessageCommand } from '@aws-sdk/client-sqs';
import { App, Stack } from 'aws-cdk-lib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as z from 'zod';
import { MooreScheduler } from '../../../infra/index.ts';
import { built } from '../../support/built.ts';
import { withBuiltHandlers } from '../../support/handler-folder.ts';
import { deploy } from './deploy.ts';
import { ACCOUNT, REGION } from './resolve.ts';
import { runDefinition } from './state-machine.ts';

const work = mkdtempSync(join(tmpdir(), 'moore-template-'));
const dist = await built('handlers', 'schemas');

const EXAMPLE = 'id,processing_time,due_date\n1,5,6\n2,4,10\n3,3,13\n4,2,13\n';
let aws: Awaited<ReturnType<typeof deploy>>;
let inbox: string;

const resource = (type, name) => aws.ofType(type).find(({ id }) => id.startsWith(`S${name}`));
const put = (Key, Body) =>
  aws.s3.send(new PutObjectCommand({ Bucket: resource('AWS::S3::Bucket', 'Jobs').Ref, Key, Body }));
const summaryOf = async (key) => JSON.parse(await read(`out/${key}/summary.json`));
const schema = (name) =>
  z.fromJSONSchema(JSON.parse(readFileSync(join(dist, 'schemas', `${name}.schema.json`), 'utf8')));

async function read(Key) {
  const { Body } = await aws.s3.send(new GetObjectCommand({ Bucket: resource('AWS::S3::Bucket', 'Results').Ref, Key }));
  return Body.transformToString();
}

/** `before` may act, or throw, ahead of each step. */
async function runNightly(name, input = {}, before = async (_steps) => {}) {
  const [{ DefinitionString, RoleArn }] = aws.ofType('AWS::StepFunctions::StateMachine');
  const steps = [];
  const invoke = async (functionArn, event) => {
    expect(await aws.allows({ principal: RoleArn, action: 'lambda:InvokeFunction', resource: functionArn })).toBe(true);
    steps.push(event.step);
    await before(steps);
    return aws.functionOf(functionArn).invoke(event);
  };
  return {
    output: await runDefinition(JSON.parse(DefinitionString), { name, input, invoke }),
    steps,
  };
}

beforeAll(async () => {
  const app = new App({ outdir: join(work, 'cdk.out') });
  const props = { jobsPrefix: 'in/', resultsPrefix: 'out/', defaultSettings: { lateJobs: 'reject' } };
  withBuiltHandlers(dist, () => new MooreScheduler(new Stack(app, 'Test'), 'S', props));
  aws = await deploy(app.synth().getStackByName('Test'));

  ({ QueueUrl: inbox } = await aws.sqs.send(new CreateQueueCommand({ QueueName: 'inbox' })));
  await aws.sns.send(
    new SubscribeCommand({
      TopicArn: resource('AWS::SNS::Topic', 'Events').Ref,
      Protocol: 'sqs',
      Endpoint: `arn:aws:sqs:${REGION}:${ACCOUNT}:inbox`,
      Attributes: { RawMessageDelivery: 'true' },
    }),
  );
});

afterAll(async () => {
  await aws?.close();
  rmSync(work, { recursive: true, force: true });
});

test('an upload is solved with the default settings, in the calls that the docs price', async () => {
  await put('in/plant a/lundi+é.csv', EXAMPLE);
  await put('elsewhere/ignored.csv', EXAMPLE);
  await aws.drain();
  const summary = await summaryOf('plant a/lundi+é.csv');
  expect(summary).toMatchObject({ status: 'optimal', lateJobs: 1, onTimeFinish: 9, settings: { lateJobs: 'reject' } });
  expect(schema('summary').safeParse(summary).error).toBeUndefined();
  const schedule = await read(`out/plant a/lundi+é.csv/${summary.files.schedule}`);
  expect(
    schedule
      .trim()
      .split('\n')
      .map((line) => line.split(',')[1]),
  ).toEqual(['id', '2', '3', '4']);
  const count = (name) => aws.calls.filter(({ action }) => action === name).length;
  expect(count('s3:PutObject')).toBeLessThanOrEqual(5);
  expect(count('s3:GetObject')).toBeLessThanOrEqual(4);
  expect(aws.calls).toHaveLength(count('s3:PutObject') + count('s3:GetObject') + 1);
});

test('a new upload replaces the result, and a bad file is an answer', async () => {
  await put('in/plant a/lundi+é.csv', 'id,processing_time,due_date\n1,soon,6\n');
  await aws.drain();
  expect(await summaryOf('plant a/lundi+é.csv')).toMatchObject({ status: 'invalid', errors: [{ line: 2 }] });
});

test('a big file goes through the heavy lane', async () => {
  const rows = Array.from({ length: 2000 }, (_, job) => `${job},1,${job + 1},${'x'.repeat(4500)}\n`);
  await put('in/big.csv', `id,processing_time,due_date,note\n${rows.join('')}`);
  await aws.drain();
  expect(await summaryOf('big.csv')).toMatchObject({ status: 'optimal', jobs: 2000, lateJobs: 0 });
  expect(aws.calls.some(({ caller, action }) => caller.startsWith('SSolveHeavy') && action === 's3:PutObject')).toBe(
    true,
  );
});

test('the state machine sweeps, retries, waits for the answers and writes a digest', async () => {
  await put('in/nightly/a.csv', EXAMPLE);
  await aws.drain();
  await expect(summaryOf('nightly/a.csv')).rejects.toMatchObject({ name: 'NoSuchKey' });

  const { output, steps } = await runNightly('first', {}, async (soFar) => {
    if (soFar.length === 1) throw new Error('Throttled');
    if (soFar.length === 6) await aws.drain();
  });
  expect(steps).toEqual(['redrive', 'redrive', 'list', 'sweep', 'wait', 'wait', 'merge', 'digest', 'tidy']);
  expect(output.enqueued).toBe(1);
  expect(await summaryOf('nightly/a.csv')).toMatchObject({ status: 'optimal' });
  expect(await read(output.digestKey)).toContain('nightly/a.csv');
});

test('a second run finds nothing to do, and a step that keeps failing fails the run', async () => {
  expect(await runNightly('second')).toMatchObject({ output: { enqueued: 0, timedOut: false } });
  await expect(runNightly('third', {}, () => Promise.reject(new Error('Broken')))).rejects.toThrow('Broken');
});

test("subscribers get events that fit the package's schema", async () => {
  const { Messages } = await aws.sqs.send(new ReceiveMessageCommand({ QueueUrl: inbox, MaxNumberOfMessages: 10 }));
  const events = Messages.map(({ Body }) => schema('message').parse(JSON.parse(Body)));
  expect(events.map(({ type }) => type).sort()).toEqual(['digest', 'digest', 'result', 'result', 'result', 'result']);
});

test("the execution's input can force every file to be solved again", async () => {
  const { output } = await runNightly('all', { force: true }, (steps) => steps.at(-1) === 'wait' && aws.drain());
  expect(output.enqueued).toBe(3);
  expect((await summaryOf('nightly/a.csv')).run.revision).toBe(2);
});

test.each([
  ['sweep', 3],
  ['wait', 1],
])('if every try of the %s fails, the digest is still written, with %i files missing', async (broken, missing) => {
  await put('in/nightly/a.csv', `${EXAMPLE}${broken},1,99\n`);
  const fail = (soFar) => soFar.at(-1) === broken && Promise.reject(new Error('Broken'));
  const { output, steps } = await runNightly(broken, {}, fail);
  expect([output.timedOut, steps.filter((step) => step === broken).length]).toEqual([true, 7]);
  expect(JSON.parse(await read(output.digestKey)).totals).toMatchObject({ files: 3, byStatus: { missing } });
  await aws.drain();
});

test('a file that fails every try is copied and then dead-lettered by the light function', async () => {
  const topic = resource('AWS::SNS::Topic', 'Events');
  await aws.sns.send(new DeleteTopicCommand({ TopicArn: topic.Ref }));
  await put('in/unannounced.csv', EXAMPLE);
  // The copies are delayed, which the test cannot wait for.
  const QueueUrl = resource('AWS::SQS::Queue', 'LightQueue').Ref;
  await aws.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: '{"key":"unannounced.csv","failedTries":4}' }));
  await aws.drain();
  const sends = aws.calls.filter(
    ({ caller, action }) => caller.startsWith('SSolveLight') && action === 'sqs:SendMessage',
  );
  expect(sends.map((call) => call.resource).join()).toMatch(/(?=.*SLightQueue)(?=.*SLightDeadLetters)/);
});

test('a message that always fails is dead-lettered, and feeds the alarms', async () => {
  const QueueUrl = resource('AWS::SQS::Queue', 'LightQueue').Ref;
  await aws.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: 'nonsense' }));
  const deadLetters = resource('AWS::SQS::Queue', 'HeavyDeadLetters').Ref;
  await aws.sqs.send(new SendMessageCommand({ QueueUrl: deadLetters, MessageBody: '{"key":"lost.csv"}' }));
  await aws.drain();

  const emitted = () =>
    aws.functions
      .flatMap((lambda) => lambda.log().split('\n'))
      .filter((line) => line.includes('CloudWatchMetrics'))
      .map((line) => JSON.parse(line))
      .flatMap((entry) =>
        entry._aws.CloudWatchMetrics.flatMap(({ Namespace, Dimensions, Metrics }) =>
          Metrics.map(({ Name }) => `${Namespace} ${Name} ${Dimensions[0].map((name) => `${name}=${entry[name]}`)}`),
        ),
      );
  const watched = aws
    .ofType('AWS::CloudWatch::Alarm')
    .flatMap((alarm) => alarm.Metrics?.flatMap(({ MetricStat }) => MetricStat?.Metric ?? []) ?? alarm)
    .filter(({ Namespace }) => !Namespace.startsWith('AWS/'))
    .map(
      ({ Namespace, MetricName, Dimensions }) =>
        `${Namespace} ${MetricName} ${Dimensions.map(({ Name, Value }) => `${Name}=${Value}`)}`,
    );
  expect(watched).toHaveLength(3);
  await expect.poll(emitted, { timeout: 10_000 }).toEqual(expect.arrayContaining(watched));
});

test('every function called AWS, and the policies allow every call', async () => {
  expect(aws.functions).toHaveLength(6);
  expect(new Set(aws.calls.map(({ caller }) => caller))).toEqual(new Set(aws.functions.map(({ id }) => id)));
  const refused = [];
  for (const { caller, ...call } of aws.calls) {
    if (!(await aws.allows({ principal: aws.functionOf(caller).role, ...call }))) refused.push({ caller, ...call });
  }
  expect(refused).toEqual([]);
});
