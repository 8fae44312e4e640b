import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runNight, stepInvoker } from '../../cli/embedded/night.ts';
import { pollOnce } from '../../cli/embedded/poller.ts';
import { consumerFor, type EmbeddedStack } from '../../cli/embedded/stack.ts';
import { submit } from '../../client/submit.ts';
import { MAX_RECEIVE_COUNT } from '../../functions/deployment.ts';
import { eventSchema } from '../../functions/events/schema.ts';
import { redriveDeadLetters } from '../../functions/queue/redrive.ts';
import { putChunks } from '../../functions/store/s3.ts';
import { fileStatus, listStatuses } from '../../functions/store/status.ts';
import {
  drain,
  resultBytes,
  resultKeys,
  startStack,
  subscribe,
  takeAll,
  tonight,
  upload,
  WORKED_EXAMPLE,
} from './support.ts';

const sample = (name) => JSON.parse(readFileSync(new URL(`../../events/${name}.json`, import.meta.url), 'utf8'));
const measure = vi.fn();
const stateOf = async (key) => (await fileStatus(stack, key)).state;
let stack: EmbeddedStack;

beforeEach(async () => {
  measure.mockClear();
  stack = await startStack({ telemetry: { measure } });
});
afterEach(() => stack.close());

async function deadLetter(key) {
  await upload(stack, key, WORKED_EXAMPLE);
  const { light } = stack.queues;
  const crash = vi.fn().mockRejectedValue(new Error('Killed'));
  while (await pollOnce(stack.sqs, light, light.spec, crash));
  expect(crash).toHaveBeenCalledTimes(MAX_RECEIVE_COUNT);
  await stack.drain();
}

test('a subscriber gets the sample events, and can filter them', async () => {
  const all = await subscribe(stack, 'all');
  const late = await subscribe(stack, 'late', { type: ['result'], lateJobs: [{ numeric: ['>', 0] }] });
  const bad = await subscribe(stack, 'bad', { status: ['invalid'] });
  await submit(stack, 'plant-a/monday.csv', WORKED_EXAMPLE, { correlationId: 'export-4711' });
  await stack.drain();
  await stack.runNightly(sample('nightly-step').state);

  const events = (await all()).sort((a, b) => b.type.localeCompare(a.type));
  expect(events).toEqual([
    { ...sample('sns-result'), id: expect.any(String), time: expect.any(String) },
    { ...sample('sns-digest'), time: expect.any(String) },
  ]);
  expect(events.map((event) => eventSchema.parse(event))).toEqual(events);
  expect(await late()).toEqual([events[0]]);
  expect(await bad()).toEqual([]);
});

test('any key gets a result of its own', async () => {
  const keys = [
    'a b+c%20&é<>.csv',
    '/rooted.csv',
    'a//b.csv',
    'a.csv',
    'a.csv/summary.json',
    '_digests/x.csv',
    '_dead-letters/x.csv',
    `${'k'.repeat(1020)}.csv`,
    `${'é'.repeat(505)}/x.csv`,
  ];
  for (const key of keys) await upload(stack, key, WORKED_EXAMPLE);
  await stack.drain();
  const statuses = await Array.fromAsync(listStatuses(stack));
  expect(statuses.map(({ key, state }) => [key, state]).sort()).toEqual(keys.map((key) => [key, 'current']).sort());
  expect(Math.max(...(await resultKeys(stack)).map((key) => Buffer.byteLength(key)))).toBeLessThanOrEqual(1024);
});

test('a new upload replaces the result and removes the old run', async () => {
  for (const body of [WORKED_EXAMPLE, 'p,d\n1,1\n']) {
    await upload(stack, 'a.csv', body);
    await stack.drain();
  }
  const { summary } = await fileStatus(stack, 'a.csv');
  expect(summary).toMatchObject({ jobs: 1, run: { revision: 2 } });
  expect(await resultKeys(stack)).toEqual(
    [...Object.values(summary.files), 'summary.json'].map((path) => `a.csv/${path}`).sort(),
  );
});

test('a file that is big only once unzipped is solved in the heavy lane', async () => {
  await upload(stack, 'big.csv.gz', gzipSync(`p,d,note\n${`1,5,${'x'.repeat(100_000)}\n`.repeat(1500)}`));
  const { light, heavy } = stack.queues;
  await pollOnce(stack.sqs, light, light.spec, consumerFor(stack, 'light'));
  expect(await takeAll(stack.sqs, heavy.url)).toEqual(['{"key":"big.csv.gz","lane":"heavy"}']);
});

test.each([0, 8 * 2 ** 20, 17 * 2 ** 20 + 1])('a stream of %i bytes is stored whole', async (size) => {
  const bytes = Buffer.alloc(size, 'abcdefg');
  await putChunks(stack.s3, { Bucket: 'results', Key: 'stream' }, [bytes.subarray(0, 5), bytes.subarray(5)]);
  expect((await resultBytes(stack, 'stream')).equals(bytes)).toBe(true);
});

