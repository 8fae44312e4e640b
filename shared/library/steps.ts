import { MooreRule } from '../core/moore.ts';
import { identity } from '../core/support/indices.ts';
import type { AnyJob, Job } from '../model/job.ts';
import { tasksOf } from '../planning/task.ts';
import { checkCall } from './checked-call.ts';
import type { AnyOptions } from './options.ts';

/** Those that say what the jobs' times mean. */
const OPTIONS = [
  'start',
  'unit',
  'timeZone',
  'dateOrder',
  'hoursPerDay',
  'daysPerWeek',
  'calendar',
  'closed',
  'open',
] as const;

/** The state after the j-th job by due date. It stays valid after later steps. */
export interface Step<J extends AnyJob = Job> {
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

/**
 * Steps through Moore's rule on one machine, in O(log n) a step.
 *
 * @example
 * const jobs = [
 *   { id: 'a', processingTime: 5, dueDate: 6 },
 *   { id: 'b', processingTime: 4, dueDate: 8 },
 * ];
 * const last = [...mooreSteps(jobs)].at(-1);
 * console.log(last?.dropped?.id, last?.totalProcessingTime); // a 4
 */
export function* mooreSteps<J extends AnyJob>(
  jobs: readonly J[],
  options: Pick<AnyOptions, (typeof OPTIONS)[number]> = {},
): Generator<Step<J>> {
  const { list } = checkCall(jobs, Object.fromEntries(OPTIONS.map((name) => [name, options[name]])));
  const { timeline } = list;
  // The rule knows no limits, and `latestDate` may be a field of the program's own.
  const tasks = tasksOf(list, {});
  const hasWeights = list.weight?.some((each) => each !== list.weightScale);
  if (hasWeights || tasks.length > 1 || tasks[0]?.features.length > 0) {
    throw new TypeError(
      'The theorem holds for one machine, without weights, required jobs or release dates. Use schedule().',
    );
  }
  const [{ rows, problem }] = tasks;
  const jobAt = (job: number): J => jobs[list.lines[rows[job]] - 1];
  const rule = new MooreRule(problem);
  const droppedAt = new Float64Array(list.count).fill(Number.POSITIVE_INFINITY);
  let count = 0;
  let load = 0;
  for (let step = 0; step < list.count; step++) {
    const dropped = rule.add(step);
    load += problem.processing[step] - (dropped < 0 ? 0 : problem.processing[dropped]);
    if (dropped < 0) count++;
    else droppedAt[dropped] = step;
    const keptCount = count;
    const isKept = (job: number): boolean => job <= step && droppedAt[job] > step;
    yield {
      added: jobAt(step),
      dropped: dropped < 0 ? undefined : jobAt(dropped),
      keptCount,
      totalProcessingTime: load / timeline.workTicksPerUnit,
      kept: () => Array.from(identity(step + 1).filter(isKept), jobAt),
      shortest(k: number): J[] {
        if (!Number.isInteger(k) || k < 0 || k > keptCount) throw new RangeError(`k must be from 0 to ${keptCount}.`);
        return Array.from(rule.byLength.filter(isKept).subarray(0, k), jobAt);
      },
    };
  }
}
