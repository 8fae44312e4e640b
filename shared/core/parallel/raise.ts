import type { Problem } from '../problem.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { endsOf, type Instance, type Sequences } from '../sequencing/instance.ts';
import { byLimit, deadlinesOf } from '../single/deadlines/raise.ts';
import { shareOf } from '../support/budget.ts';
import { indicesWhere } from '../support/columns.ts';
import { placeJobs } from './place.ts';

/** The search for an order that keeps all limits ignores the caller's budget, so that the limits do not depend on it. */
const CHECKS_TO_KEEP_LIMITS = 300;
const MEMORY_TO_KEEP_LIMITS = 2 ** 24;
/** In a larger file so short a search could mend next to nothing. */
const MAX_JOBS_TO_SEARCH = 20_000;

/**
 * Dispatches the jobs in order of their limits around the `required` runs, and raises each limit that this misses to
 * the job's end. Before it raises any, it looks briefly for runs that keep them all.
 */
export function raiseInPool(
  problem: Problem,
  instance: Instance,
  wanted: Float64Array,
  required: Sequences,
): { limit: Float64Array; safe: Sequences } {
  const limited = byLimit(problem, wanted).filter((job) => wanted[job] < Infinity);
  const safe = dispatch(instance, { sequences: required, endBy: instance.due }, limited);
  const ends = endsOf(instance, safe);
  const limit = wanted.map((time, job) => Math.max(time, ends[job]));
  if (limited.length > MAX_JOBS_TO_SEARCH || limited.every((job) => limit[job] === wanted[job])) return { limit, safe };

  const deadline = deadlinesOf(problem, wanted, problem.required);
  const bound = indicesWhere(deadline.length, (job) => deadline[job] < Infinity);
  const share = shareOf({ isSpent: () => false, memoryBytes: MEMORY_TO_KEEP_LIMITS }, CHECKS_TO_KEEP_LIMITS);
  const keeping = placeJobs(instance, bound, deadline, share);
  return 'status' in keeping ? { limit, safe } : { limit: wanted.slice(), safe: keeping };
}
