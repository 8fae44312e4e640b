import type { Problem, Schedule } from '../problem.ts';
import { flagsAt } from '../support/indices.ts';
import { JobQueue } from '../support/queue.ts';
import { inOrderOf } from '../support/sort.ts';

/** What comes of running jobs in a given order, each as early as it can. */
export interface Replay extends Pick<Schedule, 'order' | 'onTimeCount' | 'lateWeight'> {
  /** When the last on-time job ends. */
  readonly finish: number;
}

/** The timing rule, in working time: a job starts once it is released and its machine is free. */
export function endAfter({ processing, release }: Problem, job: number, free: number): number {
  return (release !== undefined && release[job] > free ? release[job] : free) + processing[job];
}

export function fitsAlone(jobs: Required<Pick<Problem, 'release' | 'processing' | 'due'>>, job: number): boolean {
  return jobs.release[job] + jobs.processing[job] <= jobs.due[job];
}

/** The jobs of a machine that is first free at `start`, with time counted from then and no deadlines. */
export function startingAt({ processing, due, weight, required }: Problem, start: number): Problem {
  return { processing, due: start === 0 ? due : due.map((date) => date - start), weight, required };
}

/** Each machine's jobs in running order. */
export function sequencesOf({ order, sequences }: Schedule): readonly Uint32Array[] {
  return sequences ?? [order];
}

/**
 * List scheduling: takes the jobs in this order, each on the machine that is free first.
 * R. L. Graham, "Bounds for certain multiprocessing anomalies", Bell System Technical Journal 45 (1966), 1563-1581.
 */
export function listSchedule(problem: Problem, jobs: Uint32Array): Uint32Array[] {
  const { machineCount = 1 } = problem;
  if (machineCount === 1) return [jobs];
  const free = new JobQueue();
  const sequences = Array.from({ length: machineCount }, (_, machine): number[] => {
    free.push(0, machine);
    return [];
  });
  for (const job of jobs) {
    const end = endAfter(problem, job, free.minKey);
    const machine = free.pop();
    sequences[machine].push(job);
    free.push(end, machine);
  }
  return sequences.map((sequence) => Uint32Array.from(sequence));
}

export function replay(problem: Problem, sequences: readonly Uint32Array[]): Replay {
  const { due, weight } = problem;
  const order = new Uint32Array(due.length);
  const isOnTime = new Uint8Array(due.length);
  let onTimeCount = 0;
  let finish = 0;
  for (const sequence of sequences) {
    for (let at = 0, clock = 0; at < sequence.length; at++) {
      const job = sequence[at];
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

/** A solved schedule in other sequences, which have every job. It keeps each claim that still holds. */
export function rescheduled(problem: Problem, schedule: Schedule, jobs: readonly ArrayLike<number>[]): Schedule {
  const sequences = jobs.map((sequence) => Uint32Array.from(sequence));
  const { finish, ...after } = replay(problem, sequences);
  const isAsLate = after.lateWeight === schedule.lateWeight;
  return {
    ...schedule,
    ...after,
    sequences,
    status: statusOf(after.lateWeight, schedule.lowerBound),
    finishIsMinimal: schedule.finishIsMinimal && isAsLate && finish === replay(problem, sequencesOf(schedule)).finish,
    frontier: schedule.frontier && frontierLike(problem, schedule.frontier, after),
  };
}

/** A frontier holds for any on-time jobs of the same lengths. */
function frontierLike(
  { processing }: Problem,
  known: Uint32Array,
  { order, onTimeCount }: Omit<Replay, 'finish'>,
): Uint32Array | undefined {
  const onTime = order.subarray(0, onTimeCount);
  const isOnTime = flagsAt(order.length, onTime);
  if (known.every((job) => isOnTime[job])) return known;
  const shortestFirst = inOrderOf(processing, onTime);
  return known.every((job, at) => processing[job] === processing[shortestFirst[at]]) ? shortestFirst : undefined;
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
  return replay(problem, [sequence]);
}

/** When the last of these jobs ends, if one machine runs them in this order. */
export function finishOf(problem: Problem, sequence: Uint32Array): number {
  let clock = 0;
  for (let at = 0; at < sequence.length; at++) clock = endAfter(problem, sequence[at], clock);
  return clock;
}

/** For each position, the latest start that lets the rest of the sequence end by `deadline`. Infinite past the end. */
export function latestStarts(
  processing: Float64Array,
  deadline: Float64Array,
  sequence: ArrayLike<number>,
): Float64Array {
  const starts = new Float64Array(sequence.length + 1);
  starts[sequence.length] = Infinity;
  for (let at = sequence.length - 1; at >= 0; at--) {
    starts[at] = Math.min(starts[at + 1], deadline[sequence[at]]) - processing[sequence[at]];
  }
  return starts;
}

export function statusOf(lateWeight: number, lowerBound: number): Schedule['status'] {
  return lateWeight === lowerBound ? 'optimal' : 'feasible';
}
