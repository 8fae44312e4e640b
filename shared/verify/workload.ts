import { type JobList, machineOf, readyAt, readyPoints } from '../model/jobs.ts';

/** Jobs by row, in working time counted from the start. */
export interface Workload {
  readonly processing: Float64Array;
  /** Infinity where there is none. */
  readonly due: Float64Array;
  /** When each job may start. */
  readonly ready: Float64Array;
  /** The same, but exact for telling whether it can be on time. */
  readonly release: Float64Array;
  readonly weight: Float64Array;
  readonly required: Uint8Array;
}

export function workloadOf(jobs: JobList): Workload {
  const { count, processing } = jobs;
  const workAt = (point: number, row: number): number =>
    Number.isFinite(point) ? machineOf(jobs, row).calendar.workAt(point) : point;
  const due = jobs.due.map(workAt);
  const ready = readyPoints(jobs)?.map(workAt) ?? new Float64Array(count);
  // Closed time has no length, so a job released after it is due needs a tick to stay late.
  const release = ready.map((work, row) =>
    processing[row] === 0 && readyAt(jobs, row) > jobs.due[row] && work === due[row] ? work + 1 : work,
  );
  return {
    processing,
    due,
    ready,
    release,
    weight: jobs.weight ?? new Float64Array(count).fill(1),
    required: jobs.required ?? new Uint8Array(count),
  };
}

export function sumOver(rows: readonly number[], values: Float64Array): number {
  return rows.reduce((sum, row) => sum + values[row], 0);
}
