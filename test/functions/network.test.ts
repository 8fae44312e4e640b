/** The real SDK over connections that fail. */
import { afterEach, beforeEach, expect, onTestFinished, test } from 'vitest';
import { emulatorClients } from '../../cli/embedded/emulator.ts';
import { openObject } from '../../functions/store/download.ts';
import { listStatuses } from '../../functions/store/status.ts';
import { startFlakyProxy } from './flaky-proxy.ts';
import { digestOf, drain, night, startStack, upload, WORKED_EXAMPLE } from './support.ts';

const SILENCE_MILLISECONDS = 500;
const LOCATION = { Bucket: 'jobs', Key: 'a.csv' };
let stack: Awaited<ReturnType<typeof startStack>>;

beforeEach(async () => {
  stack = await startStack();
});
afterEach(() => stack.close());

async function throughProxy(faultFor) {
  const proxy = await startFlakyProxy(stack.endpoint, faultFor);
  onTestFinished(proxy.close);
  return { ...stack, ...emulatorClients(proxy.endpoint, SILENCE_MILLISECONDS) };
}

/** Gives the fault to the first request that matches each pattern. */
function once(fault, ...patterns) {
  const left = new Set(patterns);
  const faultFor = ({ method, url }) => {
    const pattern = [...left].find((one) => one.test(`${method} ${url}`));
    return left.delete(pattern) ? fault : undefined;
  };
  return Object.assign(faultFor, { left });
}

test.each(['silence', 'broken', 'frozen'])(
  'a call that meets %s is tried again, by day and by night',
  async (fault) => {
    const faultFor = once(fault, /GET .jobs.3\.csv/, /GET .*5\.csv.summary/, /GET .jobs.\?/, /GET .*sorted/);
    const pipeline = await throughProxy(faultFor);
    for (let file = 0; file < 10; file++) await upload(stack, `${file}.csv`, WORKED_EXAMPLE);
    await drain(pipeline);
    expect((await Array.fromAsync(listStatuses(stack))).map(({ state }) => state)).toEqual(Array(10).fill('current'));
    expect((await digestOf(stack, await night(pipeline))).totals.byStatus.optimal).toBe(10);
    expect([...faultFor.left]).toEqual([]);
  },
);

test('a body that keeps breaking off is read on from where it broke', async () => {
  const bytes = Buffer.alloc(100_000, 'abcdefg');
  await upload(stack, 'a.csv', bytes);
  const ranges = [];
  const { s3 } = await throughProxy(({ headers }) => (ranges.push(headers.range) <= 2 ? 'frozen' : undefined));
  expect((await (await openObject(s3, LOCATION)).read()).equals(bytes)).toBe(true);
  expect(ranges.at(-1)).toMatch(/^bytes=[1-9]\d*-99999$/);
});

test('the rest of a body never comes from a newer upload', async () => {
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  const { s3 } = await throughProxy(once('broken', /GET/));
  const object = await openObject(s3, LOCATION);
  await upload(stack, 'a.csv', WORKED_EXAMPLE.toUpperCase());
  await expect(object.read()).rejects.toMatchObject({ name: 'PreconditionFailed' });
});

test('a corrupted body is refused', async () => {
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  const { s3 } = await throughProxy(() => 'corrupt');
  await expect((await openObject(s3, LOCATION)).read()).rejects.toThrow('Checksum mismatch');
});

test('holding the thread does not time out a call under way', async () => {
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  let requests = 0;
  const { s3 } = await throughProxy(() => {
    requests++;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3 * SILENCE_MILLISECONDS);
  });
  expect(`${await (await openObject(s3, LOCATION)).read()}`).toBe(WORKED_EXAMPLE);
  expect(requests).toBe(1);
});

test('calls that overlap each reach their own bucket, although middleware is cached', async () => {
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  const found = Array.from({ length: 200 }, async (_, call) => {
    // Each starts one step of the SDK's work after the one before.
    for (let step = 0; step < call; step++) await undefined;
    const object = await openObject(stack.s3, { Bucket: call % 2 ? 'jobs' : 'results', Key: 'a.csv' });
    return (await object?.read()) ? 1 : 0;
  });
  expect(await Promise.all(found)).toEqual(Array.from({ length: 200 }, (_, call) => call % 2));
});
