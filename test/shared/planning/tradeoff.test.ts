import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { schedule } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';
import { anyJobs, machineCounts } from './arbitraries.ts';
import { leastLateWeight, leastWorstLateness } from './brute-force.ts';

afterEach(() => vi.restoreAllMocks());

test('it runs from the least worst lateness to the least late weight, and each point is what its limit gives', () => {
  let curves = 0;
  fc.assert(
    fc.property(anyJobs, machineCounts, (jobs, machines) => {
      const limits = jobs.map((job) => job.latestDate ?? Infinity);
      const least = leastWorstLateness(jobs, { machines, limits });
      fc.pre(least < Infinity);
      const { tradeoff, lateWeight, warnings } = schedule(jobs, { machineCount: machines, tradeoff: true });
      expect([tradeoff[0].maxLateness, tradeoff.at(-1).lateWeight, warnings]).toEqual([least, lateWeight, []]);
      for (const [index, point] of tradeoff.entries()) {
        const again = schedule(jobs, { machineCount: machines, maxLateness: point.maxLateness });
        const within = limits.map((time, job) => Math.min(time, jobs[job].dueDate + point.maxLateness));
        expect([again.lateWeight, again.warnings]).toEqual([point.lateWeight, []]);
        expect(point).toMatchObject({
          status: 'optimal',
          lateWeight: leastLateWeight(jobs, { machines, limits: within }),
        });
        expect(point.lateWeight).toBeLessThan(tradeoff[index - 1]?.lateWeight ?? Infinity);
      }
      curves += +(tradeoff.length > 1);
    }),
    { seed: 15, numRuns: 300 },
  );
  expect(curves).toBeGreaterThan(20);
});

test('with shifts, no limit below the first point can be kept', () => {
  const hours = (count) => new Date(Date.UTC(2027, 2, 5, 8 + count));
  const calendar = { weekly: { fri: ['08:00-14:00'], mon: ['08:00-14:00'], tue: ['08:00-14:00'] } };
  const job = fc.record({
    processingTime: fc.integer({ min: 1, max: 5 }),
    dueDate: fc.nat(90).map(hours),
    releaseDate: fc.nat(5).map(hours),
  });
  fc.assert(
    fc.property(fc.array(job, { minLength: 3, maxLength: 6 }), machineCounts, (jobs, machineCount) => {
      const options = { start: hours(0), calendar, unit: 'hours', machineCount };
      const [{ maxLateness }] = schedule(jobs, { ...options, tradeoff: true }).tradeoff;
      const isMissed = (limit) => schedule(jobs, { ...options, maxLateness: limit }).warnings.length > 0;
      expect(isMissed(maxLateness)).toBe(false);
      if (maxLateness > 0) expect(isMissed(maxLateness - 0.001)).toBe(true);
    }),
    { seed: 18, numRuns: 60 },
  );
});

test('once its time is up, it begins no further search, and names the machines that it left', () => {
  const jobs = Array.from({ length: 3000 }, (_, n) => ({
    machine: `M${n % 100}`,
    processingTime: 1 + ((n * n) % 17),
    dueDate: (n * 7919) % 151,
  }));
  // Each look at the clock takes a millisecond.
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => now++);
  const { tradeoff, warnings } = schedule(jobs, { tradeoff: true, timeLimit: 0.3 });
  expect(now).toBeLessThan(600);
  expect(new Set(tradeoff.map(({ machine }) => machine)).size).toBe(100);
  expect(warnings).toMatchObject([{ code: 'tradeoff_cut', message: expect.stringMatching(/"M0".* and \d+ more/) }]);
});

const RUSH = 'id,p,d\nbig,6,6\na,2,7\nb,2,8\nc,2,9\nd,2,11\n';

test('tradeoff.csv has a row for each limit that pays', async () => {
  const { textOf } = await solveText(RUSH, { tradeoff: true });
  expect(textOf('tradeoff')).toMatch(
    /^\ufeffmax_lateness,late_jobs,late_weight,total_tardiness,status\n3,3,3,\d+,optimal\n.*\n8,1,1,8,optimal\n$/s,
  );
});
