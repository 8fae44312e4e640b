import { describe, expect, test } from 'vitest';
import { callFor } from '../../../bench/mixes.ts';
import { plan, schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';

const runs = ({ rows }) =>
  rows('schedule')
    .map(({ id, start }) => `${id}@${start}`)
    .join(' ');

test('a running job goes on first, late or not, even where late jobs are rejected', async () => {
  const text = 'id,p,d,status\na,1,1,\nb,5,2,Running\nc,1,9,\n';
  expect(runs(await solveText(text))).toBe('b@0 c@5 a@6');
  const rejecting = await solveText(text, { lateJobs: 'reject' });
  expect([runs(rejecting), rejecting.column('end', 'lateness')]).toEqual(['b@0 c@5', ['5', '']]);
  expect(rejecting.summary).toMatchObject({
    status: 'optimal',
    lateJobs: 2,
    finishIsMinimal: false,
    files: expect.not.objectContaining({ frontier: 'frontier.csv' }),
  });
  expect(rejecting.read('report.html').toString()).toContain('2 of 3 jobs are late or rejected');
});

test('no job is interrupted for a pin, so the machine may wait for it', async () => {
  expect(runs(await solveText('id,p,d,fixed_start\na,4,20,\nb,2,20,3\nc,2,20,\n'))).toBe('c@0 b@3 a@5');
});

test('a conflict names the commitments that are in the way apart from the required jobs', async () => {
  const { summary } = await solveText('id,p,d,required,status\na,4,6,yes,\nb,3,20,,Running\n');
  expect(summary).toMatchObject({ status: 'infeasible', conflict: { ids: ['a'], missesBy: 1 } });
  expect(summary.errors[0].message).toContain('"a", while these stay where they are: "b" (running).');
});

test('ASAP jobs go in file order, ahead of late jobs, and the report offers their ends', async () => {
  const result = await solveText('id,p,d\na,3,4\nlong,2,ASAP\nshort,1,ASAP\nb,4,20\nlate,9,1\n', {
    lateJobs: 'soonest',
  });
  expect(runs(result)).toBe('a@0 long@3 short@5 late@6 b@15');
  expect(result.read('report.html').toString()).toMatch(/Dates to offer.*long.*<b>5<\/b>.*short.*<b>6<\/b>/s);
});

test('thousands of ASAP jobs still go in file order', async () => {
  const rows = Array.from({ length: 10_000 }, (_, job) => `${job},2,${job % 2 ? 'ASAP' : 3 * job + 2}`);
  const { summary, column } = await solveText(`id,p,d\n${rows.join('\n')}`);
  const asap = column('id')
    .map(Number)
    .filter((job) => job % 2);
  expect([summary.lateJobs, asap]).toEqual([0, asap.toSorted((a, b) => a - b)]);
});

describe('lateJobs "last"', () => {
  const TEXT = 'id,p,d\nlate,5,1\na,2,9\nb,2,30\n';
  test.each([
    [{ maxLateness: 20 }, 'late@0 a@5 b@7'],
    [{ maxLateness: 20, lateJobs: 'last' }, 'a@0 late@2 b@7'],
    [{ lateJobs: 'last' }, 'a@0 b@2 late@4'],
  ])('%j', async (settings, expected) => expect(runs(await solveText(TEXT, settings))).toBe(expected));
});

describe('at a realistic size', () => {
  const pinned = (mix) => {
    const { jobs, options } = callFor({ count: 400, ...mix });
    const step = Math.round(2000 / options.machineCount);
    const floor = jobs.map((job, id) => {
      if (id < 5) return { ...job, id, releaseDate: undefined, dueDate: undefined, fixedStart: step * (id + 1) };
      return {
        ...job,
        id,
        ...(id < 5 + options.machineCount && { status: 'running' }),
        ...(id % 100 === 50 && { dueDate: 'ASAP' }),
      };
    });
    return { floor, options };
  };

  test('pins cost one machine with limits no more than its bound shows', async () => {
    const { floor, options } = pinned({ limits: true });
    const { status, lateJobs } = await plan(floor, options);
    const unpinned = floor.map(({ fixedStart, dueDate, ...job }) => ({
      ...job,
      dueDate:
        dueDate === 'ASAP' ? undefined : job.status ? job.processingTime : (dueDate ?? fixedStart + job.processingTime),
      required: fixedStart !== undefined || job.status !== undefined,
    }));
    expect([status, lateJobs]).toEqual([
      'optimal',
      schedule(unpinned, options).lateJobs + +(floor[5].processingTime > floor[5].dueDate),
    ]);
  });

  test.each([
    {},
    { weights: true, limits: true },
    { releases: true },
    { pool: true, limits: true },
    { pool: true, weights: true, releases: true },
  ])('%j is replanned to a result that the verifier accepts', async (mix) => {
    const { floor, options } = pinned(mix);
    const settings = { ...options, timeLimit: 0.2, lateJobs: 'last', keepPromises: true };
    const monday = await solveText(JSON.stringify(floor.slice(0, 380)), settings);
    const tuesday = await solveText(JSON.stringify(floor), { ...settings, freeze: 300 }, { previous: monday });
    expect(tuesday.summary.changes).toMatchObject({ new: 20, gone: 0 });
    expect(tuesday.summary.warnings.map(({ code }) => code)).not.toContain('limit_missed');
    expect((await tuesday.verify()).problems).toEqual([]);
  });
});
