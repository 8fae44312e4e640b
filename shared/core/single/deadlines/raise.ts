// E. L. Lawler, "Optimal sequencing of a single machine subject to precedence constraints",
// Management Science 19 (1973), 544-546.
import type { Problem } from '../../problem.ts';
import type { DeadlineLevel } from '../../sequencing/deadlines.ts';
import { sum } from '../../support/columns.ts';
import { RankHeap } from '../../support/heap.ts';
import { invert } from '../../support/indices.ts';
import { sortedOrder } from '../../support/sort.ts';

/**
 * When each job ends in the order that misses a level's deadlines least, on one machine with one release date.
 * Lawler's rule builds it from the back: of the jobs that `binding` allows to end last, the least urgent does.
 */
export function endsByLawler(problem: Problem, { order }: DeadlineLevel, binding: Float64Array): Float64Array {
  const { processing, release } = problem;
  const start = release?.[0] ?? 0;
  const rank = invert(order);
  const byBinding = sortedOrder(binding);
  const mayEnd = new RankHeap(order.length);
  const ends = new Float64Array(order.length);
  for (let left = order.length, next = left - 1, clock = start + sum(processing); left > 0; left--) {
    for (; next >= 0 && binding[byBinding[next]] >= clock; next--) mayEnd.push(rank[byBinding[next]]);
    const job = order[mayEnd.pop()];
    // A job of no length can go first without delaying any other.
    ends[job] = processing[job] > 0 ? clock : start;
    clock -= processing[job];
  }
  return ends;
}
