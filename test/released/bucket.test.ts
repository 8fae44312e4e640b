/** An upgrade meets the buckets, queues and subscribers that the release left. */
import { readFileSync } from 'node:fs';
import { PutObjectCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import * as z from 'zod';
import { parseEvent } from '../../client/events.ts';
import { currentResult } from '../../client/result.ts';
import { fingerprints, settingsFinder } from '../../functions/store/inputs.ts';
import { sha256 } from '../../functions/store/layout.ts';
import { fileStatus, listStatuses } from '../../functions/store/status.ts';
import { withObstacles } from '../functions/obstacles.ts';
import { digestOf, resultBytes, resultKeys, startStack, subscribe, takeAll, upload } from '../functions/support.ts';

const stored = (name) => JSON.parse(readFileSync(new URL(`bucket/${name}.json`, import.meta.url), 'utf8'));
const SOLVED = ['invalid.csv', 'nightly/solved.csv', 'numeric.csv', 'plant a/orders+1.csv'];
const states = async () =>
  Object.fromEntries((await Array.fromAsync(listStatuses(stack))).map(({ key, state }) => [key, state]));
let stack: Awaited<ReturnType<typeof startStack>>;

beforeEach(async () => {
  stack = await startStack({ defaultSettings: '{"timeLimit":5}' });
  // The emulator stamps an object with the time of its upload.
  vi.useFakeTimers({ toFake: ['Date'] });
  for (const Bucket of ['jobs', 'results']) {
    for (const [Key, { uploadedAt, body }] of Object.entries(stored(Bucket))) {
      vi.setSystemTime(uploadedAt);
      await stack.s3.send(new PutObjectCommand({ Bucket, Key, Body: body }));
    }
  }
  await takeAll(stack.sqs, stack.config.lightQueueUrl);
  vi.setSystemTime(Date.now() + 86_400_000);
});
afterEach(() => {
  vi.useRealTimers();
  return stack.close();
});

test('results stay current and readable, and a dead letter stays known', async () => {
  expect(await states()).toEqual({
    ...Object.fromEntries(SOLVED.map((key) => [key, 'current'])),
    'dead.csv': 'dead-lettered',
    'nightly/queued.csv': 'pending',
    'queued.csv': 'pending',
    'suspect.csv': 'pending',
  });
  const result = currentResult(stack, await fileStatus(stack, 'numeric.csv'));
  expect(await result.rows('lateness')).toMatchObject([{ id: '1' }]);
});

test('results stay current where settings had the ETag of an encrypted upload', async () => {
  const encrypted = { ...stack, s3: withObstacles(stack.s3, new Map([['_settings.json', 'encrypted']])) };
  await upload(encrypted, '_settings.json', '{}');
  const settings = await settingsFinder(encrypted)('a.csv');
  const job = { etag: '"a"', size: 1, uploadedAt: new Date(0) };
  const asReleased = sha256(JSON.stringify([job.etag, job.uploadedAt, settings.key, settings.etag, '{"timeLimit":5}']));
  expect(fingerprints(stack.config, job, settings)).toContain(asReleased.slice(0, 32));
});

test('queued messages are answered', async () => {
  for (const [lane, bodies] of Object.entries(stored('messages'))) {
    for (const MessageBody of bodies)
      await stack.sqs.send(new SendMessageCommand({ QueueUrl: stack.queues[lane].url, MessageBody }));
  }
  await stack.drain();
  expect(new Set(Object.values(await states()))).toEqual(new Set(['current']));
  expect(await resultKeys(stack, '_dead-letters/')).toEqual([]);
});

test('the next night solves nothing twice, leaves old digests alone, and writes one that holds all they did', async () => {
  const state = await stack.runNightly();
  expect(state.enqueued).toBe(4);
  const kept = Object.entries(stored('results')).filter(([key]) => !key.startsWith('_dead-letters/'));
  for (const [key, { body }] of kept) expect(`${await resultBytes(stack, key)}`).toBe(body);

  const [jsonKey, { body }] = kept.find(([key]) => key.endsWith('/digest.json'));
  const [before, now] = [JSON.parse(body), await digestOf(stack, state)];
  expect(now.files.filter(({ key }) => SOLVED.includes(key))).toMatchObject(before.files);
  for (const part of [(digest) => digest, (digest) => digest.totals.byStatus]) {
    expect(Object.keys(part(now))).toEqual(expect.arrayContaining(Object.keys(part(before))));
  }
  const csvLines = async (key) => `${await resultBytes(stack, key.replace(/json$/, 'csv'))}`.split('\n');
  expect(await csvLines(state.digestKey)).toEqual(expect.arrayContaining(await csvLines(jsonKey)));
});

test("old events still parse, and new ones hold all they did and fit the release's schema", async () => {
  expect(stored('events').map(parseEvent)).toEqual(stored('events'));
  const takeEvents = await subscribe(stack, 'all');
  await stack.sqs.send(
    new SendMessageCommand({ QueueUrl: stack.queues.light.url, MessageBody: '{"key":"numeric.csv"}' }),
  );
  await stack.runNightly();
  const events = await takeEvents();
  const isNumeric = ({ key }) => key === 'numeric.csv';
  expect(events.find(isNumeric)).toMatchObject({ ...stored('events').find(isNumeric), time: expect.any(String) });
  for (const event of events) z.fromJSONSchema(stored('message.schema')).parse(event);
});
