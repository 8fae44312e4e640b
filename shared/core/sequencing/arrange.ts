import type { PreviousSchedule, Problem, Schedule } from '../problem.ts';
import { withAsapJobs } from './asap.ts';
import { withAllJobs, withLateJobsSoonest } from './complete.ts';
import { endsOf, endsToKeep, type Instance, instanceAround, type Sequences, sequencesIn } from './instance.ts';
import { reordered } from './reorder.ts';
import { runSoonest } from './soonest.ts';
import { rescheduled } from './timing.ts';

/** What decides the running order, among those with the same jobs on time. */
export interface Wishes {
  /** Without deadlines, `append` and `last` are the same. With them, `append` and `soonest` are. */
  readonly lateJobs: 'append' | 'soonest' | 'last';
  /** Jobs with no due date that are to end as early as they can, the first before the next. */
  readonly asap?: Uint32Array;
}

/**
 * Orders a solved schedule. No job turns late, and no deadline is missed. The ASAP jobs come first, then the rule
 * for late jobs, and then the previous order.
 */
export function arrange(problem: Problem, schedule: Schedule, { lateJobs, asap }: Wishes): Schedule {
  const { previous } = problem;
  const hasDeadlines = schedule.deadline !== undefined;
  const goesByUrgency = lateJobs === 'last' && hasDeadlines;
  if (!asap && !previous && !goesByUrgency) return lateJobs === 'soonest' ? runSoonest(problem, schedule) : schedule;

  const instance = instanceAround(problem, schedule);
  const given = sequencesIn(schedule);
  const endBy = endsToKeep(instance, given);
  let bound: Sequences = given.map((sequence) => sequence.filter((job) => endBy[job] < Infinity));
  if (asap) bound = withAsapJobs(instance, bound, endBy, asap);
  if (previous) bound = reordered(instance, bound, endBy, ranksIn(previous));
  if (goesByUrgency) bound = reordered(instance, bound, endBy, endBy);
  for (const job of asap ?? []) instance.deadline[job] = endBy[job];

  const lateLast = withAllJobs(instance, previous ? withLateJobsAsBefore(instance, bound, previous) : bound);
  const runsSoonest = lateJobs === 'soonest' || (lateJobs === 'append' && hasDeadlines);
  return rescheduled(problem, schedule, runsSoonest ? withLateJobsSoonest(instance, lateLast) : lateLast);
}

/** A new job goes as late as it can, where it delays the fewest others. */
function ranksIn({ sequences, status }: PreviousSchedule): Float64Array {
  const ranks = new Float64Array(status.length).fill(Infinity);
  for (const sequence of sequences) for (const [place, job] of sequence.entries()) ranks[job] = place;
  return ranks;
}

/** Each job that was left out goes to the end of its previous machine, in the previous order. */
function withLateJobsAsBefore(instance: Instance, bound: Sequences, previous: PreviousSchedule): Sequences {
  const ends = endsOf(instance, bound);
  return bound.map((jobs, machine) => [
    ...jobs,
    ...previous.sequences[machine].filter((job) => ends[job] === Infinity),
  ]);
}
