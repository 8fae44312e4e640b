import type { Diagnostic } from '../model/diagnostics.ts';
import type { AnyJob, Job, PlanJob } from '../model/job.ts';
import type { Change } from '../model/previous.ts';
import type { Unit } from '../model/time.ts';
import type { LateReason } from '../planning/plan.ts';
import type { Figures, Summary } from '../results/summary.ts';

type FiguresWith<Point> = Omit<Figures, 'onTimeFinish'> & {
  status: 'optimal' | 'feasible';
  /** When the last on-time job ends. */
  onTimeFinish: Point;
};

/** A schedule with the figures of summary.json. Points are numbers or `Date`s, as they were given; amounts are in `unit`. */
export interface Scheduled<J extends AnyJob = Job, Point = number> extends FiguresWith<Point> {
  /** In running order, machine by machine, without rejected jobs. `machineNumber` counts from 1 within a pool. */
  readonly schedule: { job: J; start: Point; end: Point; status: 'on_time' | 'late'; machineNumber?: number }[];
  /** Late and rejected jobs. */
  readonly late: {
    job: J;
    reason: LateReason;
    /** When it could end if it alone were rushed. The dates of two jobs may not hold together. */
    earliestDueDate: Point;
    /** The planned end, which holds for all jobs together. Absent for a rejected job. */
    end?: Point;
    /** The extra work before its due date that would put it on time. Absent if there is no time for that. */
    overtime?: number;
  }[];
  /** For each machine, entry k is the least time for k + 1 on-time jobs. Only where Cai and Li's theorem holds. */
  readonly frontier?: { job: J; totalProcessingTime: number }[];
  /** With the `tradeoff` option: for each machine, what each limit on lateness costs. */
  readonly tradeoff?: {
    machine?: string;
    maxLateness: number;
    lateJobs: number;
    lateWeight: number;
    totalTardiness: number;
    status: 'optimal' | 'feasible';
  }[];
  /** The figures of each machine, if the jobs name any. */
  readonly machines?: (FiguresWith<Point> & { machine: string; solver: string })[];
  /** How the jobs would fare in the order given, and in due-date order. */
  readonly comparison?: Summary['comparison'];
  /** The total tardiness under `lateJobs: 'soonest'`, if that is less. */
  readonly soonestTardiness?: number;
  readonly unit?: Unit;
  readonly solver?: string;
  readonly warnings: Diagnostic[];
}

/** What `plan` gives: a schedule whose rows also say where each job runs, and what differs from the previous plan. */
export interface Planned<J extends AnyJob = PlanJob, Point = number> extends Scheduled<J, Point> {
  readonly schedule: (Scheduled<J, Point>['schedule'][number] & {
    id: string;
    machine?: string;
    /** Under `keepPromises`: the first end that was planned for it while it was late. */
    promisedEnd?: Point;
  })[];
  readonly late: (Scheduled<J, Point>['late'][number] & { id: string })[];
  /** When each ASAP job ends. These dates hold all together. */
  readonly offers: { job: J; end: Point }[];
  /** With `previous`: each job that differs, and how many do in each way. A job that does not run has no end. */
  readonly changedJobs?: { id: string; change: Change; previousEnd?: Point; end?: Point }[];
  readonly changes?: Summary['changes'];
  /** With `previous`. Proved: with this late weight, no fewer jobs can turn late. */
  readonly nowLateIsMinimal?: boolean;
  /** What the schedule takes for granted. */
  readonly questions: Diagnostic[];
}

/** The required jobs conflict, or the time ran out before that was decided. */
export type Unscheduled<J extends AnyJob = Job> =
  | { readonly status: 'infeasible'; readonly conflict: { jobs: J[]; missesBy: number } }
  | { readonly status: 'unknown' };

export type AnyResult<J extends AnyJob> = Scheduled<J, number | Date> | Unscheduled<J>;
