import type { Machine } from './machine.ts';
import type { PreviousPlan } from './previous.ts';
import { CELL_BREAK, decode, type TextColumn } from './text-column.ts';
import type { Timeline } from './time.ts';

/** A file's jobs as columns, in file order. A job's index here is its row. Times are the timeline's ticks. */
export interface JobList {
  readonly count: number;
  readonly timeline: Timeline;
  /** Without the column, a job's id is its number from 1. */
  readonly ids?: TextColumn;
  readonly lines: Uint32Array;
  readonly processing: Float64Array;
  /** Points; Infinity where a job has no due date. */
  readonly due: Float64Array;
  /** Points, none before the start of the job's machine. */
  readonly release?: Float64Array;
  /** Whole numbers: the file's weights times `weightScale`. */
  readonly weight?: Float64Array;
  readonly weightScale: number;
  readonly required?: Uint8Array;
  /** Points by which jobs should end even if they are late; Infinity where a job has none. */
  readonly latest?: Float64Array;
  /** Points, as `latest`: the ends that earlier plans promised. Only under `keepPromises`. */
  readonly promised?: Float64Array;
  /** Points at which jobs must start; Infinity where a job is not pinned. No running job is. */
  readonly fixed?: Float64Array;
  /** 1 where a job is on a machine now. No pool has more of them than machines. */
  readonly running?: Uint8Array;
  /** 1 where a job has no due date, and is wanted as soon as possible. */
  readonly asap?: Uint8Array;
  readonly previous?: PreviousPlan;
  /** Ticks of clock time by which any job may be late. */
  readonly maxLateness?: number;
  /** Ticks of clock time from the start, in which the previous plan stands. */
  readonly freeze?: number;
  /** In order of first appearance. Jobs that name no machines have one, without a name. */
  readonly machines: readonly Machine[];
  /** Each row's index in `machines`. Present exactly when the jobs name their machines. */
  readonly machineOfRow?: Uint32Array;
  /** One entry a row, each cell followed by CELL_BREAK. */
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
}

/** Past the last row come the jobs of the previous plan that are gone. */
export function idOf(jobs: JobList, row: number): string {
  if (jobs.previous && row >= jobs.count) return jobs.previous.gone.ids[row - jobs.count];
  return jobs.ids === undefined ? String(row + 1) : jobs.ids.textAt(row);
}

export function machineOf(jobs: JobList, row: number): Machine {
  return jobs.machines[jobs.machineOfRow?.[row] ?? 0];
}

export function isPinned({ fixed }: JobList, row: number): boolean {
  return fixed !== undefined && fixed[row] < Number.POSITIVE_INFINITY;
}

/** Why a job's time is settled before any solving, if it is. */
export function commitmentOf(jobs: JobList, row: number): 'running' | 'pinned' | 'frozen' | undefined {
  if (jobs.running?.[row]) return 'running';
  if (isPinned(jobs, row)) return 'pinned';
  return jobs.previous?.frozen?.[row] ? 'frozen' : undefined;
}

/** The point from which a job may run. */
export function readyAt(jobs: JobList, row: number): number {
  if (jobs.fixed && isPinned(jobs, row)) return jobs.fixed[row];
  return jobs.release === undefined || jobs.running?.[row] ? machineOf(jobs, row).start : jobs.release[row];
}

/** `readyAt` of every row. Undefined if all are ready with their machines. */
export function readyPoints(jobs: JobList): Float64Array | undefined {
  const { release, fixed, running } = jobs;
  return fixed || (release && running) ? jobs.due.map((_, row) => readyAt(jobs, row)) : release;
}

export function hasLimits({ latest, promised, maxLateness }: JobList): boolean {
  return (latest ?? promised ?? maxLateness) !== undefined;
}

/** Each job's latest date, which a promise is too. */
export function latestDates({ latest, promised }: Pick<JobList, 'latest' | 'promised'>): Float64Array | undefined {
  return latest && promised ? latest.map((point, row) => Math.min(point, promised[row])) : (latest ?? promised);
}

/** The point by which a job should end; Infinity if there is none. */
export function limitOf({ due, latest, promised, maxLateness }: JobList, row: number): number {
  const never = Number.POSITIVE_INFINITY;
  return Math.min(due[row] + (maxLateness ?? never), latest?.[row] ?? never, promised?.[row] ?? never);
}

export function hasPools({ machines }: JobList): boolean {
  return machines.some(({ count }) => count > 1);
}

/** The cells of the columns that have no meaning here, in the order of `carried.headers`. */
export function carriedCells({ carried }: JobList, row: number, most = Number.POSITIVE_INFINITY): string[] {
  if (carried === undefined) return [];
  const { bytes, offsets } = carried.cells;
  const cells: string[] = [];
  for (let from = offsets[row]; from < offsets[row + 1] && cells.length < most; ) {
    const to = bytes.indexOf(CELL_BREAK, from);
    cells.push(decode(bytes, from, to));
    from = to + 1;
  }
  return cells;
}

export function withRequired(jobs: JobList, rows: readonly number[] = []): JobList {
  if (rows.length === 0) return jobs;
  const required = jobs.required?.slice() ?? new Uint8Array(jobs.count);
  for (const row of rows) required[row] = 1;
  return { ...jobs, required };
}
