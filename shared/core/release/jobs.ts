import { gather } from '../sort.ts';

/** Jobs as columns in release order. A job is its index. */
export interface Jobs {
  readonly count: number;
  readonly processing: Float64Array;
  readonly release: Float64Array;
  readonly due: Float64Array;
  /** What being on time gains. A required job has no choice, and is marked by a weight of 0. */
  readonly weight: Float64Array;
}

/** Jobs that are all on time in this order, every required job among them. */
export interface Plan {
  readonly sequence: readonly number[];
  readonly gain: number;
  readonly finish: number;
}

export function isRequired(jobs: Jobs, job: number): boolean {
  return jobs.weight[job] === 0;
}

export function fitsAlone(jobs: Jobs, job: number): boolean {
  return jobs.release[job] + jobs.processing[job] <= jobs.due[job];
}

export function endAfter(jobs: Jobs, job: number, time: number): number {
  return Math.max(time, jobs.release[job]) + jobs.processing[job];
}

/** Weight for each tick of processing: what a job is worth when machine time is short. */
export function density(jobs: Jobs, job: number): number {
  return isRequired(jobs, job) ? Infinity : jobs.weight[job] / jobs.processing[job];
}

export function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export function select(jobs: Jobs, chosen: Uint32Array): Jobs {
  return {
    count: chosen.length,
    processing: gather(jobs.processing, chosen),
    release: gather(jobs.release, chosen),
    due: gather(jobs.due, chosen),
    weight: gather(jobs.weight, chosen),
  };
}

/** The same jobs on a machine that is open only between two times. Some may no longer fit. */
export function confine(jobs: Jobs, from: number, to: number): Jobs {
  return {
    ...jobs,
    release: jobs.release.map((release) => Math.max(release, from)),
    due: jobs.due.map((due) => Math.min(due, to)),
  };
}

export function planOf(jobs: Jobs, sequence: readonly number[]): Plan {
  let gain = 0;
  let finish = 0;
  for (const job of sequence) {
    gain += jobs.weight[job];
    finish = endAfter(jobs, job, finish);
  }
  return { sequence, gain, finish };
}

/** For each position, the latest start that keeps the rest of the sequence on time. Infinite past the end. */
export function latestStartsOf({ processing, due }: Jobs, sequence: readonly number[]): Float64Array {
  const starts = new Float64Array(sequence.length + 1).fill(Infinity);
  for (let at = sequence.length - 1; at >= 0; at--) {
    starts[at] = Math.min(starts[at + 1], due[sequence[at]]) - processing[sequence[at]];
  }
  return starts;
}

export function isBetter(plan: Pick<Plan, 'gain' | 'finish'>, other: Pick<Plan, 'gain' | 'finish'>): boolean {
  return plan.gain > other.gain || (plan.gain === other.gain && plan.finish < other.finish);
}
