import type { AnyJob, DatedJob, Job, JobWith } from '../model/job.ts';
import type { Plan, Unplanned } from '../planning/plan.ts';
import { planJobs, requestOf } from '../planning/plan-jobs.ts';
import type { SearchControl } from '../planning/search-control.ts';
import { needsSearch, runBlocking, solve } from '../planning/solvers.ts';
import { runWithWorkers } from '../planning/threads/run.ts';
import { checkControl } from './arguments.ts';
import { type CheckedCall, checkCall } from './checked-call.ts';
import { type AnyOptions, type DatedScheduleOptions, isObject, type ScheduleOptions } from './options.ts';
import { resultFor } from './result.ts';
import type { AnyResult, Scheduled, Unscheduled } from './scheduled.ts';

/**
 * The least late weight, then the earliest finish of the on-time jobs. It blocks while it searches.
 * Throws `InvalidJobsError` for a bad job, and `TypeError` for a bad option.
 *
 * @example
 * const result = schedule([
 *   { id: 'a', processingTime: 5, dueDate: 6 },
 *   { id: 'b', processingTime: 4, dueDate: 8 },
 * ]);
 * if (result.status === 'optimal') console.log(result.late[0].job.id); // a
 */
export function schedule<J extends JobWith<number>>(
  jobs: readonly J[],
  options?: ScheduleOptions,
): Scheduled<J> | Unscheduled<J>;
/**
 * Dates in give dates out.
 *
 * @example
 * const job = { processingTime: '90 min', dueDate: '2027-03-01' };
 * const result = schedule([job], { start: new Date('2027-03-01T08:00Z') });
 * if (result.status === 'optimal') console.log(result.schedule[0].end.toISOString()); // 2027-03-01T09:30:00.000Z
 */
export function schedule<J extends DatedJob>(
  jobs: readonly J[],
  options?: DatedScheduleOptions,
): Scheduled<J, Date> | Unscheduled<J>;
// Last again, so that `ReturnType` and `Parameters`, which see only the last signature, give the numeric types.
export function schedule<J extends Job>(jobs: readonly J[], options?: ScheduleOptions): Scheduled<J> | Unscheduled<J>;
export function schedule<J extends AnyJob>(jobs: readonly J[], options: AnyOptions = {}): AnyResult<J> {
  const call = checkCall(jobs, options);
  return resultFor(jobs, call, runBlocking(planJobs(requestOf(call.list, call.settings), { solve, needsSearch })).plan);
}

/**
 * As `schedule`, but a search runs on another thread, reports its progress, and can be stopped.
 *
 * @example
 * const jobs = [
 *   { id: 'a', processingTime: 5, dueDate: 6, weight: 3 },
 *   { id: 'b', processingTime: 4, dueDate: 8, weight: 2 },
 * ];
 * let gap = Infinity;
 * const result = await scheduleAsync(jobs, {
 *   signal: AbortSignal.timeout(5000),
 *   onProgress: ({ lateWeight, lowerBound }) => (gap = lateWeight - lowerBound),
 * });
 * console.log(result.status, gap); // optimal 0
 */
export function scheduleAsync<J extends JobWith<number>>(
  jobs: readonly J[],
  options?: ScheduleOptions & SearchControl,
): Promise<Scheduled<J> | Unscheduled<J>>;
export function scheduleAsync<J extends DatedJob>(
  jobs: readonly J[],
  options?: DatedScheduleOptions & SearchControl,
): Promise<Scheduled<J, Date> | Unscheduled<J>>;
export async function scheduleAsync<J extends AnyJob>(
  jobs: readonly J[],
  options: AnyOptions & SearchControl = {},
): Promise<AnyResult<J>> {
  const { signal, onProgress, threads, ...settings } = options ?? {};
  const call = checkCall(jobs, isObject(options) ? settings : options);
  const control = checkControl({ signal, onProgress, threads });
  // The caller may change its array while the search runs.
  const objects = [...jobs];
  return resultFor(objects, call, await planOnWorkers(call, control));
}

/** @internal */
export async function planOnWorkers(
  { list, settings }: CheckedCall,
  control: SearchControl,
): Promise<Plan | Unplanned> {
  return (await runWithWorkers(list, planJobs(requestOf(list, settings), { solve, needsSearch }), control)).plan;
}
