// Monday's plan, then Tuesday's floor planned against it: every feature together, beside brute force and the verifier.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasSchedule, plan, readJobs } from '../../../shared/index.ts';
import { solveText } from '../solve-text.ts';
import { maybe } from './arbitraries.ts';
import { calmestSchedule, leastWorstLateness } from './brute-force.ts';

const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 4 }, { arbitrary, weight: 1 });

const stories = fc.noBias(
  fc
    .subarray(['weight', 'required', 'releaseDate', 'latestDate', 'fixedStart', 'isRunning', 'isAsap'])
    .chain((used) => {
      const optional = {
        weight: maybe(fc.nat(4)),
        required: rarely(fc.constant(true)),
        releaseDate: maybe(fc.nat(8)),
        latestDate: rarely(fc.integer({ min: 6, max: 26 })),
        fixedStart: rarely(fc.integer({ min: 4, max: 16 })),
        isRunning: rarely(fc.constant(true)),
        isAsap: rarely(fc.constant(true)),
      };
      const job = fc.record({
        processingTime: fc.nat(7),
        dueDate: fc.integer({ min: 1, max: 17 }),
        days: fc.constantFrom('both', 'both', 'both', 'monday', 'tuesday'),
        ...Object.fromEntries(used.map((name) => [name, optional[name]])),
      });
      return fc.record({
        jobs: fc.array(job, { minLength: 3, maxLength: 6 }),
        start: fc.nat(4),
        settings: fc.record({
          machineCount: fc.constantFrom(1, 1, 2, 3),
          lateJobs: fc.constantFrom('append', 'soonest', 'last', 'reject'),
          maxLateness: rarely(fc.nat(15)),
          freeze: rarely(fc.nat(6)),
          keepPromises: fc.constantFrom(false, false, true),
        }),
      });
    }),
);

function csvOf(jobs) {
  const rows = jobs.map((job) =>
    [job.id, job.processingTime, job.isAsap ? 'ASAP' : job.dueDate, job.weight, job.required, job.releaseDate]
      .concat(job.latestDate, job.fixedStart, job.isRunning && 'running')
      .join(),
  );
  return ['id,processing_time,due_date,weight,required,release_date,latest_date,fixed_start,status', ...rows].join(
    '\n',
  );
}

/** Passes each story whose two files can be read, with the results of both days. */
function forEachStory(check, numRuns = 400) {
  const property = fc.asyncProperty(stories, async ({ jobs, start, settings }) => {
    const named = jobs.map((job, index) => ({ ...job, id: `J${index}` }));
    const before = named.filter(({ days }) => days !== 'tuesday').map((job) => ({ ...job, isRunning: undefined }));
    const today = named.filter(({ days }) => days !== 'monday');
    const monday = await solveText(csvOf(before), settings);
    fc.pre(hasSchedule(monday.summary));
    const tuesday = await solveText(csvOf(today), { ...settings, start }, { previous: monday });
    fc.pre(tuesday.summary.status !== 'invalid');
    await check({ today, settings: { ...settings, start }, monday, tuesday });
  });
  return fc.assert(property, {
    seed: Number(process.env.SEED ?? 22),
    numRuns: numRuns * Number(process.env.RUNS ?? 1),
  });
}

