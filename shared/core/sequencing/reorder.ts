// E. L. Lawler, "Optimal sequencing of a single machine subject to precedence constraints",
// Management Science 19 (1973), 544-546.
import { JobQueue } from '../support/queue.ts';
import { inOrderOf } from '../support/sort.ts';
import { Backlog } from './backlog.ts';
import type { Instance, Sequences } from './instance.ts';
import { endAfter } from './timing.ts';

/**
 * Puts each machine's jobs as nearly in order of `rank` as `endBy` allows, which the given sequences must keep.
 * By Lawler's rule it builds from the back: of the jobs that may end last, the one of the highest rank does.
 * O(n log n).
 */
export function reordered(
  instance: Instance,
  sequences: Sequences,
  endBy: Float64Array,
  rank: Float64Array,
): Sequences {
  const mirroredRelease = instance.release.map((time) => -time);
  return sequences.map((sequence) => {
    const wanted = inOrderOf(rank, Uint32Array.from(sequence));
    let clock = 0;
    const isFeasible = wanted.every((job) => {
      clock = endAfter(instance, job, clock);
      return clock <= endBy[job];
    });
    return isFeasible ? [...wanted] : fromTheBack(instance, sequence, wanted, endBy, mirroredRelease);
  });
}

/**
 * With release dates, when the unplaced jobs are done depends on their order. The given one is known to be feasible,
 * so it stands for them all. Read backwards in time it is a backlog, whose latest start is that moment, negated.
 */
function fromTheBack(
  instance: Instance,
  feasible: readonly number[],
  wanted: Uint32Array,
  endBy: Float64Array,
  mirroredRelease: Float64Array,
): number[] {
  const backwards = feasible.toReversed();
  const unplaced = new Backlog(backwards, instance.processing, mirroredRelease);
  const placeOf = new Map(backwards.map((job, place) => [job, place]));
  const turnsByEnd = [...wanted.keys()].sort((a, b) => endBy[wanted[a]] - endBy[wanted[b]]);
  const mayEnd = new JobQueue();
  const sequence: number[] = [];
  for (let closes = Infinity, next = wanted.length - 1; unplaced.next !== undefined; ) {
    for (; next >= 0 && endBy[wanted[turnsByEnd[next]]] >= -unplaced.latestStart; next--) {
      mayEnd.push(-turnsByEnd[next], turnsByEnd[next]);
    }
    while (!placeOf.has(wanted[-mayEnd.minKey])) mayEnd.pop();
    const favourite = wanted[-mayEnd.minKey];
    const end = endAfter(instance, favourite, -unplaced.latestStartWithout(placeOf.get(favourite) as number));
    const job = end <= Math.min(closes, endBy[favourite]) ? favourite : unplaced.next;
    closes = Math.min(closes, endBy[job]) - instance.processing[job];
    unplaced.remove(placeOf.get(job) as number);
    placeOf.delete(job);
    sequence.push(job);
  }
  return sequence.reverse();
}
