import type { TextColumn } from './text-column.ts';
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
  /** Points, none before `start`. */
  readonly release?: Float64Array;
  /** Whole numbers: the file's weights times `weightScale`. */
  readonly weight?: Float64Array;
  readonly weightScale: number;
  readonly required?: Uint8Array;
  /** In order of first appearance. */
  readonly machines?: { readonly names: string[]; readonly ofRow: Uint32Array };
  /** One entry a row, each cell followed by CELL_BREAK. */
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
}

export function idOf(jobs: JobList, row: number): string {
  return jobs.ids === undefined ? String(row + 1) : jobs.ids.textAt(row);
}
