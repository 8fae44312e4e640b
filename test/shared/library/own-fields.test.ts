import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mooreSteps, schedule, scheduleAsync, solveFile } from '../../../shared/index.ts';

const PLAIN = [
  { id: 'a', processingTime: 5, dueDate: 6 },
  { id: 'b', processingTime: 4, dueDate: 8 },
  { id: 'c', processingTime: 3, dueDate: 9 },
];
const DATED = PLAIN.map(({ id, processingTime }) => ({ id, processingTime, dueDate: '2027-03-01' }));
const IN_HOURS = { start: '2027-03-01T00:00', unit: 'hours' };
const NEVER_READABLE = [
  'CPU',
  {},
  Object.create(null),
  [1, 2],
  [Symbol('own')],
  true,
  Number.NaN,
  Number.POSITIVE_INFINITY,
  1e300,
  10n,
  new Date(Number.NaN),
  () => 1,
];

const withField = (jobs, field, values) => jobs.map((job, row) => ({ ...job, [field]: values[row] }));
const timesOf = (result) => result.schedule.map(({ job, start, end }) => [job.id, start, end]);
const unusedIn = (result) => result.warnings.filter(({ code }) => code === 'unused_column');

describe('a value that cannot be read is left out with a warning, and the other jobs keep theirs', () => {
  const cases = (field, good, values) => values.map((value) => [field, value, good]);
  const expectLeftOut = (jobs, options) => (field, value, good) => {
    const result = schedule(withField(jobs, field, [good, value, good]), options);
    expect(timesOf(result)).toEqual(timesOf(schedule(withField(jobs, field, [good, undefined, good]), options)));
    expect(timesOf(result)).not.toEqual(timesOf(schedule(jobs, options)));
    expect(unusedIn(result)).toMatchObject([{ column: field, line: 2 }]);
    expect(unusedIn(result)[0].message).toContain(`"${field}" was not used for 1 job: "b" (job 2).`);
  };

  test.each([
    ...cases('setupTime', 1, [...NEVER_READABLE, -1, -0.5, new Date(0), '2 months', '1 day']),
    ...cases('latestDate', 8, [...NEVER_READABLE, new Date(0), '2027-03-01', '12']),
  ])('among numbers: %s, case %#', expectLeftOut(PLAIN));

  test.each([
    ...cases('setupTime', '10 min', ['soon', -1]),
    ...cases('processingUnit', 'min', ['CPU']),
    ...cases('dueTime', '04:00', ['morning']),
    ...cases('latestDate', '2027-03-01T03:00', [...NEVER_READABLE, 12, -1, '2027-02-30']),
  ])('among dates: %s, case %#', (field, value, good) => {
    const jobs =
      field === 'latestDate'
        ? withField(DATED, 'dueDate', ['2027-03-01T05:00', '2027-03-01T04:00', '2027-03-01T02:00'])
        : DATED;
    expectLeftOut(jobs, IN_HOURS)(field, value, good);
  });
});

test('the warning names the field, the jobs, the reason and the remedy', () => {
  const result = schedule(PLAIN.map((job) => ({ ...job, processingUnit: 'CPU' })));
  expect(timesOf(result)).toEqual(timesOf(schedule(PLAIN)));
  expect(result.warnings).toEqual([
    {
      code: 'unused_column',
      line: 1,
      column: 'processingUnit',
      message:
        'The field "processingUnit" was not used for 3 jobs: "a" (job 1), "b" (job 2), "c" (job 3). "CPU" is not a unit of time. Write one such as s, min, h or days, or leave it empty. If the field is your own, rename it or ignore this warning.',
    },
  ]);
});

test.each([
  ['setupTime', [undefined, '10 min', 2]],
  ['setupTime', [undefined, 8e15, 8e15]],
  ['processingUnit', [undefined, 'min', 'h']],
])('values of %s that do not fit the other times are all left out, and all named', (field, values) => {
  const result = schedule(withField(PLAIN, field, values));
  expect(timesOf(result)).toEqual(timesOf(schedule(PLAIN)));
  expect(result.warnings).toMatchObject([{ column: field, line: 2, message: expect.stringContaining('for 2 jobs') }]);
});

