import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { callFor } from '../../../bench/mixes.ts';
import { InvalidJobsError, plan, schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';

const MONDAY =
  'id,p,d,machine\nstays,2,30,Saw\ngoes,2,2,Saw\nbumped,5,7,Saw\nsaved,4,6,Mill\nmoves,1,40,Mill\nwaits,9,3,Saw\nblocks,3,3,Mill\n';
const TUESDAY =
  'id,p,d,machine\nstays,2,30,Saw\nbumped,5,7,Saw\nsaved,4,6,Mill\nmoves,1,40,Oven\nwaits,9,3,Saw\n=rush,3,4,Saw\nrush 2,3,7,Saw\n';
const codes = ({ summary }) => [...summary.errors, ...summary.warnings].map(({ code }) => code);
const against = async (before, text, settings = {}) =>
  solveText(text, settings, { previous: await solveText(before, settings) });

describe('what changed', () => {
  test('is in changes.csv and counted in the summary', async () => {
    const { textOf, summary } = await against(MONDAY, TUESDAY);
    expect(textOf('changes').trim().split('\n')).toEqual([
      'id,change,previous_end,end',
      "'=rush,new,,3",
      'rush 2,new,,6',
      'goes,gone,2,',
      'blocks,gone,3,',
      'bumped,now_late,7,13',
      'saved,now_on_time,8,4',
      'moves,moved,4,1',
      'waits,later,18,22',
      'stays,earlier,9,8',
    ]);
    expect(summary).toMatchObject({
      changes: { new: 2, gone: 2, now_late: 1, now_on_time: 1, moved: 1, later: 1, earlier: 1 },
      nowLateIsMinimal: true,
      previous: { key: 'jobs.csv' },
    });
  });

  test('leads the report, and has a sheet in the workbook', async () => {
    const { read } = await against(MONDAY, TUESDAY, { workbook: true });
    const report = read('report.html').toString();
    expect(report).toContain('1 job is now late, 1 job is now on time and 1 promised date moved');
    expect(/<section id="([\w-]+)/.exec(report)[1]).toBe('what-changed');
    expect(report).toMatch(/bumped.*Now late.*\n.*waits.*Promised date moved.*\n.*saved.*Now on time/);
    const parts = unzipSync(read('schedule.xlsx'));
    expect(strFromU8(parts['xl/workbook.xml'])).toContain('<sheet name="Changes"');
    expect(strFromU8(parts['xl/worksheets/sheet3.xml'])).toMatch(/goes.*gone/);
  });

  test('takes in rejected jobs, which have no end', async () => {
    const { rows } = await against('id,p,d\na,5,5\nb,3,4\nc,9,1\n', 'id,p,d\na,5,5\nc,9,1\n', { lateJobs: 'reject' });
    expect(rows('changes').map(Object.values)).toEqual([
      ['b', 'gone', '3', ''],
      ['a', 'now_on_time', '', '5'],
    ]);
  });

  test('is exact when the previous plan has more decimals', async () => {
    const { rows } = await against('id,p,d\na,0.25,9\nb,2,9\n', 'id,p,d\nb,2,9\n');
    expect(rows('changes')[1]).toEqual({ id: 'b', change: 'earlier', previous_end: '2.25', end: '2' });
  });

  test('lists every job as gone when the file is empty', async () => {
    const { rows } = await against('id,p,d\na,1h,2027-03-02\n', 'id,p,d\n');
    expect(rows('changes')).toMatchObject([{ id: 'a', change: 'gone', previous_end: '2027-03-01T10:00:00+00:00' }]);
  });
});

test('a job stays on time rather than a shorter newcomer, and the theorem’s claims go with that', async () => {
  const kept = await against('id,p,d\nold,5,5\n', 'id,p,d\nnew,2,4\nold,5,5\n');
  expect([kept.column('id'), kept.summary.finishIsMinimal, kept.summary.files.frontier]).toEqual([
    ['old', 'new'],
    false,
    undefined,
  ]);
  const same = await against('id,p,d\nold,5,5\n', 'id,p,d\nnew,5,5\nold,5,5\n');
  expect([same.column('added_id', 'frontier'), same.summary.finishIsMinimal]).toEqual([['old'], true]);
});

test('in a pool, an order that is due far off moves no job that is on time', async () => {
  const { jobs, options } = callFor({ count: 300, pool: true });
  const monday = jobs.map((job, id) => ({ ...job, id }));
  const previous = await plan(monday, options);
  const result = await plan([{ id: 'far', processingTime: 1, dueDate: 1e6 }, ...monday.toReversed()], {
    ...options,
    previous,
  });
  const places = ({ schedule }) => schedule.filter(({ id, status }) => status === 'on_time' && id !== 'far');
  expect([previous.status, places(result)]).toEqual(['optimal', places(previous)]);
});

test('a frozen job goes first even if that makes a newcomer late', async () => {
  const settings = { start: '2027-03-01T08:00', freeze: '2 h' };
  const { column } = await against(
    'id,p,d\na,3h,2027-03-05\nb,3h,2027-03-06\n',
    'id,p,d\nrush,1h,2027-03-01T09:00\nb,3h,2027-03-06\na,3h,2027-03-05\n',
    settings,
  );
  expect(column('id')).toEqual(['a', 'b', 'rush']);
});

test('a promise outlives the plan that made it, also one made without keepPromises', async () => {
  const settings = { keepPromises: true };
  const monday = await solveText('id,p,d,promised_end\na,2,2,own\nlate,3,1,own\n');
  const tuesday = await solveText('id,p,d\nlate,3,1\n', settings, { previous: monday });
  expect(tuesday.rows('schedule')).toMatchObject([{ end: '3', promised_end: '5' }]);
  const wednesday = await solveText('id,p,d\nlate,3,1\nb,2,9\nc,2,4\nd,2,6\n', settings, { previous: tuesday });
  expect(wednesday.rows('lateness').find(({ id }) => id === 'late')).toMatchObject({ end: '5', promised_end: '5' });
  const thursday = await solveText('id,p,d\nlate,3,1\n', { ...settings, start: 4 }, { previous: wednesday });
  expect([codes(thursday), thursday.column('promised_end')]).toEqual([['limit_missed'], ['5']]);
});

describe('a previous result that does not suit', () => {
  test.each([
    ['id,p,d\na,1,2', 'id,p,d\na,1h,2027-03-02', /in plain numbers, but these jobs have theirs in dates/],
    ['id,p (h),d\na,1,2', 'id,p (min),d\na,60,120', /in hours, but these jobs have theirs in minutes/],
  ])('is refused for other units, and kept: %j', async (before, text, says) => {
    const refused = await against(before, text);
    expect(refused.summary.errors).toMatchObject([{ code: 'bad_previous', message: expect.stringMatching(says) }]);
    expect((await solveText(before, {}, { previous: refused })).rows('changes')).toEqual([]);
  });

  test.each([
    ['id,p,d\na,1,2', 'id,p,d\nb,1,2', ['other_jobs']],
    ['p,d\n1,2', 'p,d\n1,2', ['unmatched_ids']],
    ['no,jobs', 'id,p,d\na,1,2', ['previous_missing']],
  ])('gets a warning: %j', async (before, text, expected) =>
    expect(codes(await against(before, text))).toEqual(expected),
  );

  test('pairs jobs that share an id by their times', async () => {
    const result = await against('id,p,d\na,1,9\na,2,9\na,1,3\n', 'id,p,d\na,2,9\na,1,3\na,1,9\n');
    expect([result.rows('changes'), codes(result)]).toEqual([[], expect.arrayContaining(['unmatched_ids'])]);
  });

  test.each([
    ['id,start\n', /no column "end"/],
    ['id,start,end,status\na,0,soon,late\n', /On line 2, the end "soon"/],
    ['id,start,end,status\na,0,1\n', /Line 2 is not a row/],
  ])('is refused if it is damaged: %j', async (text, says) => {
    const { summary } = await solveText('id,p,d\na,1,2');
    const previous = { summary, files: [{ name: 'schedule.csv', chunks: () => [Buffer.from(text)] }] };
    expect((await solveText('id,p,d\na,1,2', {}, { previous })).summary.errors[0].message).toMatch(says);
    await expect(plan([], { previous })).rejects.toThrow(InvalidJobsError);
  });

  test('is a TypeError if it is no result', async () => {
    await expect(plan([], { previous: 'out/jobs.csv' })).rejects.toThrow(/previous must be a result/);
  });
});

test('settings that need a previous plan say so when none is looked for', async () => {
  expect(codes(await solveText('id,p,d\na,1,2', { freeze: 8 }))).toEqual(['replan_unused']);
  expect(schedule([{ processingTime: 1, dueDate: 2 }], { replan: true }).warnings).toMatchObject([
    { code: 'replan_unused' },
  ]);
});