test('the night solves what waits for it, what lost its event and what has new settings, once', async () => {
  await upload(stack, 'plant/a.csv', WORKED_EXAMPLE);
  await upload(stack, 'settled.csv', WORKED_EXAMPLE);
  await upload(stack, 'nightly/b.csv', WORKED_EXAMPLE);
  await stack.drain();
  await upload(stack, 'plant/_settings.json', '{"start": 100}');
  await upload(stack, 'lost.csv', WORKED_EXAMPLE);
  await takeAll(stack.sqs, stack.config.lightQueueUrl);
  expect(await Promise.all(['plant/a.csv', 'nightly/b.csv', 'lost.csv', 'none.csv'].map(stateOf))).toEqual([
    'stale',
    'pending',
    'pending',
    'deleted',
  ]);

  const { enqueued, digestKey } = await stack.runNightly();
  expect(enqueued).toBe(3);
  expect((await fileStatus(stack, 'plant/a.csv')).summary.lateJobs).toBe(4);
  expect(await resultKeys(stack, '_digests/')).toEqual(
    ['digest.csv', 'digest.html', 'digest.json', 'files.jsonl'].map((name) => digestKey.replace('digest.json', name)),
  );
  expect((await stack.runNightly()).enqueued).toBe(0);
});

test('new default settings make a result stale', async () => {
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  await stack.drain();
  const changed = { ...stack, config: { ...stack.config, defaultSettings: '{"start":1}' } };
  expect((await fileStatus(changed, 'a.csv')).state).toBe('stale');
});

test('failed publishes never send a file to the heavy lane, and five dead-letter it', async () => {
  const failing = (times) => {
    const counts = new Map();
    const send = (command) => {
      const keys = command.input.PublishBatchRequestEntries.map(({ Message }) => JSON.parse(Message).key);
      for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
      return keys.some((key) => counts.get(key) <= times)
        ? Promise.reject(new Error('Throttled'))
        : stack.sns.send(command);
    };
    return { ...stack, sns: { send } };
  };
  const events = await subscribe(stack, 'all');
  for (let file = 0; file < 10; file++) await upload(stack, `${file}.csv`, WORKED_EXAMPLE);
  await drain(failing(MAX_RECEIVE_COUNT - 1));
  expect([(await events()).length, await resultKeys(stack, '_dead-letters/')]).toEqual([10, []]);

  await upload(stack, 'unlucky.csv', WORKED_EXAMPLE);
  await drain(failing(MAX_RECEIVE_COUNT));
  expect(await resultKeys(stack, '_dead-letters/')).toHaveLength(1);
  expect(measure).not.toHaveBeenCalledWith('sentToHeavyLane', 1);
});

test('the same bytes under a new correlation id get a result and an event of their own', async () => {
  const events = await subscribe(stack, 'all');
  for (const correlationId of ['first', 'second']) {
    await submit(stack, 'a.csv', WORKED_EXAMPLE, { correlationId });
    expect(await stateOf('a.csv')).not.toBe('current');
    await stack.drain();
    expect(await events()).toMatchObject([{ correlationId }]);
  }
});

test('a dead-lettered file shows in its status and the digest until it is redriven', async () => {
  await deadLetter('a.csv');
  expect(await stateOf('a.csv')).toBe('dead-lettered');
  const { digestKey } = await runNight(stepInvoker(stack), tonight(), () =>
    takeAll(stack.sqs, stack.config.lightQueueUrl),
  );
  expect(`${await resultBytes(stack, digestKey.replace(/json$/, 'csv'))}`).toMatch(/a\.csv,dead.lettered/);
  expect(measure).toHaveBeenCalledWith('nightlyUnanswered', 1);

  expect(await redriveDeadLetters(stack)).toEqual(['a.csv']);
  await stack.drain();
  expect(await stateOf('a.csv')).toBe('current');
  expect(await resultKeys(stack, '_dead-letters/')).toEqual([]);
});

test('the night retries dead letters', async () => {
  await deadLetter('a.csv');
  expect((await stack.runNightly()).enqueued).toBe(1);
  expect(await stateOf('a.csv')).toBe('current');
});

test('the poller deletes only successes, and fails a batch on an unknown identifier', async () => {
  for (const key of ['a.csv', 'b.csv']) await upload(stack, key, WORKED_EXAMPLE);
  const { light } = stack.queues;
  const poll = (failed) =>
    pollOnce(stack.sqs, light, light.spec, async ({ Records }) => ({
      batchItemFailures: failed(Records).map((itemIdentifier) => ({ itemIdentifier })),
    }));
  expect(await poll(() => ['unknown'])).toBe(2);
  expect(await poll(([first]) => [first.messageId])).toBe(2);
  expect(await poll(() => [])).toBe(1);
  expect(await poll(() => [])).toBe(0);
});
