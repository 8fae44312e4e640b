import { interpretCells, readJobs as readJobList } from '../input/read-file.ts';
import { ValueColumn } from '../input/values/value-column.ts';
import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import { idOf, type JobList } from '../model/jobs.ts';
import { TextColumn } from '../model/text-column.ts';
import type { SolveOptions, Source } from '../solve-file.ts';

/** Times are numbers in any one unit. Decimals count as they print: 0.1 + 0.2 is on time for 0.3. */
export interface Job {
  readonly id?: string | number;
  readonly processingTime: number;
  /** Without one, the job is never late. */
  readonly dueDate?: number;
  readonly machine?: string;
  /** The cost of being late. @default 1 */
  readonly weight?: number;
  /** The job must be on time. */
  readonly required?: boolean;
  readonly releaseDate?: number;
}

/** In `errors`, `line` is the job's number from 1 for objects, and the file's line for a file. */
export class InvalidJobsError extends Error {
  readonly errors: readonly Diagnostic[];

  constructor(errors: readonly Diagnostic[], place: string) {
    const [{ line, column, message }] = errors;
    super(`${line ? `${place} ${line}${column ? `, ${column}` : ''}: ` : ''}${message}`);
    this.name = 'InvalidJobsError';
    this.errors = errors;
  }
}

export interface JobsRead {
  readonly jobs: Job[];
  /** For `schedule`. With dates it is 0, and every time is in seconds of working time from the file's start. */
  readonly start: number;
  readonly warnings: Diagnostic[];
}

const encoder = new TextEncoder();

/** Reads a job file of any format into plain jobs. Throws `InvalidJobsError`. */
export async function readJobs(
  source: Source,
  options: Pick<SolveOptions, 'now' | 'defaults' | 'overrides'> = {},
): Promise<JobsRead> {
  const { jobs: list, errors, warnings } = await readJobList(source, { ...options, now: options.now ?? new Date() });
  if (list === undefined) throw new InvalidJobsError(errors, 'Line');
  const { zone, calendar, start } = list.timeline;
  const ticks = zone ? 1000 : list.timeline.ticksPerUnit;
  const point = (at: number): number => (zone ? calendar.workAt(at) : at) / ticks;
  const jobs = Array.from({ length: list.count }, (_, row) => ({
    id: idOf(list, row),
    processingTime: list.processing[row] / ticks,
    ...(Number.isFinite(list.due[row]) && { dueDate: point(list.due[row]) }),
    ...(list.machines && { machine: list.machines.names[list.machines.ofRow[row]] }),
    ...(list.weight && { weight: list.weight[row] / list.weightScale }),
    ...(list.required && { required: list.required[row] === 1 }),
    ...(list.release && { releaseDate: point(list.release[row]) }),
  }));
  return { jobs, start: point(start), warnings };
}

/** Objects go through the same checks and the same exact decimals as a file's cells. */
export function jobListOf(jobs: readonly Job[], start: number): { list: JobList; warnings: Diagnostic[] } {
  const diagnostics = new Diagnostics();
  const lines = new Uint32Array(jobs.length).map((_, row) => row + 1);
  const column = (name: keyof Job): ValueColumn => columnOf(jobs, name, lines, diagnostics);
  const optional = (name: keyof Job): ValueColumn | undefined =>
    jobs.some((job) => job[name] !== undefined) ? column(name) : undefined;
  const cells = {
    count: jobs.length,
    lines,
    machines: jobs.some((job) => job.machine !== undefined) ? machinesOf(jobs) : undefined,
    processing: column('processingTime'),
    due: column('dueDate'),
    release: optional('releaseDate'),
    weight: optional('weight'),
    required: optional('required'),
  };
  try {
    const list = interpretCells(cells, {}, { start, decimalMark: '.' }, new Date(0), undefined, diagnostics);
    if (diagnostics.errors.length === 0) return { list, warnings: diagnostics.warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.error(error.diagnostic);
  }
  throw new InvalidJobsError(diagnostics.errors, 'Job');
}

function columnOf(jobs: readonly Job[], name: keyof Job, lines: Uint32Array, diagnostics: Diagnostics): ValueColumn {
  const column = new ValueColumn({ index: 0, text: name, clockInMinutes: false }, diagnostics);
  column.lines = lines;
  column.resize(jobs.length);
  for (let row = 0; row < jobs.length; row++) {
    const value = jobs[row][name];
    if (Number.isSafeInteger(value)) {
      column.values[row] = value as number;
      continue;
    }
    const isUsable = value == null || Number.isFinite(value) || (name === 'required' && typeof value === 'boolean');
    if (!isUsable)
      column.reject(row, String(value), 'bad_number', 'is not a finite number. Pass one, or leave it out.');
    const text = encoder.encode(isUsable ? String(value ?? '') : '1');
    column.set(row, text, 0, text.length, 1);
  }
  return column;
}

function machinesOf(jobs: readonly Job[]): TextColumn {
  const machines = new TextColumn(jobs.length);
  for (const { machine = '' } of jobs) {
    const name = encoder.encode(machine);
    machines.append(name, 0, name.length);
    machines.endEntry();
  }
  return machines;
}
