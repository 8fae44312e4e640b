import type { Conflict, Schedule, Undecided } from '../core/problem.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';

/** What the solver knows of a schedule's worth. */
export type Proof = Pick<Schedule, 'status' | 'solver' | 'lateWeight' | 'lowerBound' | 'finishIsMinimal'>;

/**
 * One machine's schedule, or one pool's. A job is its index in due-date order, as for the solvers. A position is a
 * place in the running order, in which rejected jobs come last.
 */
export interface MachinePlan {
  readonly machine: Machine;
  readonly proof: Proof;
  /** By job: its row in the job list, its working time, and its due point or Infinity. */
  readonly rows: Uint32Array;
  readonly processing: Float64Array;
  readonly due: Float64Array;
  /** By position: the job, and the point at which it ends. A rejected job's end means nothing. */
  readonly order: Uint32Array;
  readonly end: Float64Array;
  /** The position after the last job of each machine of the pool; a single machine has one entry. */
  readonly runEnds: readonly number[];
  /** The positions of the late or rejected jobs, ascending. */
  readonly late: Uint32Array;
  readonly totals: TimeTotals;
  /** For each of `late`: the point at which it could end if it alone were rushed. */
  readonly earliestEnds: Float64Array;
  /** For each of `late`: how much of its work does not fit before its due date beside the on-time jobs. */
  readonly shortfalls: Float64Array;
  /** The on-time jobs, shortest first, where the theorem holds. */
  readonly frontier?: Uint32Array;
  /** The limits that could not be kept, with the point that each became. */
  readonly raisedLimits: readonly { readonly row: number; readonly to: number }[];
  /** How the jobs would fare in due-date order. */
  readonly byDueDate: OrderScore;
  /** Ticks of tardiness that running late jobs as soon as they can would save. */
  readonly soonestSaves: number;
}

/** In ticks. A rejected job counts only in `lateWork`. */
export interface TimeTotals {
  readonly onTimeWork: number;
  readonly lateWork: number;
  /** -Infinity if no job is on time. */
  readonly onTimeFinish: number;
  /** -Infinity if no job that runs has a due date. */
  readonly maxLateness: number;
  readonly tardiness: bigint;
}

export interface OrderScore {
  readonly lateJobs: number;
  /** Ticks; -Infinity if no job has a due date. */
  readonly maxLateness: number;
}

/** One choice between few late jobs and short delays. Figures are ticks and whole weights. */
export interface TradeoffPoint {
  readonly maxLateness: number;
  readonly lateJobs: number;
  readonly lateWeight: number;
  readonly tardiness: number;
  readonly status: Proof['status'];
}

export interface Plan {
  readonly jobs: JobList;
  readonly rejectsLateJobs: boolean;
  /** In the order of `jobs.machines`. */
  readonly machines: MachinePlan[];
  /** For each machine, by rising lateness. */
  readonly tradeoff?: TradeoffPoint[][];
}

/** A machine without a schedule. A conflict's `jobs` are rows. */
export interface Unplanned {
  readonly machine: Machine;
  readonly solution: Conflict | Undecided;
}

export const LATE_REASONS = ['overdue', 'too_long', 'overload'] as const;
export type LateReason = (typeof LATE_REASONS)[number];

/** How many jobs run, which leaves out rejected ones. */
export function runningCount({ runEnds }: MachinePlan): number {
  return runEnds[runEnds.length - 1];
}

export function startAt(
  { machine: { calendar, hasShifts }, order, processing, end }: MachinePlan,
  position: number,
): number {
  const length = processing[order[position]];
  return hasShifts && length > 0 ? calendar.startOf(calendar.workAt(end[position]) - length) : end[position] - length;
}

export function lateReason(jobs: JobList, plan: MachinePlan, job: number): LateReason {
  const { start, calendar } = plan.machine;
  const due = plan.due[job];
  if (due < start) return 'overdue';
  const ready = jobs.release === undefined ? start : jobs.release[plan.rows[job]];
  const fitsAlone = ready <= due && calendar.workAt(ready) + plan.processing[job] <= calendar.workAt(due);
  return fitsAlone ? 'overload' : 'too_long';
}

/**
 * The extra work before its due date that would put the `index`-th late job on time, with no other job made late.
 * NaN where there is no time left for it: with shifts, overtime must fit into the closed time.
 */
export function overtimeFor(jobs: JobList, plan: MachinePlan, index: number): number {
  const { calendar, hasShifts } = plan.machine;
  const job = plan.order[plan.late[index]];
  const ready = readyAt(jobs, plan.rows[job]);
  const due = plan.due[job];
  const window = due - ready;
  const spare = hasShifts ? window - (calendar.workAt(due) - calendar.workAt(ready)) : window;
  return window >= plan.processing[job] && plan.shortfalls[index] <= spare ? plan.shortfalls[index] : Number.NaN;
}
