import type { Conflict, Schedule, Undecided } from '../core/problem.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';

/** What the solver knows of a schedule's worth. */
export type Proof = Pick<Schedule, 'status' | 'solver' | 'lateWeight' | 'lowerBound' | 'finishIsMinimal'>;

/** One machine's schedule, or one pool's. Its columns are by position: the jobs in running order, then rejected ones. */
export interface MachinePlan {
  readonly machine: Machine;
  readonly proof: Proof;
  /** Each job's row in the job list. */
  readonly rows: Uint32Array;
  readonly processing: Float64Array;
  /** Points on the timeline; `due` is Infinity where there is none. Rejected jobs' starts and ends mean nothing. */
  readonly due: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The position after the last job of each machine of the pool; a single machine has one entry. */
  readonly runEnds: readonly number[];
  /** The positions of the late or rejected jobs, ascending. */
  readonly late: Uint32Array;
  /** For each of `late`: the point at which it could end if it alone were rushed. */
  readonly earliestEnds: Float64Array;
  /** For each of `late`: how much of its work does not fit before its due date beside the on-time jobs. */
  readonly shortfalls: Float64Array;
  /** Positions of the on-time jobs, shortest first, where the theorem holds. */
  readonly frontier?: Uint32Array;
  /** The limits that could not be kept, with the point that each became. */
  readonly raisedLimits: readonly { readonly row: number; readonly to: number }[];
  /** How the jobs would fare in due-date order. */
  readonly byDueDate: OrderScore;
  /** Ticks of tardiness that running late jobs as soon as they can would save. */
  readonly soonestSaves: number;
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

export function lateReason(jobs: JobList, plan: MachinePlan, position: number): LateReason {
  const { start, calendar } = plan.machine;
  const due = plan.due[position];
  if (due < start) return 'overdue';
  const ready = jobs.release === undefined ? start : jobs.release[plan.rows[position]];
  const fitsAlone = ready <= due && calendar.workAt(ready) + plan.processing[position] <= calendar.workAt(due);
  return fitsAlone ? 'overload' : 'too_long';
}

/**
 * The extra work before its due date that would put the `index`-th late job on time, with no other job made late.
 * NaN where there is no time left for it: with shifts, overtime must fit into the closed time.
 */
export function overtimeFor(jobs: JobList, plan: MachinePlan, index: number): number {
  const { calendar, hasShifts } = plan.machine;
  const position = plan.late[index];
  const ready = readyAt(jobs, plan.rows[position]);
  const due = plan.due[position];
  const window = due - ready;
  const spare = hasShifts ? window - (calendar.workAt(due) - calendar.workAt(ready)) : window;
  return window >= plan.processing[position] && plan.shortfalls[index] <= spare ? plan.shortfalls[index] : Number.NaN;
}