test('the late weight is the least, and with it the fewest jobs turn late', () =>
  forEachStory(({ today, settings, monday, tuesday: { summary } }) => {
    const { start, machineCount: machines, lateJobs, maxLateness = Infinity, freeze, keepPromises } = settings;
    const rows = monday.rows('schedule');
    const rowOf = (job) => rows.find(({ id }) => id === job.id);
    const runningCount = today.filter((job) => job.isRunning).length;
    const jobs = today.map((job) => ({
      ...job,
      dueDate: job.isAsap ? Infinity : job.dueDate,
      isRunning: job.isRunning && runningCount <= machines,
      wasOnTime: rowOf(job)?.status === 'on_time',
    }));
    const frozen = Array.from({ length: machines }, (_, machine) =>
      rows
        .filter((row) => Number(row.machine_number ?? 1) === machine + 1 && row.start < start + freeze)
        .map((row) => jobs.findIndex((job) => job.id === row.id && !job.isRunning))
        .filter((index) => index >= 0),
    );
    // There the manual settles by a rule what brute force would choose: which limit moves, and which machine is held.
    fc.pre(summary.warnings.every(({ code }) => code !== 'limit_missed'));
    fc.pre(
      freeze === undefined || jobs.every((job) => job.fixedStart === undefined && !(job.isRunning && machines > 1)),
    );
    const limitOf = (job) =>
      Math.min(
        job.dueDate + maxLateness,
        job.latestDate ?? Infinity,
        Number((keepPromises && rowOf(job)?.promised_end) || Infinity),
      );

    const limits = lateJobs === 'reject' ? [] : jobs.map(limitOf);
    const best = calmestSchedule(jobs, { machines, start, frozen, limits });
    expect(summary.status).toBe(best ? 'optimal' : 'infeasible');
    if (best) expect([summary.lateWeight, summary.changes.now_late, summary.nowLateIsMinimal]).toEqual([...best, true]);
  }));

test('the first ASAP job ends as early as the jobs that are on time allow', () =>
  forEachStory(({ today, settings: { start, machineCount: machines, ...settings }, tuesday }) => {
    const first = today.findIndex((job) => job.isAsap);
    const isCommitted = today.some((job) => job.isRunning) || settings.freeze !== undefined;
    const hasLimits =
      settings.maxLateness !== undefined || settings.keepPromises || today.some((job) => job.latestDate);
    fc.pre(first >= 0 && hasSchedule(tuesday.summary) && !isCommitted && !hasLimits);
    const rowOf = (job) => tuesday.rows('schedule').find(({ id }) => id === job.id);
    const limits = today.map((job) => (rowOf(job)?.status === 'on_time' && !job.isAsap ? job.dueDate : Infinity));
    const jobs = today.map((job, index) => ({ ...job, required: false, dueDate: index === first ? 0 : Infinity }));
    expect(Number(rowOf(today[first]).end)).toBe(leastWorstLateness(jobs, { machines, start, limits }));
  }, 60));

test('the verifier finds no fault on either day', () =>
  forEachStory(async ({ monday, tuesday }) => {
    expect((await monday.verify()).problems).toEqual([]);
    expect((await tuesday.verify()).problems).toEqual([]);
  }));

test('the same jobs in another row order give the same plan', () =>
  forEachStory(async ({ today, settings, tuesday }) => {
    fc.pre(hasSchedule(tuesday.summary) && tuesday.summary.warnings.every(({ code }) => code !== 'limit_missed'));
    // A job that was frozen on Tuesday may not be so against Tuesday's own plan.
    fc.pre(settings.freeze === undefined);
    // ASAP jobs go in file order.
    const reordered = [...today.filter((job) => !job.isAsap).reverse(), ...today.filter((job) => job.isAsap)];
    const again = await solveText(
      csvOf(reordered),
      { ...settings, freeze: [undefined, 1, 3, 8, 30][settings.start] },
      { previous: tuesday },
    );
    expect(again.rows('changes')).toEqual([]);
  }));

test('readJobs and then plan give what solveFile gives, against either kind of previous result', () =>
  forEachStory(async ({ today, settings, monday, tuesday }) => {
    const { jobs, options } = await readJobs(csvOf(today), { settings });
    const result = await plan(jobs, { ...options, previous: monday });
    expect(result.status).toBe(tuesday.summary.status);
    if (!hasSchedule(result)) return;
    const ends = ({ id, end }) => `${id} ${end}`;
    expect(result.schedule.map(ends)).toEqual(tuesday.rows('schedule').map(ends));
    expect(result.changes).toEqual(tuesday.summary.changes);

    const [ofObjects, ofFiles] = [JSON.parse(JSON.stringify(result)), tuesday].map((previous) =>
      plan(jobs, { ...options, start: options.start + 1, previous }).catch(({ message }) => message),
    );
    expect(await ofObjects).toEqual(await ofFiles);
  }));
