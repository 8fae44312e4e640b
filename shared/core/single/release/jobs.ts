import type { Problem } from '../../problem.ts';
import { endAfter } from '../../sequencing/timing.ts';
import { gather } from '../../support/indices.ts';

/** Jobs as columns in release order. A job is its index. */
export interface WindowedJobs {
  readonly count: number;
  readonly processing: Float64Array;
  readonly release: Float64Array;
  readonly due: Float64Array;
  /** Positive for a job that may be late. A required job is in every sequence, so its weight is not counted. */
  readonly weight: Float64Array;
  readonly required: Uint8Array;
}

/** Jobs that are all on time in this order, every required job among them. */
export interface Sequence {
  readonly order: readonly number[];
  readonly weight: number;
  readonly finish: number;
}

export function isRequired(jobs: WindowedJobs, job: number): boolean {
  return jobs.required[job] === 1;
}

/** The due date of each required job, and Infinity for the others. */
export function deadlinesOfRequired({ due, required }: WindowedJobs): Float64Array {
  return due.map((date, job) => (required[job] ? date : Infinity));
}

/** Weight for each tick of processing: what decides between jobs when machine time is short. */
export function density(jobs: WindowedJobs, job: number): number {
  return isRequired(jobs, job) ? Infinity : jobs.weight[job] / jobs.processing[job];
}

export function select(jobs: WindowedJobs, chosen: Uint32Array): WindowedJobs {
  return {
    count: chosen.length,
    processing: gather(jobs.processing, chosen),
    release: gather(jobs.release, chosen),
    due: gather(jobs.due, chosen),
    weight: gather(jobs.weight, chosen),
    required: new Uint8Array(chosen.length).map((_, at) => jobs.required[chosen[at]]),
  };
}

/** The same jobs on a machine that is open only between two times. Some may no longer fit. */
export function confine(jobs: WindowedJobs, from: number, to: number): WindowedJobs {
  return {
    ...jobs,
    release: jobs.release.map((release) => Math.max(release, from)),
    due: jobs.due.map((due) => Math.min(due, to)),
  };
}

export function sequenceOf(jobs: WindowedJobs, order: readonly number[]): Sequence {
  let weight = 0;
  let finish = 0;
  for (const job of order) {
    weight += jobs.weight[job];
    finish = endAfter(jobs, job, finish);
  }
  return { order, weight, finish };
}

export function isBetter(
  sequence: Pick<Sequence, 'weight' | 'finish'>,
  other: Pick<Sequence, 'weight' | 'finish'>,
): boolean {
  return sequence.weight > other.weight || (sequence.weight === other.weight && sequence.finish < other.finish);
}

/** The same columns, still in due-date order, with all filled in. */
export function asJobs({ processing, due, weight, required, release }: Problem): WindowedJobs {
  const count = processing.length;
  return {
    count,
    processing,
    due,
    release: release ?? new Float64Array(count),
    weight: processing.map((_, job) => (required?.[job] ? 0 : (weight?.[job] ?? 1))),
    required: required ?? new Uint8Array(count),
  };
}
