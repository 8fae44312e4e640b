import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hasSchedule, InvalidJobsError, mooreSteps, readJobs, schedule } from '../../../shared/index.ts';

const jobsOf = (pairs) => pairs.map(([processingTime, dueDate], i) => ({ id: i + 1, processingTime, dueDate }));
const ids = (entries) => entries.map((entry) => (entry.job ?? entry).id);
const lengthOf = (jobs) => jobs.reduce((sum, job) => sum + job.processingTime, 0);
const byDue = (jobs) => jobs.toSorted((a, b) => a.dueDate - b.dueDate);
const fits = (jobs, start) => byDue(jobs).every((job, i, all) => start + lengthOf(all.slice(0, i + 1)) <= job.dueDate);

/** The least time of k on-time jobs, for each k, over every subset. */
function leastTimes(jobs, start) {
  const least = [];
  for (let mask = 0; mask < 1 << jobs.length; mask++) {
    const chosen = jobs.filter((_, i) => (mask >> i) & 1);
    if (fits(chosen, start)) least[chosen.length] = Math.min(least[chosen.length] ?? Infinity, lengthOf(chosen));
  }
  return least;
}

const smallJobs = fc.array(fc.tuple(fc.nat(6), fc.integer({ min: -3, max: 18 })), { maxLength: 8 }).map(jobsOf);
const starts = fc.integer({ min: -2, max: 4 });

test('the worked example', () => {
  const result = schedule(
    jobsOf([
      [5, 6],
      [4, 10],
      [3, 13],
      [2, 13],
    ]),
  );
  expect(result).toMatchObject({
    status: 'optimal',
    lateJobs: 1,
    totalProcessingTime: { onTime: 9, late: 5, all: 14 },
  });
  expect(ids(result.schedule)).toEqual([2, 3, 4, 1]);
  expect(result.frontier.map(({ job, totalProcessingTime }) => [job.id, totalProcessingTime])).toEqual([
    [4, 2],
    [3, 5],
    [2, 9],
  ]);
  expect(result.late).toMatchObject([{ reason: 'overload', earliestDueDate: 14 }]);
});

