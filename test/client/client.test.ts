import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ClientError, connect, type MooreClient, parseEvent } from '../../client/index.ts';
import { startStack, WORKED_EXAMPLE } from '../functions/support.ts';

const EVENT = readFileSync(new URL('../../events/sns-result.json', import.meta.url), 'utf8');
let stack: Awaited<ReturnType<typeof startStack>>;
let client: MooreClient;

beforeEach(async () => {
  stack = await startStack();
  client = await connect({ endpoint: stack.endpoint });
});
afterEach(() => {
  client.close();
  return stack.close();
});

test('text, bytes and streams are submitted, and their results read', async () => {
  const bytes = new TextEncoder().encode(WORKED_EXAMPLE);
  const contents = { 'text.csv': WORKED_EXAMPLE, 'bytes.csv': bytes, 'stream.csv': Readable.from([bytes]) };
  for (const [key, content] of Object.entries(contents)) await client.submit(key, content);
  expect(await client.readResult('text.csv')).toBeUndefined();
  await stack.drain();
  expect((await Array.fromAsync(client.list())).map(({ summary }) => summary.lateJobs)).toEqual([1, 1, 1]);
  const result = await client.readResult('text.csv');
  expect((await result.rows('schedule')).map(({ id }) => id)).toEqual(['2', '3', '4', '1']);
  expect([await result.rows('tradeoff'), await result.read('workbook')]).toEqual([[], undefined]);
});

test('a result that is replaced says so, and waiting never gives the one before', async () => {
  await client.submit('a.csv', WORKED_EXAMPLE);
  await stack.drain();
  const first = await client.waitForResult('a.csv');
  await client.submit('a.csv', 'p,d\nx,1\n');
  await expect(client.waitForResult('a.csv', { timeoutSeconds: 0 })).rejects.toMatchObject({ code: 'timed_out' });
  const [second] = await Promise.all([client.waitForResult('a.csv'), stack.drain()]);
  expect(second.summary.status).toBe('invalid');
  await expect(first.read('report')).rejects.toMatchObject({ code: 'replaced' });
});

test('waiting ends for a file that is not there, and on a signal', async () => {
  await expect(client.waitForResult('typo.csv')).rejects.toMatchObject({ code: 'no_result' });
  await client.submit('a.csv', WORKED_EXAMPLE);
  await expect(client.waitForResult('a.csv', { signal: AbortSignal.timeout(1) })).rejects.toThrow(/abort/i);
});

test('a key that was never submitted is not said to be deleted', async () => {
  await expect(client.waitForResult('a.csv')).rejects.toThrow('a.csv is not in the jobs bucket');
  await client.submit('a.csv', WORKED_EXAMPLE);
  await stack.drain();
  await stack.s3.send(new DeleteObjectCommand({ Bucket: 'jobs', Key: 'a.csv' }));
  await expect(client.waitForResult('a.csv')).rejects.toThrow('a.csv is deleted');
});

test("rows give the user's own text, without the guards against formulas", async () => {
  const ids = ['=b', '@home', '-x', '-5', '+1 2', 'a;=b', "'quoted'", 'a\n-b'];
  await client.submit('a.csv', `id,p,d,=note\n${ids.map((id, due) => `"${id}",0,${due},"${id}"\n`).join('')}`);
  await stack.drain();
  const rows = await (await client.readResult('a.csv')).rows('schedule');
  expect(rows.map((row) => [row.id, row['=note']])).toEqual(ids.map((id) => [id, id]));
});

function warnings() {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([message, { code }]) => `${code}: ${message}`);
}

test('an unknown option is warned of once, and the call goes on', async () => {
  const warned = warnings();
  for (const key of ['a.csv', 'b.csv']) await client.submit(key, WORKED_EXAMPLE, { settings: { unit: 'hours' } });
  await stack.drain();
  await client.waitForResult('a.csv', { timeout: 5, signal: undefined });
  (await connect({ endpoint: stack.endpoint, stackName: 'Other' })).close();
  expect(warned()).toEqual([
    expect.stringMatching(/^unknown_option: submit has no option "settings".*_settings\.json/),
    expect.stringMatching(/waitForResult has no option "timeout".* It takes timeoutSeconds, signal\.$/),
    expect.stringMatching(/connect has no option "stackName"/),
  ]);
});

test('a table that outputs left out has no rows, and a warning says why', async () => {
  const warned = warnings();
  await client.submit('_settings.json', '{"outputs":["schedule"]}');
  await client.submit('a.csv', WORKED_EXAMPLE);
  await stack.drain();
  const { rows, read } = await client.readResult('a.csv');
  expect([(await rows('schedule')).length, await rows('tradeoff'), await read('report')]).toEqual([4, [], undefined]);
  expect([warned(), await rows('lateness'), warned()]).toEqual([[], [], [expect.stringMatching(/^left_out.*outputs/)]]);
});

test('an upload that could not be answered as asked is refused', async () => {
  for (const [key, correlationId] of [
    ['.hidden.csv'],
    ['folder/'],
    ['a'.repeat(1025)],
    ['a.csv', 'é'],
    ['a.csv', ''],
  ]) {
    await expect(client.submit(key, WORKED_EXAMPLE, { correlationId })).rejects.toMatchObject({ code: 'bad_argument' });
  }
});

test('an event is found in each of its wrappings, and anything else is refused', () => {
  const notification = JSON.stringify({ Type: 'Notification', Message: EVENT });
  const wrappings = [
    EVENT,
    { Body: EVENT },
    { body: notification },
    { Sns: { Message: EVENT } },
    { detail: JSON.parse(EVENT) },
  ];
  for (const message of wrappings) expect(parseEvent(message)).toEqual(JSON.parse(EVENT));
  for (const other of [undefined, 'text', { Body: '{"type":"result"}' }])
    expect(() => parseEvent(other)).toThrow(ClientError);
});
