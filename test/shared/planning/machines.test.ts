import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schedule } from '../../../shared/index.ts';
import { solveSource } from '../../../shared/solve-file.ts';
import { solveText } from '../solve-text.ts';
import { anyJobs, maybe } from './arbitraries.ts';
import { leastLateWeight } from './brute-force.ts';

test('a pool has the least late weight, and none of its machines runs two jobs at once', () => {
  const job = fc.record({
    processingTime: fc.nat(7),
    dueDate: fc.nat(11),
    weight: maybe(fc.integer({ min: 1, max: 5 })),
    releaseDate: maybe(fc.nat(4)),
    required: fc.constantFrom(false, false, false, true),
  });
  const modes = fc.constantFrom('append', 'soonest', 'reject');
  fc.assert(
    fc.property(
      fc.array(job, { maxLength: 5 }),
      fc.integer({ min: 2, max: 3 }),
      modes,
      (jobs, machineCount, lateJobs) => {
        const result = schedule(jobs, { machineCount, lateJobs });
        const least = leastLateWeight(jobs, { machines: machineCount });
        expect([result.status, result.lateWeight ?? Infinity]).toEqual([
          least < Infinity ? 'optimal' : 'infeasible',
          least,
        ]);
        const free = [];
        for (const { job, start, end, machineNumber } of result.schedule ?? []) {
          expect(start).toBe(Math.max(free[machineNumber] ?? 0, job.releaseDate ?? 0));
          free[machineNumber] = end;
        }
        expect(free.length).toBeLessThanOrEqual(machineCount + 1);
      },
    ),
    { seed: 21, numRuns: 250 },
  );
});

test('each machine has its own count, start and hours', async () => {
  const text = 'id,machine,p,d\na,Mill,3h,2027-03-01\nb,Mill,3h,2027-03-01\nc,Oven,9h,2027-03-01\nd,Saw,1h,2027-03-01';
  const { rows, textOf, summary } = await solveText(text, {
    start: '2027-03-01T08:00',
    calendar: { weekly: { mon: ['08:00-12:00'] } },
    machines: { Mill: { count: 2 }, Oven: { calendar: {} }, Saw: { start: '2027-03-01T10:30' } },
  });
  expect(textOf('schedule').split('\n')[0]).toMatch(/,status,machine,machine_number$/);
  const runs = rows('schedule').map((row) =>
    [row.machine, row.machine_number, row.position, row.end.slice(8, 16)].join(' '),
  );
  expect(runs).toEqual(['Mill 1 1 01T11:00', 'Mill 2 1 01T11:00', 'Oven 1 1 01T17:00', 'Saw 1 1 01T11:30']);
  expect([summary.lateJobs, summary.files.frontier]).toEqual([0, undefined]);
});

test('a rejected job has no machine number, and may be rushed on any machine of its pool', async () => {
  const { rows } = await solveText('id,p,d\na,4,4\nb,2,3\nc,5,5', { machineCount: 2, lateJobs: 'reject' });
  const [{ id, machine_number: number, earliest_due_date: earliest }] = rows('lateness');
  expect([number, earliest]).toEqual(['', { a: '6', b: '6', c: '7' }[id]]);
});

test('no job of weight 0 stays late where a machine of its pool has a gap for it', () => {
  let late = 0;
  fc.assert(
    fc.property(fc.array(anyJobs, { minLength: 1, maxLength: 4 }), (lists) => {
      const jobs = lists.flat().map(({ processingTime, dueDate, weight = 0, releaseDate = 0 }) => ({
        processingTime,
        dueDate,
        weight,
        releaseDate,
      }));
      const result = schedule(jobs, { machineCount: 2 });
      const sequences = [1, 2].map((number) =>
        result.schedule.filter((row) => row.machineNumber === number && row.status === 'on_time').map(({ job }) => job),
      );
      for (const { job } of result.late.filter((row) => row.job.weight === 0)) {
        const tries = sequences.flatMap((own) =>
          Array.from({ length: own.length + 1 }, (_, at) => own.toSpliced(at, 0, job)),
        );
        expect(tries.some(isAllOnTime)).toBe(false);
        late++;
      }
    }),
    { seed: 22, numRuns: 200 },
  );
  expect(late).toBeGreaterThan(100);
});

function isAllOnTime(sequence) {
  let clock = 0;
  return sequence.every(({ releaseDate, processingTime, dueDate }) => {
    clock = Math.max(clock, releaseDate) + processingTime;
    return clock <= dueDate;
  });
}

const MONDAYS = { start: '2027-03-01T08:00', calendar: { weekly: { mon: ['08:00-16:00'] } } };

test('a pool shares its work out, and so may have more than one machine could do in a hundred years', () => {
  const jobs = Array.from({ length: 10 }, () => ({ processingTime: '8000 h' }));
  expect(() => schedule(jobs, MONDAYS)).toThrow(/within 100 years/);
  const { schedule: rows, status } = schedule(jobs, { ...MONDAYS, machineCount: 5 });
  expect(status).toBe('optimal');
  for (const { end } of rows) expect([end.getUTCDay(), end.getUTCHours()]).toEqual([1, 16]);
});

test('a due date that stands for never does not lengthen the calendar', async () => {
  const { plan } = await solveSource(
    { key: 'jobs.csv', bytes: Buffer.from('id,p,d\na,9h,9999-12-31\nb,1h,2027-03-01') },
    { overrides: { origin: 'the test', json: JSON.stringify(MONDAYS) } },
  );
  expect(plan.machines[0].machine.calendar.periods.opens).toHaveLength(2);
});
