/** The tests share one running `moore serve`, and the last of them stops it. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { UsageError } from '../../../cli/exit.ts';
import { serveCommand } from '../../../cli/serve/command.ts';
import { connect, type MooreClient } from '../../../client/index.ts';
import { WORKED_EXAMPLE } from '../../functions/support.ts';
import { asCsv, hardJobs } from '../../shared/hard-jobs.ts';
import { jsonLines, moore } from '../stack/deployed.ts';
import { serve } from './served.ts';

const cwd = mkdtempSync(join(tmpdir(), 'moore-serve-'));
const eventually = (read) => expect.poll(read, { timeout: 90_000 });
let served: Awaited<ReturnType<typeof serve>>;
let client: MooreClient;

beforeAll(async () => {
  mkdirSync(join(cwd, 'in'));
  served = await serve(cwd, 'in');
  client = await connect({ endpoint: served.endpoint });
});
afterAll(async () => {
  client?.close();
  await served?.stop();
  rmSync(cwd, { recursive: true });
});

function statusFor(method, path, headers) {
  return new Promise((resolve, reject) => {
    request(served.endpoint + path, { method, headers, agent: false }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on('error', reject)
      .end();
  });
}

test('prints its addresses, and serves the page', async () => {
  expect(served).toMatchObject({
    endpoint: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+$/),
    jobsBucket: 'jobs',
    resultsBucket: 'results',
    lightQueueUrl: expect.stringContaining(served.endpoint),
    topicArn: client.topicArn,
  });
  expect(await (await fetch(served.page)).text()).toMatch(/^<!doctype html>/i);
});

test.each([
  ['GET', '/', { host: 'planner.example' }, 403],
  ['GET', '/jobs', { host: 'localhost.planner.example:4580' }, 403],
  ['GET', '/jobs', { origin: 'https://planner.example' }, 403],
  ['PUT', '/jobs/foreign.csv', { origin: 'null' }, 403],
  ['OPTIONS', '/jobs/foreign.csv', { origin: 'http://127.0.0.1:1', 'access-control-request-method': 'PUT' }, 403],
  ['GET', '/jobs', { host: 'localhost:4580', origin: 'http://localhost:4580' }, 200],
  ['POST', '/', { 'content-type': 'text/csv' }, 404],
  ['POST', '/jobs/a.csv', { 'content-type': 'application/x-www-form-urlencoded' }, 404],
  ['POST', '/jobs?delete', {}, 200],
])('%s %s with %j gets %i', async (method, path, headers, status) => {
  expect(await statusFor(method, path, headers)).toBe(status);
});

test('a stray POST is told how to upload, in a way that works', async () => {
  const response = await fetch(`${served.endpoint}/solve`, { method: 'POST', body: WORKED_EXAMPLE });
  const [upload, summary] = (await response.text()).match(/http:\S+/g);
  expect(response.status).toBe(404);
  await fetch(upload, { method: 'PUT', body: WORKED_EXAMPLE });
  await eventually(async () => (await fetch(summary)).text()).toContain('"lateJobs": 1');
});

test('an upload that is too large for one request is refused in words that an SDK can read', async () => {
  const s3 = new S3Client({ endpoint: served.endpoint, forcePathStyle: true });
  onTestFinished(() => s3.destroy());
  const put = new PutObjectCommand({ Bucket: 'jobs', Key: 'large.csv', Body: Buffer.alloc(12 * 2 ** 20) });
  await expect(s3.send(put)).rejects.toMatchObject({ name: 'EntityTooLarge', message: expect.stringMatching(/parts/) });
});

test("the manual's program uploads a file, gets its event and reads the late jobs", async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  const argv = vi.spyOn(process, 'argv', 'get').mockReturnValue(['node', 'late-jobs.ts', served.endpoint]);
  onTestFinished(() => [log, argv].forEach((spy) => void spy.mockRestore()));
  await import('../../../docs/code/late-jobs.ts');
  expect(log.mock.calls.flat()).toEqual(['plant-a/monday.csv: 1 of 4 jobs late', 'gate is late by 8']);
});

test('the commands work with --endpoint', async () => {
  const local = (...args) => moore(...args, '--endpoint', served.endpoint, '--json');
  const file = join(cwd, 'a.csv');
  writeFileSync(file, WORKED_EXAMPLE);
  const [{ summary }] = jsonLines(await local('submit', file, '--wait', '--correlation-id', 'order 7'));
  expect(summary).toMatchObject({ lateJobs: 1, run: { correlationId: 'order 7' } });
  await local('submit', file, '--to', 'nightly');
  expect(jsonLines(await local('status', 'nightly'))).toMatchObject([{ state: 'pending' }]);
  expect(jsonLines(await local('nightly', '--all', '--wait'))).toMatchObject([
    { status: 'SUCCEEDED', timedOut: false },
  ]);
  expect(jsonLines(await local('fetch', 'a.csv', '--out', join(cwd, 'fetched')))[0].summary.run.revision).toBe(2);
  expect(await local('redrive')).toMatchObject({ exit: 0, stdout: '' });
  await eventually(() => served.events.map(({ type }) => type)).toContain('digest');
  expect(existsSync(join(cwd, 'out', served.events.find(({ type }) => type === 'digest').digest.key))).toBe(true);
});

test('a file saved in the folder is solved into --out', async () => {
  writeFileSync(join(cwd, 'in/saved.csv'), WORKED_EXAMPLE);
  await eventually(() => served.events.map(({ key }) => key)).toContain('saved.csv');
  expect(JSON.parse(readFileSync(join(cwd, 'out/saved.csv/summary.json'), 'utf8')).lateJobs).toBe(1);
  writeFileSync(join(cwd, 'in/saved.csv'), `${WORKED_EXAMPLE}second save,1,0\n`);
  await eventually(() => readFileSync(join(cwd, 'out/saved.csv/report.html'), 'utf8')).toContain('second save');
});

test('a port that is taken, a missing folder and a dead endpoint are bad usage', async () => {
  await expect(serveCommand({ port: Number(new URL(served.endpoint).port) })).rejects.toThrow(/in use/);
  await expect(serveCommand({ port: 0, folder: join(cwd, 'missing') })).rejects.toThrow(UsageError);
  await expect(serveCommand({ port: 0, folder: cwd, out: cwd })).rejects.toThrow('also --out');
  await expect(moore('status', '--endpoint', 'localhost:4580')).rejects.toThrow('must be a URL');
});

test('other files are answered during a long search, which Ctrl-C ends', async () => {
  await client.submit('hard/_settings.json', '{"timeLimit":600}');
  await client.submit('hard/a.csv', asCsv(hardJobs()));
  const heavy = async () =>
    (await (await fetch(`${served.endpoint}/_fauxqs/queues`)).json()).find(({ name }) => name === 'heavy');
  await eventually(heavy).toMatchObject({ approximateInflightCount: 1 });
  await client.submit('quick.csv', WORKED_EXAMPLE);
  expect((await client.waitForResult('quick.csv')).summary.lateJobs).toBe(1);
  expect((await client.status('hard/a.csv')).state).toBe('pending');

  expect(await served.stop()).toEqual({ exit: 0, stderr: '' });
  await expect(moore('status', '--endpoint', served.endpoint)).rejects.toThrow('No local stack answers');
});