describe("Cai and Li's theorem, against brute force", () => {
  test('both parts hold for every j and k, also when steps are read afterwards', () => {
    fc.assert(
      fc.property(smallJobs, starts, (jobs, start) => {
        for (const [j, step] of [...mooreSteps(jobs, { start })].entries()) {
          const least = leastTimes(byDue(jobs).slice(0, j + 1), start);
          expect([step.kept().length, step.keptCount]).toEqual([least.length - 1, least.length - 1]);
          expect(step.totalProcessingTime).toBe(least.at(-1));
          for (const [k, time] of least.entries()) {
            expect([lengthOf(step.shortest(k)), fits(step.shortest(k), start)]).toEqual([time, true]);
          }
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  test('the frontier is the least time for every k, and each offer is the earliest that fits', () => {
    fc.assert(
      fc.property(smallJobs, starts, (jobs, start) => {
        const result = schedule(jobs, { start, lateJobs: 'reject' });
        expect(result.frontier.map((point) => point.totalProcessingTime)).toEqual(leastTimes(jobs, start).slice(1));
        const kept = result.schedule.map(({ job }) => job);
        for (const { job, earliestDueDate } of result.late) {
          const fitsBy = (dueDate) => fits([...kept, { ...job, dueDate }], start);
          expect([fitsBy(earliestDueDate), fitsBy(earliestDueDate - 1)]).toEqual([true, false]);
        }
      }),
      { seed: 4, numRuns: 400 },
    );
  });
});

test('with release dates, an offer is the earliest end that keeps the on-time order', () => {
  const job = fc.record({ processingTime: fc.nat(6), releaseDate: fc.nat(15), dueDate: fc.nat(25) });
  const run = (order) => {
    let clock = 0;
    return order.map((next) => (clock = Math.max(clock, next.releaseDate) + next.processingTime));
  };
  fc.assert(
    fc.property(fc.array(job, { maxLength: 8 }), (jobs) => {
      const result = schedule(jobs, { lateJobs: 'reject' });
      const kept = result.schedule.map((entry) => entry.job);
      for (const late of result.late) {
        const options = [...kept.keys(), kept.length].flatMap((slot) => {
          const order = kept.toSpliced(slot, 0, late.job);
          const ends = run(order);
          return order.every((each, i) => i === slot || ends[i] <= each.dueDate) ? ends[slot] : [];
        });
        expect(late.earliestDueDate).toBe(Math.min(...options));
      }
    }),
    { seed: 5, numRuns: 400 },
  );
});

test('equal due dates keep their order, and the later of equally long jobs is dropped', () => {
  expect(
    ids(
      schedule(
        jobsOf([
          [2, 4],
          [2, 4],
          [2, 4],
        ]),
      ).schedule,
    ),
  ).toEqual([1, 2, 3]);
});

test('reasons tell overdue from too long from overload', () => {
  const { late } = schedule(
    jobsOf([
      [1, 9],
      [5, 12],
      [3, 13],
      [3, 13],
    ]),
    { start: 10 },
  );
  expect(late.map(({ reason }) => reason)).toEqual(['overdue', 'too_long', 'overload']);
});

test('decimals are exact', () => {
  expect(
    schedule(
      jobsOf([
        [0.1, 0.3],
        [0.2, 0.3],
      ]),
    ),
  ).toMatchObject({ lateJobs: 0, onTimeFinish: 0.3 });
});

test('a conflict of required jobs is a status', () => {
  const jobs = jobsOf([
    [3, 4],
    [3, 4],
    [1, 20],
  ]).map((job) => ({ ...job, required: true }));
  expect(schedule(jobs)).toEqual({ status: 'infeasible', conflict: { jobs: jobs.slice(0, 2), missesBy: 2 } });
});

test('bad jobs and options are refused with their place', () => {
  expect(() =>
    schedule(
      jobsOf([
        [1, 2],
        [-1, 2],
      ]),
    ),
  ).toThrow(/^Job 2, processingTime: .*negative/);
  expect(() => schedule(jobsOf([[1, Number.NaN]]))).toThrow(InvalidJobsError);
  expect(() => schedule([], { timelimit: 1 })).toThrow(/timelimit/);
  expect(() => [...mooreSteps([{ processingTime: 1, weight: 2 }])]).toThrow(/schedule\(\)/);
});

test('readJobs gives plain jobs, with dates as seconds from the start', async () => {
  const bytes = Buffer.from('Job,Duration,Due,Machine\na,90 min,2027-03-01 02:00,saw\n');
  const { jobs } = await readJobs({ key: 'a.csv', bytes }, { now: new Date('2027-03-01T00:00Z') });
  expect(jobs).toEqual([{ id: 'a', processingTime: 5400, dueDate: 7200, machine: 'saw' }]);
  await expect(readJobs({ key: 'a.csv', bytes: Buffer.from('p,d\nx,1') })).rejects.toThrow(/^Line 2, p: /);
});

test('a result has figures by machine, and warns of repeated ids', () => {
  const result = schedule([
    { id: 'a', machine: 'Saw', processingTime: 2, dueDate: 1 },
    { id: 'a', machine: 'Mill', processingTime: 2, dueDate: 3 },
  ]);
  expect(result.machines).toMatchObject([
    { machine: 'Saw', lateJobs: 1 },
    { machine: 'Mill', lateJobs: 0, onTimeFinish: 2 },
  ]);
  expect(result.warnings).toMatchObject([{ code: 'repeated_id', line: 2, column: 'id' }]);
});

test('mooreSteps takes fields that change nothing', () => {
  const steps = [...mooreSteps([{ processingTime: 1, dueDate: 1, required: false, weight: 1, releaseDate: 0 }])];
  expect(steps.map(({ keptCount }) => keptCount)).toEqual([1]);
  expect(() => [...mooreSteps([{ processingTime: 1, dueDate: 1, required: true }])]).toThrow(TypeError);
});

test.each([
  [() => schedule('jobs.csv'), /must be an array/],
  [() => schedule([null]), /^Job 1: This is not a job/],
  [() => schedule([], 'reject'), /options must be an object/],
  [() => schedule([], { lateJobs: 'drop' }), /lateJobs.*"append"/],
  [() => schedule([], { start: new Date(Number.NaN) }), /invalid Date/],
  [() => schedule([{ processingTime: 1, dueDate: new Date(Number.NaN) }], { unit: 'hours' }), /^Job 1, dueDate/],
  [() => schedule([{ processingTime: {} }]), /^Job 1, processingTime/],
])('a wrong argument is named: %s', (call, message) => {
  expect(call).toThrow(message);
});

test('the overtime of a late job is the least cut in its work that puts it on time beside the others', () => {
  const job = fc.record({ processingTime: fc.nat(7), releaseDate: fc.nat(8), dueDate: fc.nat(25) });
  fc.assert(
    fc.property(fc.array(job, { maxLength: 8 }), fc.boolean(), (given, hasReleases) => {
      const jobs = given.map((each) => (hasReleases ? each : { ...each, releaseDate: undefined }));
      const result = schedule(jobs, { lateJobs: 'reject' });
      const kept = result.schedule.map((entry) => entry.job);
      const areOnTime = (order) => {
        let clock = 0;
        return order.every((next) => {
          clock = Math.max(clock, next.releaseDate ?? 0) + next.processingTime;
          return clock <= next.dueDate;
        });
      };
      for (const { job, reason, overtime } of result.late) {
        const fits = (processingTime) =>
          [...kept.keys(), kept.length].some((slot) => areOnTime(kept.toSpliced(slot, 0, { ...job, processingTime })));
        if (reason !== 'overload') expect(overtime).toBeUndefined();
        else
          expect([
            overtime === job.processingTime || fits(job.processingTime - overtime),
            fits(job.processingTime - overtime + 1),
          ]).toEqual([true, false]);
      }
    }),
    { seed: 6, numRuns: 500 },
  );
});

test('a field that is nearly one of ours is pointed out, unless the job has ours too', () => {
  const result = schedule([
    { processingTime: 1, dueDate: 2, due_date: 9, customer: 'x' },
    { processingTime: 5, dueDate: 2, Weight: 3, release_date: 4 },
  ]);
  expect(hasSchedule(result) && result.warnings.map(({ code, line, column }) => [code, line, column])).toEqual([
    ['unused_column', 2, 'Weight'],
    ['unused_column', 2, 'release_date'],
  ]);
  expect(() => schedule([{ processing_time: 1, dueDate: 2 }])).toThrow(
    /"processing_time" was not read.* processingTime/,
  );
});

test('a due date that is a number in text is told to be a number', () => {
  expect(() => schedule([{ processingTime: 5, dueDate: '6' }])).toThrow(/pass them as numbers/);
});
