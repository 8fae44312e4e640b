import type { PreviousSchedule, Problem, Schedule, Solver } from '../problem.ts';
import { withAsapJobs } from './asap.ts';
import { withAllJobs, withLateJobsSoonest } from './complete.ts';
import { endsOf, endsToKeep, type Instance, instanceAround, type Sequences, sequencesIn } from './instance.ts';
import { reordered } from './reorder.ts';
import { runSoonest } from './soonest.ts';
import { rescheduled } from './timing.ts';

/** What decides the running order, among those with the same jobs on time. */
export interface Wishes {
  /** Without deadlines, `append` and `last` are the same. With them, `append` is `soonest` or the previous order. */
  readonly lateJobs: 'append' | 'soonest' | 'last';
  /** Jobs with no due date that are to end as early as they can, the first before the next. */
  readonly asap?: Uint32Array;
  /** For `last`: a late job goes by this time if it is later than its deadline, as far as the deadline allows. */
  readonly lateRanks?: Float64Array;
}

/**
 * Orders a solved schedule. No job turns late, and no deadline is missed. The ASAP jobs come first, then the rule
 * for late jobs, and then the previous order.
 */
export function arrange(
  problem: Problem,
  schedule: Schedule,
  { lateJobs, asap, lateRanks }: Wishes,
  solve: Solver,
): Schedule {
  const { previous } = problem;
  const hasDeadlines = schedule.deadline !== undefined;
  const goesByUrgency = lateJobs === 'last' && hasDeadlines;
  if (!asap && !previous && !goesByUrgency) return lateJobs === 'soonest' ? runSoonest(problem, schedule) : schedule;

  const instance = instanceAround(problem, schedule);
  const given = sequencesIn(schedule);
  const endBy = endsToKeep(instance, given);
  let bound: Sequences = given.map((sequence) => sequence.filter((job) => endBy[job] < Infinity));
  if (asap) bound = withAsapJobs(instance, bound, endBy, asap, solve);
  for (const job of asap ?? []) instance.deadline[job] = endBy[job];

  const inPreviousOrder = (sequences: Sequences): Sequences =>
    previous ? reordered(instance, sequences, endBy, ranksIn(previous)) : sequences;
  let sequences = withAllJobs(instance, withLateJobsAsBefore(instance, inPreviousOrder(bound), previous));
  if (goesByUrgency) {
    const ranks = endBy.slice();
    for (const job of schedule.order.subarray(schedule.onTimeCount))
      ranks[job] = Math.max(endBy[job], lateRanks?.[job] ?? 0);
    sequences = reordered(instance, sequences, endBy, ranks);
  } else if (lateJobs === 'soonest' || (hasDeadlines && !previous))
    sequences = withLateJobsSoonest(instance, sequences);
  else if (hasDeadlines) sequences = inPreviousOrder(sequences);
  return rescheduled(problem, schedule, sequences);
}

/** A new job goes as late as it can, where it delays the fewest others. */
function ranksIn({ sequences, status }: PreviousSchedule): Float64Array {
  const ranks = new Float64Array(status.length).fill(Infinity);
  for (const sequence of sequences) for (const [place, job] of sequence.entries()) ranks[job] = place;
  return ranks;
}

/** Each job that was left out goes to the end of its previous machine, in the previous order. */
function withLateJobsAsBefore(instance: Instance, bound: Sequences, previous?: PreviousSchedule): Sequences {
  if (previous === undefined) return bound;
  const ends = endsOf(instance, bound);
  return bound.map((jobs, machine) => [
    ...jobs,
    ...previous.sequences[machine].filter((job) => ends[job] === Infinity),
  ]);
}
