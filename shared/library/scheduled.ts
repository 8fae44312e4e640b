import type { Diagnostic } from '../model/diagnostics.ts';
import type { AnyJob, Job } from '../model/job.ts';
import { hasPools } from '../model/jobs.ts';
import type { Timeline, Unit } from '../model/time.ts';
import {
  type LateReason,
  lateReason,
  overtimeFor,
  type Plan,
  runningCount,
  startAt,
  type Unplanned,
} from '../planning/plan.ts';
import { outcomeOfPlan } from '../results/figures.ts';
import { warningsOfPlan } from '../results/plan-warnings.ts';
import type { Figures, Summary } from '../results/summary.ts';
import { hasFrontier } from '../results/tables/frontier.ts';
import { JOB_STATUSES } from '../results/tables/schedule.ts';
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

/** A small integer is given as one, which an object holds without a box of its own. */
function inUnits(ticks: number, ticksPerUnit: number): number {
  return ticksPerUnit === 1 && (ticks | 0) === ticks ? ticks | 0 : ticks / ticksPerUnit;
}

function pointOf(ticks: number, { zone, ticksPerUnit }: Timeline): number | Date {
  return zone === undefined ? inUnits(ticks, ticksPerUnit) : new Date(ticks);
}

// These three read the plan itself: a result table's blocks would double the passes, which a first call feels.

function scheduleOf<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J, 'schedule'> {
  const { timeline } = plan.jobs;
  const isPooled = hasPools(plan.jobs);
  const list: Rows<J, 'schedule'> = new Array(plan.machines.reduce((sum, own) => sum + runningCount(own), 0));
  let filled = 0;
  for (const own of plan.machines) {
    const { rows, order, end, due, runEnds } = own;
    for (let position = 0, run = 0, count = runningCount(own); position < count; position++) {
      while (position >= runEnds[run]) run++;
      const job = order[position];
      const row = {
        job: jobAt(rows[job]),
        start: pointOf(startAt(own, position), timeline),
        end: pointOf(end[position], timeline),
        status: JOB_STATUSES[+(end[position] > due[job])],
      };
      list[filled++] = isPooled ? { ...row, machineNumber: run + 1 } : row;
    }
  }
  return list;
}

function lateJobsOf<J extends AnyJob>(
  { jobs, machines, rejectsLateJobs }: Plan,
  jobAt: (row: number) => J,
): Rows<J, 'late'> {
  const { timeline } = jobs;
  const list: Rows<J, 'late'> = [];
  for (const own of machines) {
    const { rows, order, end, late, earliestEnds } = own;
    for (let index = 0; index < late.length; index++) {
      const job = order[late[index]];
      const overtime = overtimeFor(jobs, own, index);
      list.push({
        job: jobAt(rows[job]),
        reason: lateReason(jobs, own, job),
        earliestDueDate: pointOf(earliestEnds[index], timeline),
        end: rejectsLateJobs ? undefined : pointOf(end[late[index]], timeline),
        overtime: Number.isNaN(overtime) ? undefined : overtime / timeline.workTicksPerUnit,
      });
    }
  }
  return list;
}

function frontierOf<J extends AnyJob>(plan: Plan, jobAt: (row: number) => J): Rows<J, 'frontier'> | undefined {
  if (!hasFrontier(plan)) return undefined;
  const { workTicksPerUnit } = plan.jobs.timeline;
  const list: Rows<J, 'frontier'> = new Array(plan.machines.reduce((sum, own) => sum + (own.frontier?.length ?? 0), 0));
  let filled = 0;
  for (const { frontier, processing, rows } of plan.machines) {
    for (let rank = 0, total = 0; frontier !== undefined && rank < frontier.length; rank++) {
      total += processing[frontier[rank]];
      list[filled++] = { job: jobAt(rows[frontier[rank]]), totalProcessingTime: inUnits(total, workTicksPerUnit) };
    }
  }
  return list;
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
