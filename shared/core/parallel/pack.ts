import { Annealer } from '../sequencing/annealing/annealer.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { emptySequences, endFor, type Instance, keeps, type Sequences } from '../sequencing/instance.ts';
import { sum } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { Random } from '../support/random.ts';

/** The sets share the moves, and with more of them each would get too few to succeed. */
const MAX_SETS = 3;

/**
 * Tries to put one of these sets of jobs on time, of those that leave a late weight within the range. With the set
 * given, annealing has only to share it out, and finds tight fits that it would seldom stumble on.
 */
export function packBestOf(
  instance: Instance,
  sets: readonly Uint32Array[],
  range: { min: number; max: number },
  movesAJob: number,
  meter: Meter,
): Sequences | undefined {
  const total = sum(instance.weight);
  const distinct = [...new Map(sets.map((jobs) => [jobs.join(), jobs])).values()];
  const tried = distinct
    .map((jobs) => ({ jobs, lateWeight: total - sum(gather(instance.weight, jobs)) }))
    .filter(({ lateWeight }) => lateWeight >= range.min && lateWeight <= range.max)
    .sort((a, b) => a.lateWeight - b.lateWeight)
    .slice(0, MAX_SETS);
  const strict = {
    ...instance,
    deadline: instance.due.map((_, job) => endFor(instance, job, true)),
  };
  const annealer = new Annealer(strict, 1, new Random(movesAJob));
  for (const { jobs } of tried) {
    const infeasible = dispatch(instance, { sequences: emptySequences(instance), endBy: instance.due }, jobs);
    const sequences = annealer.pack(infeasible, movesAJob / tried.length, meter);
    // A set may have left out a job that has a deadline.
    if (sequences && keeps(instance, sequences, instance.deadline)) return sequences;
  }
  return undefined;
}
