import { MooreRule } from '../core/moore.ts';
import { gather } from '../core/sort.ts';
import { problemOf, rowsByMachine } from '../planning/plan.ts';
import { type Job, jobListOf } from './jobs.ts';

/** The state after the j-th job by due date. It stays valid after later steps. */
export interface Step<J extends Job = Job> {
  readonly added: J;
  readonly dropped?: J;
  /** The size of E_j, and its total processing time. */
  readonly keptCount: number;
  readonly totalProcessingTime: number;
  /** E_j by due date: a largest set of the first j jobs that can all be on time. O(j). */
  kept(): J[];
  /** The k shortest of E_j, shortest first: no k of the first j jobs can be on time in less. O(n). */
  shortest(k: number): J[];
}

/** Steps through Moore's rule on one machine, in O(log n) a step. */
export function* mooreSteps<J extends Job>(
  jobs: readonly J[],
  options: { readonly start?: number } = {},
): Generator<Step<J>> {
  const { list } = jobListOf(jobs, options.start ?? 0);
  if (list.weight || list.required || list.release || (list.machines?.names.length ?? 1) > 1) {
    throw new TypeError(
      'The theorem holds for one machine, without weights, required jobs or release dates. Use schedule().',
    );
  }
  const [rows] = rowsByMachine(list);
  const problem = problemOf(list, rows, gather(list.due, rows));
  const rule = new MooreRule(problem);
  const droppedAt = new Float64Array(jobs.length).fill(Number.POSITIVE_INFINITY);
  let count = 0;
  let load = 0;
  for (let step = 0; step < jobs.length; step++) {
    const dropped = rule.add(step);
    load += problem.processing[step] - (dropped < 0 ? 0 : problem.processing[dropped]);
    if (dropped < 0) count++;
    else droppedAt[dropped] = step;
    const keptCount = count;
    const isKept = (job: number): boolean => job <= step && droppedAt[job] > step;
    yield {
      added: jobs[rows[step]],
      dropped: dropped < 0 ? undefined : jobs[rows[dropped]],
      keptCount,
      totalProcessingTime: load / list.timeline.ticksPerUnit,
      kept: () => Array.from(rows.subarray(0, step + 1), (row) => jobs[row]).filter((_, job) => isKept(job)),
      shortest(k: number): J[] {
        if (!Number.isInteger(k) || k < 0 || k > keptCount) throw new RangeError(`k must be from 0 to ${keptCount}.`);
        return Array.from(rule.byLength.filter(isKept).subarray(0, k), (job) => jobs[rows[job]]);
      },
    };
  }
}
