import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readJobs, schedule, solveFile } from '../../../shared/index.ts';

const calendar = { weekly: { mon: ['08:00-12:00'], tue: ['08:00-12:00'] } };

test('dates in give dates out, on the calendar', () => {
  const jobs = [
    { id: 'a', processingTime: '3 h', dueDate: '2027-03-01' },
    { id: 'b', processingTime: 90, dueDate: new Date('2027-03-01T12:00+01:00') },
  ];
  const result = schedule(jobs, { start: '2027-03-01T06:00', timeZone: 'Europe/Berlin', unit: 'minutes', calendar });
  const at = (text) => new Date(`2027-03-${text}+01:00`);
  expect(result.schedule).toEqual([
    { job: jobs[1], start: at('01T08:00'), end: at('01T09:30'), status: 'on_time' },
    { job: jobs[0], start: at('01T09:30'), end: at('02T08:30'), status: 'late' },
  ]);
  expect(result).toMatchObject({ onTimeFinish: at('01T09:30'), maxLateness: 510, unit: 'minutes' });
  expect(result.late).toMatchObject([{ end: at('02T08:30'), earliestDueDate: at('02T08:30'), overtime: 30 }]);
});

test('a number that looks like a date stays a number, and durations may stand beside numbers', () => {
  expect(schedule([{ processingTime: 1, dueDate: 20270301 }]).maxLateness).toBe(1 - 20270301);
  expect(schedule([{ processingTime: '90 min', dueDate: 2 }], { unit: 'hours' }).onTimeFinish).toBe(1.5);
});

test('dates and numbers do not mix unnoticed', () => {
  expect(() => schedule([{ processingTime: 2, dueDate: '2027-03-01' }])).toThrow(/unit/);
  expect(() => schedule([{ processingTime: '2 h', dueDate: '2027-03-01' }], { start: 0 })).toThrow(/start/);
  expect(() => schedule([{ processingTime: '2 h', dueDate: 5 }], { start: new Date() })).toThrow(/^Job 1, dueDate/);
});

const keys = globSync('**/*.{csv,json,jsonl,xlsx}', { cwd: 'examples' }).filter(
  (key) => !key.endsWith('_settings.json'),
);
const VARIANTS = [
  {},
  { lateJobs: 'reject' },
  { lateJobs: 'soonest' },
  { lateJobs: 'append', maxLateness: 3 },
  { machineCount: 2 },
];

describe.each(VARIANTS)('readJobs then schedule gives what solveFile gives, with %j', (variant) => {
  test.each(keys)('%s', async (key) => {
    const source = { key, bytes: readFileSync(join('examples', key)) };
    const defaults = globSync(join('examples', dirname(key), '_settings.json')).map((origin) => ({
      origin,
      json: readFileSync(origin),
    }));
    const options = { defaults, settings: { ...variant, tradeoff: false }, now: new Date('2027-03-01T00:00Z') };
    const { summary } = await solveFile(source, options);
    const { status, lateJobs, lateWeight, totalProcessingTime, maxLateness, totalTardiness, onTimeFinish } = summary;

    const plain = await readJobs(source, options);
    expect(schedule(plain.jobs, plain.options)).toMatchObject({ status, lateJobs, lateWeight });
    const isDated = typeof onTimeFinish === 'string';
    const read = isDated ? await readJobs(source, { ...options, dates: true }) : plain;
    expect(schedule(read.jobs, read.options)).toMatchObject({
      ...{ status, lateJobs, lateWeight, totalProcessingTime, maxLateness, totalTardiness },
      onTimeFinish: isDated ? new Date(onTimeFinish) : onTimeFinish,
    });
  });
});

test('readJobs hands on the time limit, and keeps no dates that are not there', async () => {
  expect((await readJobs('p,d\n1,2', { settings: { timeLimit: 4 } })).options).toEqual({
    start: 0,
    lateJobs: 'append',
    timeLimit: 4,
  });
  await expect(readJobs('p,d\n1,2', { dates: true })).rejects.toThrow(/are numbers/);
});
