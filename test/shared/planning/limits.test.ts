import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';
import { leastLateWeight, raisedLimits } from './brute-force.ts';

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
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

test('the trade-off runs from the least worst lateness to the least late weight, and each point is what its limit gives', () => {
  const jobs = fc.array(fc.record({ ...plain, weight: maybe(fc.integer({ min: 1, max: 5 })) }), {
    minLength: 1,
    maxLength: 9,
  });
  fc.assert(
    fc.property(jobs, (given) => {
      const { tradeoff, lateWeight, comparison } = schedule(given, { tradeoff: true });
      expect(tradeoff[0].maxLateness).toBe(Math.max(0, comparison.dueDateOrder.maxLateness));
      expect(tradeoff.at(-1).lateWeight).toBe(lateWeight);
      for (const [index, point] of tradeoff.entries()) {
        expect(schedule(given, { maxLateness: point.maxLateness }).lateWeight).toBe(point.lateWeight);
        expect(point.lateWeight).toBeLessThan(tradeoff[index - 1]?.lateWeight ?? Infinity);
      }
    }),
    { seed: 15, numRuns: 150 },
  );
});

const RUSH = 'id,p,d\nbig,6,6\na,2,7\nb,2,8\nc,2,9\nd,2,11\n';

test('tradeoff.csv has a row for each limit that pays', async () => {
  const { textOf } = await solveText(RUSH, { tradeoff: true });
  expect(textOf('tradeoff')).toMatch(
    /^\ufeffmax_lateness,late_jobs,late_weight,total_tardiness,status\n3,3,3,\d+,optimal\n.*\n8,1,1,8,optimal\n$/s,
  );
});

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
