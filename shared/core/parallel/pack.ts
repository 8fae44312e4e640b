import { Annealer } from '../sequencing/annealing/annealer.ts';
import { emptySequences, endsForSet, type Instance, type Sequences } from '../sequencing/instance.ts';
import { withAbsentJobs } from '../sequencing/warm-start.ts';
import { sum } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { Random } from '../support/random.ts';

/** The sets share the moves, and with more of them each would get too few to succeed. */
const MAX_SETS = 3;

/**
 * Tries to put one of these sets of jobs on time, of those that leave a late weight within the range. With the set
 * given, annealing has only to share it out, and finds tight fits that it would seldom stumble on. The other jobs run
 * too if they have a deadline.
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
  const random = new Random(movesAJob);
  for (const { jobs } of tried) {
    const endBy = endsForSet(instance, jobs);
    const strict = { ...instance, due: endBy, deadline: endBy };
    const infeasible = withAbsentJobs(instance, emptySequences(instance), endBy);
    const sequences = new Annealer(strict, 1, random).pack(infeasible, movesAJob / tried.length, meter);
    if (sequences) return sequences;
  }
  return undefined;
}
