import { readJobFile } from '../input/read-file.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import type { DatedJob, Job, JobWith } from '../model/job.ts';
import { idOf, type JobList, limitOf, machineOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { type FileInput, type ReadingOptions, readOptionsOf, sourceOf, warningsOfUnknown } from './arguments.ts';
import { InvalidJobsError } from './errors.ts';
import type { DatedScheduleOptions, OptionsWith, ScheduleOptions } from './options.ts';

export interface JobsRead {
  /** If the file has dates, every time is in seconds of working time from the start of the job's machine. */
  readonly jobs: Job[];
  /** The same as `options.start`: 0 if the file has dates. */
  readonly start: number;
  /** For `schedule`, which then chooses as `solveFile` does. */
  readonly options?: ScheduleOptions;
  readonly warnings: Diagnostic[];
}

export interface DatedJobsRead {
  readonly jobs: DatedJob[];
  /** For `schedule`, which then gives the times and figures that `solveFile` gives. */
  readonly options: DatedScheduleOptions;
  readonly warnings: Diagnostic[];
}

const OPTIONS = ['settings', 'now', 'defaults', 'overrides', 'dates'];
const TICKS_A_SECOND = 1000;

/**
 * Reads a job file with dates, and keeps them as `Date`s. Throws `InvalidJobsError`, also if the file has none.
 *
 * @example
 * const { jobs } = await readJobs('Job,Duration,Due\nA,90 min,2027-03-01 12:00', { dates: true });
 * console.log(jobs[0].dueDate instanceof Date); // true
 */
export function readJobs(file: FileInput, options: ReadingOptions & { readonly dates: true }): Promise<DatedJobsRead>;
/**
 * Reads a job file of any format into plain jobs with numbers. Throws `InvalidJobsError`.
 *
 * @example
 * const { jobs, options } = await readJobs('id,p,d\na,5,6\nb,4,8', { settings: { lateJobs: 'reject' } });
 * const result = schedule(jobs, options);
 * if (result.status === 'optimal') console.log(result.schedule.length); // 1
 */
export function readJobs(file: FileInput, options?: ReadingOptions): Promise<Required<JobsRead>>;
export async function readJobs(
  file: FileInput,
  options: ReadingOptions & { readonly dates?: boolean } = {},
): Promise<JobsRead | DatedJobsRead> {
  const { jobs: list, settings = {}, errors, ...read } = await readJobFile(sourceOf(file), readOptionsOf(options));
  if (list === undefined) throw new InvalidJobsError(errors, 'Line');
  const warnings = [...warningsOfUnknown(options, OPTIONS), ...read.warnings];
  if (options.dates) return { ...withDates(list, settings), warnings };
  const numeric = list.timeline.zone ? inWorkingSeconds(list, settings) : withNumbers(list, settings);
  return { ...numeric, start: numeric.options.start ?? 0, warnings };
}

interface Translation<Point, Duration> {
  point(ticks: number, row: number): Point;
  duration(ticks: number): Duration;
  /** Infinity for none. */
  latest(row: number): number;
}

function objectsOf<Point, Duration>(
  list: JobList,
  { point, duration, latest }: Translation<Point, Duration>,
): (JobWith<Point, Duration> & { readonly processingTime: Duration })[] {
  return Array.from({ length: list.count }, (_, row) => ({
    id: idOf(list, row),
    processingTime: duration(list.processing[row]),
    ...(Number.isFinite(list.due[row]) && { dueDate: point(list.due[row], row) }),
    ...(list.machineOfRow && { machine: machineOf(list, row).name }),
    ...(list.weight && { weight: list.weight[row] / list.weightScale }),
    ...(list.required && { required: list.required[row] === 1 }),
    ...(list.release && { releaseDate: point(list.release[row], row) }),
    ...(Number.isFinite(latest(row)) && { latestDate: point(latest(row), row) }),
  }));
}

/** The settings that steer the choice, as against the reading, and mean the same in any unit. */
function choiceOptions({ lateJobs, timeLimit, machineCount, tradeoff }: Settings): OptionsWith<never> {
  return { lateJobs, timeLimit, ...(machineCount && { machineCount }), ...(tradeoff && { tradeoff }) };
}

function ownLatest({ latest }: JobList): (row: number) => number {
  return (row) => latest?.[row] ?? Number.POSITIVE_INFINITY;
}

function withNumbers(list: JobList, settings: Settings): { jobs: Job[]; options: ScheduleOptions } {
  const { start, unit, ticksPerUnit } = list.timeline;
  const inUnits = (ticks: number): number => ticks / ticksPerUnit;
  const own = list.machines.map(({ name = '', count, start }) => [name, { count, start: inUnits(start) }]);
  const options = {
    ...choiceOptions(settings),
    start: inUnits(start),
    ...(unit && { unit }),
    ...(list.maxLateness !== undefined && { maxLateness: inUnits(list.maxLateness) }),
    ...(settings.machines && list.machineOfRow && { machines: Object.fromEntries(own) }),
  };
  return { jobs: objectsOf(list, { point: inUnits, duration: inUnits, latest: ownLatest(list) }), options };
}

/** `maxLateness` is clock time, so it becomes each job's latest date. */
function inWorkingSeconds(list: JobList, settings: Settings): { jobs: Job[]; options: ScheduleOptions } {
  const jobs = objectsOf(list, {
    point: (ticks, row) => machineOf(list, row).calendar.workAt(ticks) / TICKS_A_SECOND,
    duration: (ticks) => ticks / TICKS_A_SECOND,
    latest: (row) => limitOf(list, row),
  });
  const own = list.machines.map(({ name = '', count }) => [name, { count }]);
  const machines = settings.machines && list.machineOfRow && { machines: Object.fromEntries(own) };
  return { jobs, options: { ...choiceOptions(settings), start: 0, ...machines } };
}

function withDates(list: JobList, settings: Settings): Omit<DatedJobsRead, 'warnings'> {
  const { zone, unit } = list.timeline;
  if (zone === undefined) {
    const message = 'The due dates are numbers, so there are no dates to keep. Leave out the option dates.';
    throw new InvalidJobsError([{ code: 'bad_settings', message }], 'Line');
  }
  const jobs = objectsOf(list, {
    point: (ticks) => new Date(ticks),
    duration: (ticks) => `${ticks} ms`,
    latest: ownLatest(list),
  });
  const { start, timeZone, dateOrder, calendar, machines, hoursPerDay } = settings;
  const maxLateness = list.maxLateness === undefined ? undefined : `${list.maxLateness} ms`;
  const times = { start, unit, timeZone, dateOrder, calendar, machines, hoursPerDay, maxLateness };
  return { jobs, options: { ...choiceOptions(settings), ...times } as DatedScheduleOptions };
}
