import { describe, expect, it } from 'vitest';
import { HOUR, jobsIn, MINUTE, read } from './read.ts';

const DATED = 'duration (min),due\n30,2027-05-04';

describe('limits', () => {
  it('reads a latest date as the end of its day, and an empty one as none', async () => {
    const { latest } = await jobsIn('p (h),due,Latest Date\n1,2027-05-04,2027-05-06\n1,2027-05-04,');
    expect([...(latest ?? [])]).toEqual([Date.parse('2027-05-07'), Number.POSITIVE_INFINITY]);
  });

  it('takes no other name for a latest date', async () => {
    expect((await jobsIn('p,d,latest,latest finish date\n1,2,3,4')).latest).toBeUndefined();
  });

  it.each([
    [DATED, { maxLateness: 90 }, 90 * MINUTE],
    [DATED, { maxLateness: 0.3333333, unit: 'hours' }, 20 * MINUTE],
    [DATED, { maxLateness: '1w 1d', hoursPerDay: 8 }, 192 * HOUR],
    ['p,d\n1,2', { maxLateness: 0.25 }, 25],
    ['p,d\n1,2', { maxLateness: '2 days', unit: 'days' }, 2],
    ['p (h),d\n1,2', { maxLateness: '90 min' }, 15],
  ] as const)('turns maxLateness into ticks: %j %j', async (text, settings, ticks) => {
    expect((await jobsIn(text, settings)).maxLateness).toBe(ticks);
  });

  it.each([
    [DATED, 'soon'],
    ['p,d\n1,2', '2 h'],
    ['p (h),d\n1,2', '20 min'],
    ['p (h),d\n1,2', '2 days'],
  ])('refuses an unclear maxLateness: %j %j', async (text, maxLateness) => {
    expect((await read(text, { maxLateness })).errors).toMatchObject([{ code: 'bad_settings' }]);
  });
});

describe('machines', () => {
  it("replaces the file's keys machine by machine", async () => {
    const machines = { ' Big  saw': { start: 2.5, count: 3 } };
    const jobs = await jobsIn('machine,p,d,r\nBig saw,1,9,1\nA,1,9,1\nB,1,9,', { machineCount: 2, machines });
    expect(jobs.machines.map(({ count, start }) => [count, start])).toEqual([
      [3, 25],
      [2, 0],
      [2, 0],
    ]);
    expect([...(jobs.release ?? [])]).toEqual([25, 10, 0]);
    expect(jobs.machines[1].calendar).toBe(jobs.machines[2].calendar);
  });

  it('gives one machine shifts of its own', async () => {
    const machines = { A: { calendar: { weekly: { tue: ['08:00-12:00'] } } } };
    const jobs = await jobsIn('machine,p (h),d\nA,1,2027-05-09\nB,1,2027-05-09', { machines });
    expect(jobs.machines.map(({ calendar }) => calendar.endOf(HOUR))).toEqual(
      ['2027-05-04T09:00Z', '2027-05-03T07:00Z'].map(Date.parse),
    );
  });

  it('warns of a name that no job has', async () => {
    const { warnings } = await read('machine,p,d\nA,1,2', { machines: { Z: { count: 2 } } });
    expect(warnings).toMatchObject([{ code: 'unknown_machine' }]);
  });
});

it('machines that share a calendar each have all of its hours', async () => {
  const calendar = { weekly: { mon: ['08:00-16:00'] } };
  const fileOn = (machines) =>
    `machine,hours,due\n${Array.from({ length: 6000 }, (_, n) => `M${n % machines},8,2027-12-31`).join('\n')}`;
  const { machines } = await jobsIn(fileOn(300), { calendar, start: '2027-01-04' });
  expect(new Date(machines[299].calendar.endOf(20 * 8 * HOUR)).toISOString()).toBe('2027-05-17T16:00:00.000Z');
  expect((await read(fileOn(1), { calendar })).errors).toMatchObject([{ code: 'calendar_too_short' }]);
});

it.each([
  ['12', '2027-03-01', /the due dates are numbers/],
  ['KW 12/2027', '2027-03-01', /such as "KW 12\/2027" are not/],
  ['12', 'next week', /"next week" is neither a number nor a date/],
])('the due date %s with the start %s gets advice that fits', async (due, start, advice) => {
  expect((await read(`hours,due\n1,${due}`, { start })).errors[0].message).toMatch(advice);
});
