import type { Diagnostic } from '../model/diagnostics.ts';
import type { AnyJob, Job } from '../model/job.ts';
import { hasPools, type JobList } from '../model/jobs.ts';
import type { Unit } from '../model/time.ts';
import { LATE_REASONS, type LateReason, type Plan, type Unplanned } from '../planning/plan.ts';
import { outcomeOfPlan } from '../results/figures.ts';
import { warningsOfPlan } from '../results/plan-warnings.ts';
import type { Figures, Summary } from '../results/summary.ts';
import { frontierTable } from '../results/tables/frontier.ts';
import { latenessTable } from '../results/tables/lateness.ts';
import { JOB_STATUSES, scheduleTable } from '../results/tables/schedule.ts';
import { rowsOf } from '../results/tables/table.ts';
import { PROOF_STATUSES, tradeoffTable } from '../results/tables/tradeoff.ts';
import type { Model } from './model.ts';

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

/** The required jobs conflict, or the time ran out before that was decided. */
export type Unscheduled<J extends AnyJob = Job> =
  | { readonly status: 'infeasible'; readonly conflict: { jobs: J[]; missesBy: number } }
  | { readonly status: 'unknown' };

export type AnyResult<J extends AnyJob> = Scheduled<J, number | Date> | Unscheduled<J>;

/** A plan in the caller's own terms. */
export function resultFor<J extends AnyJob>(objects: readonly J[], model: Model, plan: Plan | Unplanned): AnyResult<J> {
  const { timeline, lines } = model.list;
  // Finished jobs have no row, so rows are not the caller's indices; lines are.
  const jobAt = (row: number): J => objects[lines[row] - 1];
  if ('solution' in plan) {
    const { solution } = plan;
    if (solution.status === 'unknown') return { status: 'unknown' };
    const missesBy = solution.missesBy / timeline.workTicksPerUnit;
    return { status: 'infeasible', conflict: { jobs: Array.from(solution.jobs, jobAt), missesBy } };
  }
  const { machines, ...figures } = outcomeOfPlan(plan);
  const withFinish = <T extends Figures>(own: T): Omit<T, 'onTimeFinish'> & { onTimeFinish: number | Date } => ({
    ...own,
    onTimeFinish: typeof own.onTimeFinish === 'string' ? new Date(own.onTimeFinish) : own.onTimeFinish,
  });
  const frontier = frontierOf(plan, jobAt);
  const tradeoff = tradeoffOf(plan);
  return {
    ...withFinish(figures),
    ...(machines && { machines: machines.map(withFinish) as Scheduled<J, number | Date>['machines'] }),
    schedule: scheduleOf(plan, jobAt),
    late: lateJobsOf(plan, jobAt),
    ...(frontier && { frontier }),
    ...(tradeoff && { tradeoff }),
    warnings: [...warningsOfPlan(plan, model.settings), ...model.warnings],
  };
}

type Rows<J extends AnyJob, Key extends keyof Scheduled> = NonNullable<Scheduled<J, number | Date>[Key]>;

function pointReader({ timeline: { zone, ticksPerUnit } }: JobList): (ticks: number) => number | Date {
  return zone ? (ticks) => new Date(ticks) : (ticks) => ticks / ticksPerUnit;
}

function scheduleOf<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J, 'schedule'> {
  const point = pointReader(plan.jobs);
  const isPooled = hasPools(plan.jobs);
  const rows: Rows<J, 'schedule'> = [];
  for (const { count, cells } of scheduleTable(plan).blocks()) {
    const { id, start, end, status, machine_number: numbers } = cells;
    for (let at = 0; at < count; at++) {
      const row = {
        job: jobAt(id[at]),
        start: point(start[at]),
        end: point(end[at]),
        status: JOB_STATUSES[status[at]],
      };
      rows.push(isPooled ? { ...row, machineNumber: numbers[at] } : row);
    }
  }
  return rows;
}

function lateJobsOf<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J, 'late'> {
  const point = pointReader(plan.jobs);
  const rows: Rows<J, 'late'> = [];
  for (const { count, cells } of latenessTable(plan).blocks()) {
    const { id, reason, earliest_due_date: earliest, end, overtime } = cells;
    for (let at = 0; at < count; at++) {
      rows.push({
        job: jobAt(id[at]),
        reason: LATE_REASONS[reason[at]],
        earliestDueDate: point(earliest[at]),
        end: Number.isNaN(end[at]) ? undefined : point(end[at]),
        overtime: Number.isNaN(overtime[at]) ? undefined : overtime[at] / plan.jobs.timeline.workTicksPerUnit,
      });
    }
  }
  return rows;
}

function frontierOf<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J, 'frontier'> | undefined {
  const table = frontierTable(plan);
  if (table === undefined) return undefined;
  const { workTicksPerUnit } = plan.jobs.timeline;
  const rows: Rows<J, 'frontier'> = [];
  for (const { count, cells } of table.blocks()) {
    const { added_id: id, total_processing_time: total } = cells;
    for (let at = 0; at < count; at++)
      rows.push({ job: jobAt(id[at]), totalProcessingTime: total[at] / workTicksPerUnit });
  }
  return rows;
}

function tradeoffOf(plan: Plan): Scheduled['tradeoff'] {
  const table = tradeoffTable(plan);
  const { timeline, weightScale, machines, machineOfRow } = plan.jobs;
  return (
    table &&
    rowsOf(table.blocks()).map((row) => ({
      ...(machineOfRow && { machine: machines[row.machine].name }),
      maxLateness: row.max_lateness / timeline.ticksPerUnit,
      lateJobs: row.late_jobs,
      lateWeight: row.late_weight / weightScale,
      totalTardiness: row.total_tardiness / timeline.ticksPerUnit,
      status: PROOF_STATUSES[row.status],
    }))
  );
}
