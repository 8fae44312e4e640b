import type { Problem, Schedule } from '../problem.ts';
import { flagsAt } from '../support/columns.ts';

/** What comes of running jobs in a given order, each as early as it can. */
export interface Replay extends Pick<Schedule, 'order' | 'onTimeCount' | 'lateWeight'> {
  /** When the last on-time job ends. */
  readonly finish: number;
}

export function endAfter({ processing, release }: Problem, job: number, free: number): number {
  return (release !== undefined && release[job] > free ? release[job] : free) + processing[job];
}

export function fitsAlone(jobs: Required<Pick<Problem, 'release' | 'processing' | 'due'>>, job: number): boolean {
  return jobs.release[job] + jobs.processing[job] <= jobs.due[job];
}

/** Each machine's part of a sequence. */
export function runsOf(sequence: Uint32Array, runLengths?: Uint32Array): Uint32Array[] {
  if (!runLengths) return [sequence];
  let end = 0;
  return Array.from(runLengths, (length) => {
    end += length;
    return sequence.subarray(end - length, end);
  });
}

export function replay(problem: Problem, sequence: Uint32Array, runLengths?: Uint32Array): Replay {
  const { due, weight } = problem;
  const order = new Uint32Array(due.length);
  const isOnTime = new Uint8Array(due.length);
  let onTimeCount = 0;
  let finish = 0;
  for (const run of runsOf(sequence, runLengths)) {
    for (let at = 0, clock = 0; at < run.length; at++) {
      const job = run[at];
      clock = endAfter(problem, job, clock);
      if (clock > due[job]) continue;
      isOnTime[job] = 1;
      order[onTimeCount++] = job;
      if (clock > finish) finish = clock;
    }
  }
  let lateWeight = 0;
  for (let job = 0, at = onTimeCount; job < due.length; job++) {
    if (isOnTime[job]) continue;
    order[at++] = job;
    lateWeight += weight ? weight[job] : 1;
  }
  return { order, onTimeCount, lateWeight, finish };
}

/** Runs these jobs on one machine, then any others that are still on time after them, and then the late ones. */
export function withLateJobsLast(problem: Problem, onTime: Uint32Array): Replay {
  const { due } = problem;
  const isPlaced = flagsAt(due.length, onTime);
  const sequence = new Uint32Array(due.length);
  sequence.set(onTime);
  let placed = onTime.length;
  for (let job = 0, clock = finishOf(problem, onTime); job < due.length; job++) {
    if (isPlaced[job] || endAfter(problem, job, clock) > due[job]) continue;
    clock = endAfter(problem, job, clock);
    sequence[placed++] = job;
    isPlaced[job] = 1;
  }
  for (let job = 0; job < due.length; job++) if (!isPlaced[job]) sequence[placed++] = job;
  return replay(problem, sequence);
}

/** When the last of these jobs ends, if one machine runs them in this order. */
export function finishOf(problem: Problem, run: Uint32Array): number {
  let clock = 0;
  for (let at = 0; at < run.length; at++) clock = endAfter(problem, run[at], clock);
  return clock;
}

/** For each position, the latest start that lets the rest of the run end by `deadline`. Infinite past the end. */
export function latestStarts(processing: Float64Array, deadline: Float64Array, run: ArrayLike<number>): Float64Array {
  const starts = new Float64Array(run.length + 1);
  starts[run.length] = Infinity;
  for (let at = run.length - 1; at >= 0; at--) {
    starts[at] = Math.min(starts[at + 1], deadline[run[at]]) - processing[run[at]];
  }
  return starts;
}

export function statusOf(lateWeight: number, lowerBound: number): Schedule['status'] {
  return lateWeight === lowerBound ? 'optimal' : 'feasible';
}
