import type { Problem, Schedule } from '../problem.ts';
import { isConstant, sum, weightsOf } from '../support/columns.ts';
import { flagsAt } from '../support/indices.ts';
import { withDueDates } from './deadlines.ts';
import type { Disruption } from './disruption.ts';
import { endAfter, sequencesOf } from './timing.ts';

/** A problem with every column filled in, and with its required jobs and raised deadlines merged into one column. */
export interface Instance extends Problem {
  readonly weight: Float64Array;
  readonly release: Float64Array;
  /** When each job must have ended, or Infinity for one that can wait until all others are done. */
  readonly deadline: Float64Array;
  /** For a search, at most one for each job. */
  readonly machineCount: number;
  /** Without differing release dates, a machine does best to run its jobs in order of when they must end. */
  readonly hasReleases: boolean;
  /** With it, annealing gives up no weight, and looks for the least disruption instead of the least work. */
  readonly disruption?: Disruption;
}

/** Each machine's jobs in running order. It holds every job that has a deadline. Those left out are late. */
export type Sequences = readonly (readonly number[])[];

/** Runs in which every deadline is kept, and what comes of them. */
export interface PartialSchedule {
  readonly sequences: Sequences;
  readonly lateWeight: number;
  /** The processing time of the on-time jobs. */
  readonly work: number;
}

export function instanceOf(problem: Problem, deadline?: Float64Array): Instance {
  const { processing, due, release, machineCount = 1 } = problem;
  return {
    processing,
    due,
    weight: weightsOf(problem),
    release: release ?? new Float64Array(due.length),
    deadline: deadline ?? new Float64Array(due.length).fill(Infinity),
    machineCount: Math.max(1, Math.min(machineCount, due.length)),
    hasReleases: release !== undefined && !isConstant(release),
  };
}

/** The instance whose deadlines are those that a solved schedule keeps, with every machine of the pool. */
export function instanceAround(problem: Problem, { deadline }: Schedule): Instance {
  const free = instanceOf(problem);
  const machineCount = problem.machineCount ?? 1;
  return { ...free, deadline: withDueDates(problem, deadline ?? free.deadline, problem.required), machineCount };
}

export function sequencesIn(schedule: Schedule): Sequences {
  return sequencesOf(schedule).map((sequence) => Array.from(sequence));
}

export function emptySequences({ machineCount }: Instance): number[][] {
  return Array.from({ length: machineCount }, () => []);
}

/** 1 for each job whose deadline leaves it no room to be late. */
export function requiredOf({ due, deadline }: Instance): Uint8Array {
  return new Uint8Array(due.length).map((_, job) => +(deadline[job] <= due[job]));
}

/** When each job ends, or Infinity if it is left out. */
export function endsOf(instance: Instance, sequences: Sequences): Float64Array {
  const ends = new Float64Array(instance.due.length).fill(Infinity);
  for (const sequence of sequences) {
    let clock = 0;
    for (const job of sequence) ends[job] = clock = endAfter(instance, job, clock);
  }
  return ends;
}

/** Whether every job that has a time to end by runs, and meets it. */
export function keeps(instance: Instance, sequences: Sequences, endBy: Float64Array): boolean {
  return endsOf(instance, sequences).every((end, job) => end <= endBy[job]);
}

export function partialScheduleOf(instance: Instance, sequences: Sequences): PartialSchedule {
  const ends = endsOf(instance, sequences);
  let lateWeight = sum(instance.weight);
  let work = 0;
  for (let job = 0; job < ends.length; job++) {
    if (ends[job] > instance.due[job]) continue;
    lateWeight -= instance.weight[job];
    work += instance.processing[job];
  }
  return { sequences, lateWeight, work };
}

/** When a job must end. Infinity for a late one without a deadline, which is left out of the sequences. */
export function endFor({ due, deadline }: Instance, job: number, isOnTime: boolean): number {
  return isOnTime ? Math.min(due[job], deadline[job]) : deadline[job];
}

/** When each job must end if just these are to be on time. */
export function endsForSet(instance: Instance, onTime: ArrayLike<number>): Float64Array {
  const isOnTime = flagsAt(instance.due.length, onTime);
  return instance.due.map((_, job) => endFor(instance, job, isOnTime[job] === 1));
}

/** When each job must end if no job that is on time in these runs is to become late. */
export function endsToKeep(instance: Instance, sequences: Sequences): Float64Array {
  return endsOf(instance, sequences).map((end, job) => endFor(instance, job, end <= instance.due[job]));
}

export function betterSchedule(a: PartialSchedule, b: PartialSchedule): PartialSchedule {
  return (b.lateWeight - a.lateWeight || b.work - a.work) < 0 ? b : a;
}
