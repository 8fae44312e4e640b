import { expect, test } from 'vitest';
import { solveFile } from '../../../shared/index.ts';

const text = 'id,p,d\na,5,6\nb,4,8';
const bytes = new TextEncoder().encode(text);

test.each([
  [text],
  [bytes],
  [bytes.buffer],
  [{ text }],
  [{ key: 'a.csv', bytes: bytes.buffer }],
  [{ key: 'a.csv', bytes: text }],
])('takes a file as %o', async (file) => {
  expect((await solveFile(file)).summary).toMatchObject({ lateJobs: 1, source: { size: bytes.length }, warnings: [] });
});

test('settings as an object replace every layer, and a wrong one is a result', async () => {
  const overrides = { origin: 'ours', json: '{"start": 1, "lateJobs": "reject"}' };
  expect((await solveFile(text, { overrides, settings: { start: 2 } })).summary.settings).toMatchObject({
    start: 2,
    lateJobs: 'reject',
  });
  expect((await solveFile(text, { settings: { unit: 'ells' } })).summary.errors).toMatchObject([
    { code: 'bad_settings' },
  ]);
  const dated = await solveFile('p,d\n1h,2027-03-01', { settings: { start: new Date('2027-03-01T07:00Z') } });
  expect(dated.summary.onTimeFinish).toBe('2027-03-01T08:00:00+00:00');
});

test('an unknown option gets a warning', async () => {
  const { summary } = await solveFile(text, { lateJobs: 'reject' });
  expect(summary.warnings).toEqual([
    { code: 'unknown_option', message: expect.stringMatching(/"lateJobs".*under settings/) },
  ]);
});

test.each([
  [undefined, {}, /file must be/],
  [{ key: 'a.csv' }, {}, /file must be/],
  [text, null, /options must be/],
  [text, { defaults: { unit: 'hours' } }, /defaults must be an array.*settings/],
  [text, { overrides: { unit: 'hours' } }, /overrides must be/],
  [text, { settings: 'unit=hours' }, /settings must be/],
  [text, { now: '2027-03-01' }, /now must be/],
  [text, { memoryBytes: 'lots' }, /memoryBytes must be/],
  [text, { signal: new AbortController() }, /signal must be/],
  [text, { threads: 0 }, /threads must be/],
])('%j with %j is a clear TypeError', async (file, options, message) => {
  await expect(solveFile(file, options)).rejects.toThrow(TypeError);
  await expect(solveFile(file, options)).rejects.toThrow(message);
});

test('128 MB is plenty for one job, and a refusal for memory says so', async () => {
  expect((await solveFile(text, { memoryBytes: 128 * 2 ** 20 })).summary.status).toBe('optimal');
  expect(await solveFile(text, { memoryBytes: 40 })).toMatchObject({
    cappedBy: 'memory',
    summary: { status: 'invalid' },
  });
});
