/** The real SDK over connections that fail. */
import { setImmediate } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { emulatorClients } from '../../cli/embedded/emulator.ts';
import { LOCAL_CLIENT_OPTIONS } from '../../client/local-stack.ts';
import { bucketClients } from '../../functions/runtime/bucket-clients.ts';
import { LAMBDA_SILENCE_MILLISECONDS, silenceLimit } from '../../functions/runtime/silence-limits.ts';
import { headObject, openObject } from '../../functions/store/download.ts';
import { putChunks } from '../../functions/store/s3.ts';
import { fileStatus, listStatuses } from '../../functions/store/status.ts';
import { startFlakyProxy } from './flaky-proxy.ts';
import { digestOf, drain, night, startStack, upload, WORKED_EXAMPLE } from './support.ts';

const SILENCE_MILLISECONDS = 500;
const LOCATION = { Bucket: 'jobs', Key: 'a.csv' };
let stack: Awaited<ReturnType<typeof startStack>>;

beforeEach(async () => {
  stack = await startStack();
});
afterEach(() => stack.close());

async function throughProxy(faultFor, silenceMilliseconds = SILENCE_MILLISECONDS) {
  const proxy = await startFlakyProxy(stack.endpoint, faultFor);
  onTestFinished(proxy.close);
  return { ...stack, ...emulatorClients(proxy.endpoint, silenceMilliseconds), proxy };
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

describe('a slow service', () => {
  /** With this limit for an ordinary call, a listing's second try has 3 s and a completion's 5 s. */
  const quickly = (faultFor) => throughProxy(faultFor, 50);
  const isCompletion = ({ method, url }) => method === 'POST' && url.includes('uploadId');
  const TWO_PARTS = [Buffer.alloc(9 * 2 ** 20)];

  test('the limits on Lambda suit each kind of call, and grow with each try', () => {
    const secondsByTry = (method, path) =>
      [1, 2, 3, 4, 5].map((attempt) => {
        const request = { method, path, getHeader: () => `attempt=${attempt}; max=5` };
        return silenceLimit(request, LAMBDA_SILENCE_MILLISECONDS) / 1000;
      });
    expect(secondsByTry('GET', '/list-type%3D2.csv?x-id=GetObject')).toEqual([3, 4.5, 6, 7.5, 9]);
    expect(secondsByTry('PUT', '/a.csv?partNumber=1&uploadId=1')).toEqual([3, 4.5, 6, 7.5, 9]);
    expect(secondsByTry('GET', '/?encoding-type=url&list-type=2')).toEqual([15, 180, 180, 180, 180]);
    expect(secondsByTry('POST', '/a.csv?uploadId=1')).toEqual([30, 300, 420, 420, 420]);
  });

  test('a night gets through, although every listing of the jobs takes twenty times the ordinary limit', async () => {
    await upload(stack, 'nightly/a.csv', WORKED_EXAMPLE);
    const { s3 } = await quickly(({ url }) => (/^.jobs.\?.*list-type/.test(url) ? 1000 : undefined));
    const isListing = (command) => command.constructor.name === 'ListObjectsV2Command';
    const pipeline = { ...stack, s3: { send: (command) => (isListing(command) ? s3 : stack.s3).send(command) } };
    expect((await digestOf(stack, await night(pipeline))).totals.byStatus.optimal).toBe(1);
  });

  test('an ordinary call that always takes longer than the limit succeeds at a later try', async () => {
    await upload(stack, 'a.csv', WORKED_EXAMPLE);
    const { s3 } = await throughProxy(() => 300, 200);
    expect(`${await (await openObject(s3, LOCATION)).read()}`).toBe(WORKED_EXAMPLE);
  });

  test('completing an upload may take longer than any try of an ordinary call', async () => {
    let completions = 0;
    const { s3 } = await throughProxy((request) => (isCompletion(request) && ++completions ? 1000 : undefined), 300);
    await putChunks(s3, LOCATION, TWO_PARTS);
    expect(completions).toBe(1);
  });

  test('an upload whose completion takes effect unanswered counts as stored', async () => {
    const { s3 } = await quickly(once('unanswered', /POST .*uploadId/));
    await putChunks(s3, LOCATION, TWO_PARTS);
    expect((await headObject(stack.s3, LOCATION)).size).toBe(TWO_PARTS[0].length);
  });
});

describe('connections that die while idle', () => {
  async function callsLostAfter(pauseMilliseconds) {
    const { s3, proxy } = await throughProxy(() => 20);
    const read = async () => (await openObject(s3, LOCATION)).read();
    await upload(stack, 'a.csv', WORKED_EXAMPLE);
    await Promise.all(Array.from({ length: 10 }, read));
    await setImmediate();
    proxy.killConnections();
    // As after a freeze, the clock has moved on although no timer has run.
    const { now } = Date;
    const clock = vi.spyOn(Date, 'now').mockImplementation(() => now() + pauseMilliseconds);
    await read().finally(() => clock.mockRestore());
    return proxy.callsOnDeadConnections;
  }

  test('are not used after a pause', async () => expect(await callsLostAfter(5000)).toBe(0));
  test('otherwise cost one try between them', async () => expect(await callsLostAfter(-60_000)).toBe(1));
});

test('a commit whose reply is lost is counted, once', async () => {
  const measure = vi.fn();
  const pipeline = await throughProxy(once('unanswered', /PUT .*summary\.json/));
  await upload(stack, 'a.csv', WORKED_EXAMPLE);
  await drain({ ...pipeline, telemetry: { ...stack.telemetry, measure } });
  expect(measure.mock.calls.filter(([name]) => /files|Faults/.test(name))).toEqual([['filesSolved', 1]]);
  expect((await fileStatus(stack, 'a.csv')).summary.run.revision).toBe(1);
});

test.each([301, 400])('a results bucket in another Region, which answers %i, is found once', async (status) => {
  let redirects = 0;
  const { proxy } = await throughProxy(({ url, headers }) => {
    const region = url.startsWith('/results') ? 'eu-west-1' : 'us-east-1';
    if (headers.authorization.includes(`/${region}/s3/`)) return undefined;
    redirects++;
    return { status, headers: { 'x-amz-bucket-region': region } };
  });
  const s3 = bucketClients({ ...LOCAL_CLIENT_OPTIONS, endpoint: proxy.endpoint, forcePathStyle: true });
  onTestFinished(s3.destroy);
  for (const key of ['a.csv', 'b.csv', 'nightly/c.csv']) await upload(stack, key, WORKED_EXAMPLE);
  await drain({ ...stack, s3 });
  const atFirst = redirects;
  expect((await digestOf(stack, await night({ ...stack, s3 }))).totals.byStatus.optimal).toBe(3);
  expect([atFirst > 0, redirects]).toEqual([true, atFirst]);
});
