import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readJobs, schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';
import { anyJobs, machineCounts, maybe } from './arbitraries.ts';
import { leastLateWeight, raisedLimits } from './brute-force.ts';

const plain = { processingTime: fc.nat(7), dueDate: fc.integer({ min: -2, max: 16 }) };
const limited = fc.array(
  fc.record({ ...plain, weight: maybe(fc.integer({ min: 1, max: 5 })), latestDate: maybe(fc.nat(30)) }),
  { maxLength: 6 },
);
const endsOf = (jobs, result) => jobs.map((job) => result.schedule.find((row) => row.job === job).end);

test('limits are raised by the rule and then kept, at the least late weight', () => {
  fc.assert(
    fc.property(limited, maybe(fc.nat(12)), (jobs, maxLateness) => {
      const result = schedule(jobs, { maxLateness });
      const limits = raisedLimits(jobs, maxLateness);
      expect(endsOf(jobs, result).every((end, index) => end <= limits[index])).toBe(true);
      expect([result.status, result.lateWeight]).toEqual(['optimal', leastLateWeight(jobs, { limits })]);
      const isRaised = jobs.some(
        (job, index) => limits[index] > Math.min(job.dueDate + (maxLateness ?? Infinity), job.latestDate ?? 1e9),
      );
      expect(result.warnings.some(({ code }) => code === 'limit_missed')).toBe(isRaised);
    }),
    { seed: 12, numRuns: 300 },
  );
});

test('planned ends can all be promised, whatever orders come in', () => {
  const orders = fc.array(fc.record({ ...plain, releaseDate: maybe(fc.nat(6)) }), { maxLength: 7 });
  fc.assert(
    fc.property(orders, orders, (today, arrivals) => {
      const promised = schedule(today).schedule.map(({ job, end, status }) =>
        status === 'late' ? { ...job, latestDate: end } : job,
      );
      const tomorrow = schedule([...arrivals, ...promised]);
      expect(tomorrow.schedule.filter(({ job, end }) => end > job.latestDate)).toEqual([]);
    }),
    { seed: 13, numRuns: 300 },
  );
});

test('"soonest" keeps the on-time jobs, delays no late one, and saves what was said', () => {
  const jobs = fc.array(fc.record({ ...plain, dueDate: fc.nat(40), releaseDate: maybe(fc.nat(6)) }), { maxLength: 9 });
  fc.assert(
    fc.property(jobs, (given) => {
      const [last, soonest] = ['append', 'soonest'].map((lateJobs) => schedule(given, { lateJobs }));
      expect(soonest.late.map(({ job }) => job)).toEqual(last.late.map(({ job }) => job));
      expect(soonest.late.every(({ end }, index) => end <= last.late[index].end)).toBe(true);
      expect(soonest.totalTardiness).toBe(last.soonestTardiness ?? last.totalTardiness);
    }),
    { seed: 14, numRuns: 400 },
  );
});

const RUSH = 'id,p,d\nbig,6,6\na,2,7\nb,2,8\nc,2,9\nd,2,11\n';

test('the summary compares with file order and due-date order', async () => {
  const { summary } = await solveText('id,p,d\na,5,20\nb,4,4\nc,3,6');
  expect(summary.comparison).toEqual({
    fileOrder: { lateJobs: 2, maxLateness: 6 },
    dueDateOrder: { lateJobs: 1, maxLateness: 1 },
  });
});

test('a limit is clock time, across closed days, and a missed one is named', async () => {
  const calendar = { weekly: { fri: ['08:00-12:00'], mon: ['08:00-12:00'] } };
  const text = 'id,p,d\nold,1h,2027-02-01\nlong,3h,2027-03-05 09:00\nshort,2h,2027-03-05';
  const settings = { start: '2027-03-05T08:00', calendar };
  const tight = await solveText(text, { ...settings, maxLateness: '2 days' });
  expect([tight.column('id'), tight.summary.lateJobs]).toEqual([['old', 'long', 'short'], 3]);
  expect(tight.summary.warnings).toMatchObject([
    { code: 'limit_missed', line: 2, message: expect.stringMatching(/"old" by 29\sdays, "short" by 10\sh/) },
  ]);
  expect((await solveText(text, { ...settings, maxLateness: '4 days' })).summary.lateJobs).toBe(2);
});

test('limits that change nothing take Moore’s path, and rejected jobs have none', async () => {
  expect((await solveText(RUSH, { maxLateness: 99 })).summary).toMatchObject({
    solver: 'moore',
    files: { frontier: 'frontier.csv' },
  });
  const { summary } = await solveText(RUSH, { maxLateness: 0, lateJobs: 'reject' });
  expect(summary).toMatchObject({ lateJobs: 1, warnings: [{ code: 'limits_unused' }] });
});

