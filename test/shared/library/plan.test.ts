import { expect, test } from 'vitest';
import { InvalidJobsError, plan, readJobs, schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';

const FLOOR = [
  { id: 'a', machine: 'Saw', processingTime: 8, dueDate: 9, quantity: 4, quantityDone: 3 },
  { id: 'b', machine: 'Saw', processingTime: 8, setupTime: 1, dueDate: 50, status: 'running', progress: '50%' },
  { id: 'c', machine: 'Saw', processingTime: 8, dueDate: 50, remainingTime: 1, fixedStart: 20 },
  { id: 'd', machine: 'Saw', processingTime: 8, dueDate: 50, progress: 100 },
];
const runs = (result) => result.schedule.map(({ job, start, end }) => `${job.id} ${start}-${end}`);

test('plan reads the floor, and says where each job runs', async () => {
  const result = await plan([...FLOOR, { id: 'e', machine: 'Mill', processingTime: 2, dueDate: 'ASAP' }]);
  expect(runs(result)).toEqual(['b 0-4', 'a 4-6', 'c 20-21', 'e 0-2']);
  expect(result.schedule.map(({ machine }) => machine)).toEqual(['Saw', 'Saw', 'Saw', 'Mill']);
  expect(result.offers).toMatchObject([{ job: { id: 'e' }, end: 2 }]);
});

test('schedule leaves the same fields to the program', () => {
  expect(runs(schedule(FLOOR))).toEqual(['a 0-8', 'b 8-17', 'c 17-25', 'd 25-33']);
});

test.each([{ progress: 'half' }, { remainingTime: -1 }, { fixedStart: -1 }, { quantityDone: 2 }])(
  '%j is an error',
  async (fields) => {
    const failure = await plan([{ processingTime: 1, dueDate: 2, ...fields }]).catch((error) => error);
    expect(failure).toBeInstanceOf(InvalidJobsError);
    expect(failure.errors[0]).toMatchObject({ line: 1, column: Object.keys(fields)[0] });
  },
);

test('plan points out a field that is spelt as a column, and asks about too many running jobs', async () => {
  const job = { processingTime: 1, dueDate: 2, status: 'started', fixed_start: 1 };
  expect(await plan([job, job])).toMatchObject({
    warnings: [{ column: 'fixed_start' }],
    questions: [{ code: 'many_running' }],
  });
});

test('with dates, readJobs and plan give the times of solveFile, against a plan that went through JSON', async () => {
  const text =
    'id,p,Progress,d,Status,fixed_start\na,6h,50%,2027-03-01,Running,\nb,6h,,2027-03-01,,\nc,1h,,ASAP,,\nd,1h,,2027-03-09,,2027-03-02 09:00\n';
  const week = { mon: ['08:00-16:00'], tue: ['08:00-16:00'] };
  const settings = {
    start: '2027-03-01T08:00',
    timeZone: 'Europe/Berlin',
    calendar: { weekly: week },
    closed: ['2027-03-01T12:00/13:00'],
    freeze: '1h',
    keepPromises: true,
  };
  const { jobs, options } = await readJobs(text, { dates: true, settings });
  const previous = JSON.parse(JSON.stringify(await plan(jobs, options)));
  const result = await plan(jobs, { ...options, previous });
  const ends = (await solveText(text, settings)).column('end').map((end) => new Date(end));
  expect([result.schedule.map(({ end }) => end), result.changedJobs]).toEqual([ends, []]);
  expect(result.schedule.find(({ id }) => id === 'b').promisedEnd).toEqual(result.late[0].end);
});

test('a result of schedule serves as the previous plan', async () => {
  const old = { id: 7, machine: ' Saw ', processingTime: 5, dueDate: 5 };
  const result = await plan([{ ...old, id: 8, processingTime: 2 }, old], { previous: schedule([old]) });
  expect(result.changedJobs).toEqual([{ id: '8', change: 'new', previousEnd: undefined, end: 7 }]);
});
