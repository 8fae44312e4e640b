import { expect, test } from 'vitest';
import { formatSummary, TooHeavyError } from '../../shared/index.ts';
import { summarySchema } from '../../shared/results/summary-schema.ts';
import { HEADER, solveText } from './solve-text.ts';

test('machines are scheduled apart, and the summary adds them up', async () => {
  const { summary, rows } = await solveText('Job,Machine,Duration,Due\na,mill,4,4\nb,drill,2,4\nc,mill ,3,5');
  expect(summary).toMatchObject({ lateJobs: 1, onTimeFinish: 3, totalProcessingTime: { onTime: 5 } });
  expect(summary.machines).toMatchObject([
    { machine: 'mill', lateJobs: 1 },
    { machine: 'drill', lateJobs: 0 },
  ]);
  expect(rows('schedule').map((row) => [row.position, row.id, row.machine].join())).toEqual([
    '1,c,mill',
    '2,a,mill',
    '1,b,drill',
  ]);
  const stored = JSON.parse(formatSummary(summary));
  expect(summarySchema.parse(stored)).toEqual(stored);
});

test('a file with no jobs has an empty schedule', async () => {
  const { summary, rows } = await solveText(HEADER, { start: 7 });
  expect([summary.status, summary.jobs, summary.onTimeFinish, rows('schedule')]).toEqual(['optimal', 0, 7, []]);
});

test('a total past 2^53 is written with every digit', async () => {
  const { summary } = await solveText(`p,d\n${'1000000000000001,0\n'.repeat(6)}`);
  expect(formatSummary({ ...summary })).toContain('"totalTardiness": 21000000000000021');
});

test('weights decide who is late, and there is no frontier', async () => {
  const { summary, column } = await solveText('id,p,d,weight\na,4,4,2.5\nb,2,4,\nc,2,4,1.25');
  expect([summary.lateWeight, summary.files.frontier, column('weight')]).toEqual([
    2.25,
    undefined,
    ['2.5', '1', '1.25'],
  ]);
});

test('conflicting required jobs are named, and there is no schedule', async () => {
  const { summary } = await solveText('id,p,d,required\na,3,4,yes\nb,1,9,\nc,3,4,x');
  expect(summary).toMatchObject({ status: 'infeasible', conflict: { ids: ['a', 'c'], lines: [2, 4], missesBy: 2 } });
  expect(summary.files).toEqual({ report: 'report.html' });
});

test('a file too big for memory is refused, or handed on by the light lane', async () => {
  const text = `${HEADER}a,1,1`;
  expect((await solveText(text, {}, { memoryBytes: 1 })).summary.errors).toMatchObject([{ code: 'too_large' }]);
  await expect(solveText(text, {}, { memoryBytes: 1, light: { searchSeconds: 1 } })).rejects.toThrow(TooHeavyError);
});

test('a job of no length that is released in closed time ends at its release', async () => {
  const calendar = { weekly: { mon: ['08:00-12:00'], tue: ['08:00-12:00'] } };
  const text = 'id,p,d,release_date\na,0,2027-03-01 13:00,2027-03-01 14:00\nb,1h,2027-03-01 13:30,2027-03-01 15:00';
  const { column } = await solveText(text, { calendar });
  expect(column('end')).toEqual(['2027-03-01T14:00:00+00:00', '2027-03-02T09:00:00+00:00']);
});

test('a header that is repeated a thousand times gives short names, all different', async () => {
  const { textOf } = await solveText(`p,d${',note'.repeat(1000)}\n1,2`);
  const [header] = textOf('schedule').split('\n');
  expect([new Set(header.split(',')).size, header.length < 12_000]).toEqual([1008, true]);
});