test('a job that is cut by its overtime is on time, and no limit breaks', () => {
  fc.assert(
    fc.property(limited, fc.nat(12), (jobs, maxLateness) => {
      const result = schedule(jobs, { maxLateness });
      const limits = raisedLimits(jobs, maxLateness);
      const late = new Set(result.late.map(({ job }) => job));
      for (const { job: saved, overtime } of result.late.filter((row) => row.overtime < row.job.processingTime)) {
        const cut = jobs.map((job) => ({
          ...job,
          processingTime: job.processingTime - (job === saved ? overtime : 0),
          required: job === saved || !late.has(job),
        }));
        expect(leastLateWeight(cut, { limits })).toBeLessThan(result.lateWeight);
      }
    }),
    { seed: 16, numRuns: 200 },
  );
});

test('a latest date comes before maxLateness', () => {
  const jobs = [
    { id: 'old', processingTime: 10, dueDate: 8, latestDate: 10 },
    { id: 'new', processingTime: 4, dueDate: 4 },
  ];
  const result = schedule(jobs, { maxLateness: 3 });
  expect(endsOf(jobs, result)).toEqual([10, 14]);
  expect(result.warnings).toMatchObject([{ code: 'limit_missed', message: expect.stringContaining('"new" by 7') }]);
});

test('with any features, a limit is missed only if it cannot be kept beside the stronger and the equal ones', () => {
  let missed = 0;
  fc.assert(
    fc.property(anyJobs, machineCounts, maybe(fc.nat(8)), (jobs, machines, maxLateness) => {
      const result = schedule(jobs, { machineCount: machines, maxLateness });
      fc.pre(result.status !== 'infeasible');
      const ends = endsOf(jobs, result);
      const allowed = (wanted) => wanted.map((time, index) => Math.max(time, ends[index]));
      const latest = jobs.map((job) => job.latestDate ?? Infinity);
      const byLateness = jobs.map((job) => job.dueDate + (maxLateness ?? Infinity));
      const both = allowed(latest).map((time, index) => Math.min(time, allowed(byLateness)[index]));
      for (const [wanted, limits] of [
        [latest, allowed(latest)],
        [byLateness, both],
      ]) {
        for (const index of jobs.keys()) {
          if (ends[index] <= wanted[index]) continue;
          expect(leastLateWeight(jobs, { machines, limits: limits.with(index, wanted[index]) })).toBe(Infinity);
          missed++;
        }
      }
      expect([result.status, result.lateWeight]).toEqual([
        'optimal',
        leastLateWeight(jobs, { machines, limits: both }),
      ]);
    }),
    { seed: 17, numRuns: 400 },
  );
  expect(missed).toBeGreaterThan(100);
});

const WEEKDAYS = Object.fromEntries(['mon', 'tue', 'wed', 'thu', 'fri'].map((day) => [day, ['08:00-16:00']]));

test.each([1, 2])('limits in the same closed time go by the clock, on %d machines', (machineCount) => {
  const job = (id, processingTime, dueDate) => Array(machineCount).fill({ id, processingTime, dueDate });
  const jobs = [
    ...job('Sun', '8 h', '2027-03-07'),
    ...job('Sat', '8 h', '2027-03-06'),
    ...job('Fri', '40 h', '2027-03-05'),
  ];
  const options = { start: '2027-03-01T08:00', calendar: { weekly: WEEKDAYS }, machineCount, maxLateness: 0 };
  const result = schedule(jobs, options);
  expect(result.schedule.slice(0, 3).map(({ job }) => job.id)).toEqual(['Fri', 'Sat', 'Sun']);
  expect(result.maxLateness).toBe(result.comparison.dueDateOrder.maxLateness);
});

test('a job of no length that misses its limit in closed time is named, and is advised no overtime', () => {
  const instant = { id: 'sign-off', processingTime: 0, releaseDate: '2027-03-06T12:00', dueDate: '2027-03-06T10:00' };
  const options = { start: '2027-03-01T08:00', calendar: { weekly: WEEKDAYS }, maxLateness: '1 h' };
  expect(schedule([instant], options).warnings).toMatchObject([
    { code: 'limit_missed', message: expect.stringMatching(/"sign-off" by 1\sh/) },
  ]);
  const { late } = schedule([
    { processingTime: 10, dueDate: 10, weight: 5 },
    { processingTime: 0, releaseDate: 4, dueDate: 6 },
  ]);
  expect(late).toMatchObject([{ reason: 'overload', overtime: undefined }]);
});

test('overtime is working time, in days of hoursPerDay', () => {
  const job = { processingTime: '20 h', dueDate: '2027-03-02' };
  const options = { start: '2027-03-01T08:00', calendar: { weekly: WEEKDAYS }, unit: 'days', hoursPerDay: 8 };
  expect(schedule([job], options).late[0].overtime).toBe(0.5);
});

test('readJobs in working seconds keeps a latest date before maxLateness too', async () => {
  const text = 'id,p,d,latest_date\nold,10h,2027-03-01 08:00,2027-03-01 10:00\nnew,4h,2027-03-01 04:00,';
  const { jobs, options, warnings } = await readJobs(text, { settings: { start: '2027-03-01', maxLateness: '3 h' } });
  expect(endsOf(jobs, schedule(jobs, options))).toEqual([10 * 3600, 14 * 3600]);
  expect(warnings).toMatchObject([{ code: 'limit_missed' }]);
});