test('a good field is used beside a bad one, also past the hundredth bad value', () => {
  const jobs = Array.from({ length: 300 }, (_, row) => ({
    processingTime: 1,
    dueDate: 1000,
    setupTime: row < 250 ? `note ${row}` : 2,
    processingUnit: 'min',
    latestDate: 'soon',
  }));
  const result = schedule(jobs);
  expect([result.totalProcessingTime.all, result.unit]).toEqual([400, 'minutes']);
  expect(unusedIn(result).map(({ message }) => /"\w+" was not used for \d+/.exec(message)[0])).toEqual([
    '"setupTime" was not used for 250',
    '"latestDate" was not used for 300',
  ]);
});

test('results hold the objects that were passed, whose fields may be getters', () => {
  class Task {
    id = Object.create(null);
    setupTime = 'by hand';
    get processingTime() {
      return 7;
    }
  }
  const task = Object.freeze(new Task());
  const [{ job, end }] = schedule([{ processingTime: 1, status: 'done', id: 1 }, task]).schedule;
  expect([job === task, end]).toEqual([true, 7]);
});

test('scheduleAsync and mooreSteps leave such values out too', async () => {
  const jobs = PLAIN.map((job) => ({ ...job, processingUnit: 'CPU', latestDate: new Date(0) }));
  expect(await scheduleAsync(jobs)).toEqual(schedule(jobs));
  const dropped = (given) => [...mooreSteps(given)].map((step) => step.dropped?.id);
  expect(dropped(jobs)).toEqual(dropped(PLAIN));
});

test.each([
  [{ processingTime: -1, latestDate: 'soon', dueDate: 1 }, /^Job 1, processingTime: .*negative/],
  [{ setupTime: 'by hand' }, /^Job 1, processingTime: .*missing/],
  [{ timePerPiece: 'fast', quantity: 2 }, /^Job 1, timePerPiece/],
  [{ timePerPiece: 2, quantity: 'many', setupTime: 1 }, /^Job 1, quantity/],
  [{ processingTime: 1, processingUnit: 'min', dueDate: 'soon' }, /^Job 1, dueDate/],
])('a job without a usable processing time or due date is still an error: %j', (job, message) => {
  expect(() => schedule([job])).toThrow(message);
});

test('a job file keeps its errors', async () => {
  const { summary } = await solveFile('processing_time,due_date,setup_time\n5,6,by hand\n');
  expect(summary.errors).toMatchObject([{ code: 'bad_number', line: 2, column: 'setup_time' }]);
});

test('no value of a newer field makes a call of release 0.1.0 throw, and a set-up time is either used or warned of', () => {
  const own = fc.oneof(
    fc.constantFrom(
      ...NEVER_READABLE,
      '',
      null,
      'min',
      'h',
      'days',
      '90 min',
      '2 days',
      '14:30',
      '2027-03-01',
      '1/2/27',
    ),
    fc.integer({ min: -3, max: 30 }),
    fc.double(),
    fc.anything({ withDate: true, withBigInt: true, withNullPrototype: true, maxDepth: 1 }),
  );
  const newer = 'setupTime timePerPiece quantity processingUnit dueTime releaseTime status latestDate'.split(' ');
  const job = fc.record(
    {
      processingTime: fc.nat(9),
      dueDate: fc.nat(30),
      releaseDate: fc.nat(9),
      weight: fc.nat(3),
      ...Object.fromEntries(newer.map((field) => [field, own])),
    },
    { requiredKeys: ['processingTime'] },
  );
  fc.assert(
    fc.property(fc.array(job, { maxLength: 4 }), (jobs) => {
      const result = schedule(jobs, { start: 0 });
      expect(new Set(result.schedule.map((entry) => entry.job))).toEqual(new Set(jobs));
      const warned = unusedIn(result).filter(({ column }) => column === 'setupTime');
      for (const { job, start, end } of result.schedule) {
        const isNamed = warned.some(({ message }) => message.includes(`job ${jobs.indexOf(job) + 1}`));
        if (Number.isInteger(job.setupTime) && job.setupTime !== 0 && result.unit === undefined) {
          expect(end - start).toBeCloseTo(job.processingTime + (isNamed ? 0 : job.setupTime));
        }
      }
    }),
    { seed: 20, numRuns: 400 },
  );
});
