import { dispatch } from '../sequencing/dispatch.ts';
import {
  betterSchedule,
  endsOf,
  endsToKeep,
  type Instance,
  type PartialSchedule,
  partialScheduleOf,
  type Sequences,
} from '../sequencing/instance.ts';
import { listSchedule } from '../sequencing/timing.ts';
import { indicesWhere } from '../support/columns.ts';
import { flagsAt } from '../support/indices.ts';
import { inOrderOf } from '../support/sort.ts';
import type { Estimate } from './fast-machine.ts';

/** How much later than in a draft a job may end in its repair, in longest jobs. The first that allows one is used. */
const LEEWAYS = [1, 4, 16, 64, 256];

/** A short search for sequences in which each job ends by its time, if it has one. */
export type Repair = (endBy: Float64Array) => Sequences | undefined;

/**
 * Dispatches each relaxation's on-time jobs around feasible sequences, and takes the best.
 *
 * The given sequences may suit that badly. They run a job with a tight deadline as early as they can, and all that
 * comes before it then has to end by that deadline too. So with `repair`, the dispatch is also drafted around the
 * order of the deadlines, which leaves the most room but ignores release dates, and may have to be made feasible.
 */
export function firstSchedule(
  instance: Instance,
  feasible: Sequences,
  estimates: readonly Estimate[],
  repair?: Repair,
): PartialSchedule {
  const { due, deadline } = instance;
  const around = (sequences: Sequences): PartialSchedule =>
    [...estimates.map(({ onTime }) => dispatch(instance, { sequences, endBy: deadline }, onTime, due)), sequences]
      .map((each) => toppedUp(instance, each))
      .reduce(betterSchedule);
  let best = around(feasible);
  if (repair === undefined) return best;

  const drafts = estimates.map(({ onTime }) => partialScheduleOf(instance, draftFor(instance, onTime)));
  for (const draft of drafts.sort((a, b) => a.lateWeight - b.lateWeight)) {
    const repaired = draft.lateWeight < best.lateWeight ? madeFeasible(instance, draft.sequences, repair) : undefined;
    if (repaired) best = betterSchedule(best, around(repaired));
  }
  return best;
}

/** Puts late jobs on time where a dispatch can do so without making another job late. */
export function toppedUp(instance: Instance, sequences: Sequences): PartialSchedule {
  const { due } = instance;
  const ends = endsOf(instance, sequences);
  const late = indicesWhere(ends.length, (job) => ends[job] > due[job]);
  const before = partialScheduleOf(instance, sequences);
  const filled = dispatch(instance, { sequences, endBy: endsToKeep(instance, sequences) }, late, due);
  const after = partialScheduleOf(instance, filled);
  return after.lateWeight <= before.lateWeight ? after : before;
}

/** A machine that has none of `onTime` to start takes the released job with the earliest deadline. */
function draftFor(instance: Instance, onTime: Uint32Array): Sequences {
  const { processing, due, deadline, machineCount } = instance;
  const byDeadline = inOrderOf(
    deadline,
    indicesWhere(due.length, (job) => deadline[job] < Infinity),
  );
  const sequences = listSchedule({ processing, due, machineCount }, byDeadline).map((sequence) => [...sequence]);
  const isOnTime = flagsAt(due.length, onTime);
  const wanted = Uint32Array.from([...onTime, ...byDeadline.filter((job) => !isOnTime[job])]);
  const uselessAfter = due.map((time, job) => (isOnTime[job] ? time : Infinity));
  return dispatch(instance, { sequences, endBy: deadline }, wanted, uselessAfter);
}

function madeFeasible(instance: Instance, draft: Sequences, repair: Repair): Sequences | undefined {
  const { processing, deadline } = instance;
  const ends = endsOf(instance, draft);
  if (ends.every((end, job) => end <= deadline[job])) return draft;
  const longest = processing.reduce((a, b) => Math.max(a, b));
  for (const leeway of LEEWAYS) {
    const repaired = repair(
      deadline.map((time, job) => (time < Infinity ? Math.min(time, ends[job] + leeway * longest) : time)),
    );
    if (repaired) return repaired;
  }
  return undefined;
}
