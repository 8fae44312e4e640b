import { readJobFile } from '../input/read-file.ts';
import { JOB_COLUMNS } from '../model/columns.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import type { DatedJob, FloorFields, Job, JobWith } from '../model/job.ts';
import { hasLimits, idOf, type JobList, machineOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { type FileInput, type ReadingOptions, readOptionsOf, sourceOf, warningsOfUnknown } from './arguments.ts';
import { InvalidJobsError } from './errors.ts';
import { limitsAsLatestDates } from './merged-limits.ts';
import type { DatedScheduleOptions, OptionsWith, ScheduleOptions } from './options.ts';

export interface JobsRead {
  /** If the file has dates, every time is in seconds of working time from the start of the job's machine. */
  readonly jobs: (Job & FloorFields<number>)[];
  /** The same as `options.start`: 0 if the file has dates. */
  readonly start: number;
  /** For `plan`, which then chooses as `solveFile` does. So does `schedule`, if no job is running, pinned or ASAP. */
  readonly options?: ScheduleOptions;
  readonly warnings: Diagnostic[];
  /** What the reading takes for granted. */
  readonly questions?: Diagnostic[];
}

export interface DatedJobsRead {
  readonly jobs: (DatedJob & FloorFields<Date>)[];
  /** For `plan`, which then gives the times and figures that `solveFile` gives. */
  readonly options: DatedScheduleOptions;
  readonly warnings: Diagnostic[];
  /** What the reading takes for granted. */
  readonly questions?: Diagnostic[];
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
  const {
    jobs: list,
    settings = {},
    errors,
    questions,
    ...read
  } = await readJobFile(sourceOf(file), readOptionsOf(options));
  if (list === undefined) throw new InvalidJobsError(errors, 'Line');
  const warnings = [...warningsOfUnknown(options, OPTIONS), ...read.warnings];
  if (options.dates) return { ...withDates(list, settings), warnings, questions };
  const numeric = list.timeline.zone ? inWorkingSeconds(list, settings, warnings) : withNumbers(list, settings);
  return { ...numeric, start: numeric.options.start ?? 0, warnings, questions };
}

interface Translation<Point, Duration> {
  point(ticks: number, row: number): Point;
  duration(ticks: number): Duration;
}

/** The columns that the job list holds. The others are folded into these. */
const LISTED_COLUMNS = JOB_COLUMNS.filter((column) => column.list !== undefined);

function objectsOf<Point, Duration>(
  list: JobList,
  translation: Translation<Point, Duration>,
): (JobWith<Point, Duration> & { readonly processingTime: Duration })[] {
  // Without the column, jobs still have ids: their numbers.
  const columns = LISTED_COLUMNS.filter((column) => column.kind === 'id' || list[column.list] !== undefined);
  const readers = columns.map((column) => ({
    field: column.field ?? column.planField,
    read: readerOf(column, list, translation),
  }));
  return Array.from({ length: list.count }, (_, row) => {
    const job: Record<string, unknown> = {};
    for (const { field, read } of readers) {
      const value = read(row);
      if (value !== undefined) job[field] = value;
    }
    if (list.running?.[row]) job.status = 'running';
    if (list.asap?.[row]) job.asap = true;
    return job as { processingTime: Duration };
  });
}

/** Gives a row's value as a job's field holds it, or undefined for an empty cell. */
function readerOf(
  column: (typeof LISTED_COLUMNS)[number],
  list: JobList,
  { point, duration }: Translation<unknown, unknown>,
): (row: number) => unknown {
  if (column.kind === 'id') return (row) => idOf(list, row);
  const values: ArrayLike<number> = list[column.list] ?? [];
  switch (column.kind) {
    case 'machine':
      return (row) => machineOf(list, row).name;
    case 'duration':
      return (row) => duration(values[row]);
    case 'point':
      return (row) => (Number.isFinite(values[row]) ? point(values[row], row) : undefined);
    case 'weight':
      return (row) => values[row] / list.weightScale;
    case 'flag':
      return (row) => values[row] === 1;
  }
}

/** The settings that steer the choice, as against the reading, and mean the same in any unit. */
function choiceOptions({ lateJobs, timeLimit, machineCount, tradeoff }: Settings): OptionsWith<never> {
  return { lateJobs, timeLimit, ...(machineCount && { machineCount }), ...(tradeoff && { tradeoff }) };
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
    ...(list.freeze !== undefined && { freeze: inUnits(list.freeze) }),
    ...(settings.keepPromises && { keepPromises: true }),
    ...(settings.machines && list.machineOfRow && { machines: Object.fromEntries(own) }),
  };
  return { jobs: objectsOf(list, { point: inUnits, duration: inUnits }), options };
}

/** `maxLateness` is clock time, so it becomes each job's latest date. */
function inWorkingSeconds(
  list: JobList,
  settings: Settings,
  warnings: Diagnostic[],
): { jobs: Job[]; options: ScheduleOptions } {
  const latest = hasLimits(list) ? limitsAsLatestDates(list, settings, warnings) : undefined;
  const jobs = objectsOf(
    { ...list, latest },
    {
      point: (ticks, row) => machineOf(list, row).calendar.workAt(ticks) / TICKS_A_SECOND,
      duration: (ticks) => ticks / TICKS_A_SECOND,
    },
  );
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
  });
  const { start, timeZone, dateOrder, calendar, closed, open, machines, hoursPerDay, keepPromises } = settings;
  const [maxLateness, freeze] = [list.maxLateness, list.freeze].map((ticks) =>
    ticks === undefined ? ticks : `${ticks} ms`,
  );
  const times = {
    start,
    unit,
    timeZone,
    dateOrder,
    calendar,
    closed,
    open,
    machines,
    hoursPerDay,
    maxLateness,
    freeze,
  };
  return { jobs, options: { ...choiceOptions(settings), ...times, keepPromises } as DatedScheduleOptions };
}
