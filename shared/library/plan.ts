import { Diagnostics, InputError } from '../model/diagnostics.ts';
import type { AnyJob, PlanJob } from '../model/job.ts';
import { idOf } from '../model/jobs.ts';
import { CHANGES } from '../model/previous.ts';
import type { Plan } from '../planning/plan.ts';
import type { SearchControl } from '../planning/search-control.ts';
import { readPreviousPlan } from '../previous-result.ts';
import { offersOf } from '../results/news.ts';
import { changesTable } from '../results/tables/changes.ts';
import { checkControl } from './arguments.ts';
import { checkCall } from './checked-call.ts';
import { InvalidJobsError } from './errors.ts';
import type { AnyOptions, DatedScheduleOptions, ScheduleOptions } from './options.ts';
import { isObject } from './options.ts';
import { type PreviousResult, sourceOfPrevious } from './previous.ts';
import { resultFor } from './result.ts';
import { mapRows, pointOf } from './rows.ts';
import { planOnWorkers } from './schedule.ts';
import type { Planned, Scheduled, Unscheduled } from './scheduled.ts';

interface Replanning extends SearchControl {
  /** Plan against this result of `plan`, `schedule` or `solveFile`. One of the first two may have been through JSON. */
  readonly previous?: PreviousResult;
}

export interface PlanOptions extends ScheduleOptions, Replanning {}
export interface DatedPlanOptions extends DatedScheduleOptions, Replanning {}

/**
 * As `scheduleAsync`, for the floor as it is: jobs may be running, partly done, pinned or wanted as soon as possible.
 * With `previous`, it changes that plan as little as it can, and lists what differs.
 *
 * @example
 * const a = { id: 'a', processingTime: 5, dueDate: 9 };
 * const monday = await plan([a]);
 * const begun = { ...a, status: 'running', remainingTime: 2 };
 * const tuesday = await plan([begun, { id: 'b', processingTime: 1, dueDate: 'ASAP' }], { start: 3, previous: monday });
 * if (tuesday.status === 'optimal') console.log(tuesday.offers[0].end, tuesday.changes?.new); // 6 1
 */
export function plan<const J extends readonly PlanJob[]>(
  jobs: J,
  options?: PlanOptions,
): Promise<Planned<J[number]> | Unscheduled<J[number]>>;
export function plan<J extends PlanJob<Date | string>>(
  jobs: readonly J[],
  options?: DatedPlanOptions,
): Promise<Planned<J, Date> | Unscheduled<J>>;
export async function plan<J extends AnyJob>(
  jobs: readonly J[],
  options: AnyOptions & Replanning = {},
): Promise<Planned<J, number | Date> | Unscheduled<J>> {
  const { signal, onProgress, threads, previous, ...settings } = options ?? {};
  const control = checkControl({ signal, onProgress, threads });
  // The caller may change its array while this waits.
  const objects = Array.isArray(jobs) ? [...jobs] : jobs;
  const notes = new Diagnostics();
  const source = sourceOfPrevious(previous);
  const earlier = source && (await readPreviousPlan(source, () => {}, notes).catch(asInvalidJobs));
  const call = checkCall(objects, isObject(options) ? settings : options, { previous: earlier?.rows });
  const planned = await planOnWorkers(call, control);
  const result = resultFor(objects, { ...call, warnings: [...notes.warnings, ...call.warnings] }, planned);
  if ('solution' in planned) return result as Unscheduled<J>;
  const jobAt = (row: number): J => objects[call.list.lines[row] - 1];
  return { ...withFloor(result as Scheduled<J, number | Date>, planned, jobAt), questions: call.questions };
}

function asInvalidJobs(error: unknown): never {
  throw error instanceof InputError ? new InvalidJobsError([error.diagnostic], 'Job') : error;
}

/** The rows of a schedule are in the order of the plan's operations and late jobs. */
function withFloor<J extends AnyJob>(
  result: Scheduled<J, number | Date>,
  planned: Plan,
  jobAt: (row: number) => J,
): Omit<Planned<J, number | Date>, 'questions'> {
  const { jobs, operations, lateJobs, promises } = planned;
  const point = (ticks = Number.NaN): number | Date | undefined =>
    Number.isFinite(ticks) ? pointOf(ticks, jobs.timeline) : undefined;
  const changes = changesTable(planned);
  return {
    ...result,
    schedule: result.schedule.map((entry, at) => ({
      ...entry,
      id: idOf(jobs, operations.job[at]),
      machine: jobs.machines[operations.machine[at]].name,
      ...(promises && { promisedEnd: point(promises[operations.job[at]]) }),
    })),
    late: result.late.map((entry, at) => ({ ...entry, id: idOf(jobs, lateJobs.job[at]) })),
    offers: offersOf(planned).map(({ row, end }) => ({ job: jobAt(row), end: pointOf(end, jobs.timeline) })),
    ...(changes && {
      changedJobs: mapRows(changes, (cells, at) => ({
        id: idOf(jobs, cells.id[at]),
        change: CHANGES[cells.change[at]],
        previousEnd: point(cells.previous_end[at]),
        end: point(cells.end[at]),
      })),
    }),
  };
}
