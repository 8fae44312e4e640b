import type { Problem } from '../../problem.ts';
import { sum } from '../../support/columns.ts';
import { RankHeap } from '../../support/heap.ts';
import { gather, gatherIndices, identity, invert } from '../../support/indices.ts';
import { sortedOrder } from '../../support/sort.ts';

/** These jobs by ascending time, which may be Infinity. Equals keep their order. */
export function inOrderOf(times: Float64Array, jobs: Uint32Array): Uint32Array {
  return gatherIndices(jobs, sortedOrder(gather(times, jobs)));
}

/** Every job in order of its limit, and equals in file order. */
export function byLimit({ fileOrder }: Problem, limit: Float64Array): Uint32Array {
  return inOrderOf(limit, fileOrder ? sortedOrder(new Float64Array(fileOrder)) : identity(limit.length));
}

/**
 * Runs one machine's jobs in order of their limits, and raises each limit that this misses to the job's end.
 * The order is built from the back, where a required job waits until it would be on time (Lawler, 1973).
 * The required jobs must fit, and there must be no release dates.
 */
export function raiseLimits(problem: Problem, limit: Float64Array): Float64Array {
  const { processing, due, required } = problem;
  const order = byLimit(problem, limit);
  const rank = invert(order);
  const mayEnd = new RankHeap(order.length);
  for (let job = 0; job < order.length; job++) if (!required?.[job]) mayEnd.push(rank[job]);

  const raised = limit.slice();
  for (let left = order.length, next = left - 1, clock = sum(processing); left > 0; left--) {
    for (; required && next >= 0 && due[next] >= clock; next--) if (required[next]) mayEnd.push(rank[next]);
    const job = order[mayEnd.pop()];
    raised[job] = Math.max(limit[job], clock);
    clock -= processing[job];
  }
  return raised;
}

/** When each job must end: by its limit, and by its due date too if `isOnTime` says so. */
export function deadlinesOf({ due }: Problem, limit: Float64Array, isOnTime?: Uint8Array): Float64Array {
  const deadline = limit.slice();
  for (let job = 0; isOnTime && job < due.length; job++) {
    if (isOnTime[job] && due[job] < limit[job]) deadline[job] = due[job];
  }
  return deadline;
}
