import { toppedUp } from '../parallel/first-schedule.ts';
import { type PreviousSchedule, WAS_ABSENT, WAS_ON_TIME } from '../problem.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import type { Disruption } from '../sequencing/disruption.ts';
import {
  endFor,
  endsOf,
  endsToKeep,
  type Instance,
  keeps,
  type PartialSchedule,
  partialScheduleOf,
  type Sequences,
} from '../sequencing/instance.ts';
import { withAbsentJobs, withoutMisses } from '../sequencing/warm-start.ts';
import { indicesWhere } from '../support/columns.ts';

export interface ReplanInstance extends Instance {
  readonly disruption: Disruption;
}

export interface Candidate extends PartialSchedule {
  /** The jobs that were on time, and are late here. */
  readonly turnedLate: number;
  readonly moves: number;
}

/** Undefined if the sequences miss a deadline. */
export function candidateOf(instance: ReplanInstance, given: Sequences): Candidate | undefined {
  const { due, deadline, disruption, machineCount } = instance;
  if (!keeps(instance, given, deadline)) return undefined;
  const givenEnds = endsOf(instance, given);
  const bound = Array.from({ length: machineCount }, (_, machine) =>
    (given[machine] ?? []).filter((job) => givenEnds[job] <= due[job] || deadline[job] < Infinity),
  );
  const { sequences } = toppedUp(instance, disruption.renumbered(bound));
  const ends = endsOf(instance, sequences);
  let turnedLate = 0;
  let moves = 0;
  for (let job = 0; job < due.length; job++) turnedLate += disruption.turnsLate(job, ends[job] <= due[job]);
  for (const [machine, sequence] of sequences.entries()) {
    for (const job of sequence) moves += disruption.moves(job, machine, ends[job] <= due[job]);
  }
  return { ...partialScheduleOf(instance, sequences), turnedLate, moves };
}

/** Late weight is never traded for calm. Of equals, the first stands. */
export function betterCandidate(a: Candidate, b: Candidate | undefined): Candidate {
  return b && (b.lateWeight - a.lateWeight || b.turnedLate - a.turnedLate || b.moves - a.moves) < 0 ? b : a;
}

/** The previous order, with the new jobs put in where they are on time without making another late. */
export function previousOrder(
  instance: ReplanInstance,
  { sequences, status }: PreviousSchedule,
): Candidate | undefined {
  const { due } = instance;
  const endBy = due.map((_, job) => endFor(instance, job, status[job] === WAS_ON_TIME));
  const old = withoutMisses(
    instance,
    sequences.map((sequence) => [...sequence]),
    endBy,
  );
  const onTimeBy = due.map((_, job) => endFor(instance, job, true));
  const arrivals = indicesWhere(due.length, (job) => status[job] === WAS_ABSENT);
  const withArrivals = dispatch(instance, { sequences: old, endBy }, arrivals, onTimeBy);
  return candidateOf(instance, withAbsentJobs(instance, withArrivals, endsToKeep(instance, withArrivals)));
}
