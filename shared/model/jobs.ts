import type { Machine } from './machine.ts';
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
  /** Ticks of clock time by which any job may be late. */
  readonly maxLateness?: number;
  /** In order of first appearance. Jobs that name no machines have one, without a name. */
  readonly machines: readonly Machine[];
  /** Each row's index in `machines`. Present exactly when the jobs name their machines. */
  readonly machineOfRow?: Uint32Array;
  /** One entry a row, each cell followed by CELL_BREAK. */
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
}

export function idOf(jobs: JobList, row: number): string {
  return jobs.ids === undefined ? String(row + 1) : jobs.ids.textAt(row);
}

export function machineOf(jobs: JobList, row: number): Machine {
  return jobs.machines[jobs.machineOfRow?.[row] ?? 0];
}

/** The point from which a job may run. */
export function readyAt(jobs: JobList, row: number): number {
  return jobs.release === undefined ? machineOf(jobs, row).start : jobs.release[row];
}

export function hasLimits({ latest, maxLateness }: JobList): boolean {
  return latest !== undefined || maxLateness !== undefined;
}

/** The point by which a job should end; Infinity if there is none. */
export function limitOf({ due, latest, maxLateness = Number.POSITIVE_INFINITY }: JobList, row: number): number {
  return Math.min(due[row] + maxLateness, latest === undefined ? Number.POSITIVE_INFINITY : latest[row]);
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
