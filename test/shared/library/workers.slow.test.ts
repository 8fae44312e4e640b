import { afterEach, expect, test, vi } from 'vitest';
import { schedule, scheduleAsync, solveFile, TooHeavyError } from '../../../shared/index.ts';
import { asCsv, hardJobs } from '../hard-jobs.ts';

const ENDLESS = { timeLimit: 1e6 };
const easyJobs = (count, machine) =>
  Array.from({ length: count }, (_, id) => ({
    machine,
    processingTime: 1 + (id % 7),
    dueDate: 3 * id,
    weight: 1 + (id % 5),
  }));

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['with shared memory', SharedArrayBuffer],
  ['without it, as on a web page', undefined],
])('%s, timers run during a search, and a signal gives its best schedule', async (_, shared) => {
  vi.stubGlobal('SharedArrayBuffer', shared);
  const controller = new AbortController();
  const reports = [];
  const onProgress = (progress) => reports.push(progress) === 2 && setTimeout(() => controller.abort(), 1);
  const result = await scheduleAsync(hardJobs(), { ...ENDLESS, signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: 'feasible', schedule: { length: 400 } });
  expect(reports.at(-1)).toEqual({ lateWeight: result.lateWeight, lowerBound: result.lowerBound });
  expect(reports.map(({ lateWeight }) => lateWeight)).toEqual(
    reports.map(({ lateWeight }) => lateWeight).sort((a, b) => b - a),
  );
});

test('every machine has a schedule, however early the signal comes', async () => {
  const jobs = ['a', 'b', 'c'].flatMap((machine) => hardJobs(300, machine));
  const result = await scheduleAsync(jobs, { ...ENDLESS, signal: AbortSignal.abort() });
  expect([result.schedule.length, result.machines.length]).toEqual([900, 3]);
});

test.each([1, 2, 3])('a search that ends gives what the blocking call gives, on %i threads', async (threads) => {
  const jobs = [...easyJobs(2500, 'a'), ...easyJobs(2100, 'b'), ...easyJobs(50, 'c')];
  expect(await scheduleAsync(jobs, { threads })).toEqual(schedule(jobs));
});

test('an error in onProgress rejects the call', async () => {
  const onProgress = () => {
    throw new Error('Ours.');
  };
  await expect(scheduleAsync(hardJobs(), { ...ENDLESS, onProgress })).rejects.toThrow('Ours.');
});

test('solveFile stops likewise, and says when a cap of the caller cut its search short', async () => {
  const text = asCsv(hardJobs());
  expect((await solveFile(text, { settings: ENDLESS, signal: AbortSignal.timeout(50) })).summary.status).toBe(
    'feasible',
  );
  expect((await solveFile(text, { searchSeconds: 0 })).cappedBy).toBe('search');
  expect((await solveFile(text, { settings: { timeLimit: 0 }, searchSeconds: 5 })).cappedBy).toBeUndefined();
  await expect(solveFile(text, { light: { searchSeconds: 0 } })).rejects.toThrow(TooHeavyError);
});
