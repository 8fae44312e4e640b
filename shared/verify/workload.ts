import type { JobList } from '../model/jobs.ts';

/** Jobs by row, in working time counted from the start. */
export interface Workload {
  readonly processing: Float64Array;
  /** Infinity where there is none. */
  readonly due: Float64Array;
  readonly release: Float64Array;
  readonly weight: Float64Array;
  readonly required: Uint8Array;
}

export function workloadOf(jobs: JobList): Workload {
  const { count, processing, timeline } = jobs;
  const due = jobs.due.map((point) => (Number.isFinite(point) ? timeline.calendar.workAt(point) : point));
  const release = jobs.release?.map((point, row) => {
    const work = timeline.calendar.workAt(point);
    // Closed time has no length, so a job released after it is due needs a tick to stay late.
    return processing[row] === 0 && point > jobs.due[row] && work === due[row] ? work + 1 : work;
  });
  return {
    processing,
    due,
    release: release ?? new Float64Array(count),
    weight: jobs.weight ?? new Float64Array(count).fill(1),
    required: jobs.required ?? new Uint8Array(count),
  };
}

export function sumOver(rows: readonly number[], values: Float64Array): number {
  return rows.reduce((sum, row) => sum + values[row], 0);
}
