import type { Conflict, Schedule, Undecided } from '../core/problem.ts';
import type { JobList } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';

/** All that was decided, stated outright: nothing that reads a plan needs the timing rule. Times are ticks. */
export interface Plan {
  readonly jobs: JobList;
  readonly rejectsLateJobs: boolean;
  readonly operations: Operations;
  readonly lateJobs: LateJobs;
  /** In the order of `jobs.machines`. */
  readonly machines: readonly MachinePlan[];
  readonly groups: readonly Group[];
  /** The jobs that end after their limits, and by how much clock time. */
  readonly missedLimits: readonly { readonly job: number; readonly by: number }[];
  /** By row, under `keepPromises`: the end that each job has been promised, now or earlier. Infinity if none. */
  readonly promises?: Float64Array;
  readonly changes?: Changes;
  readonly tradeoff?: Tradeoff;
}

/** The jobs that differ from the previous plan, as columns: change by change, in running order. */
export interface Changes {
  /** A row of the job list, or past those a job that is gone. */
  readonly job: Uint32Array;
  /** How many there are of each of CHANGES. */
  readonly counts: readonly number[];
  /** NaN where the job did not run, or does not. */
  readonly previousEnd: Float64Array;
  readonly end: Float64Array;
}

/** The work that runs, as columns: machine by machine, in running order. A rejected job has no operation. */
export interface Operations {
  /** The row of its job in the job list. */
  readonly job: Uint32Array;
  /** An index into the plan's machines, and which machine of that pool, from 1. */
  readonly machine: Uint32Array;
  readonly machineNumber: Uint16Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The working time between the two. */
  readonly work: Float64Array;
  /** When its job ends, which is with the job's last operation, and when that is due. Infinity if never. */
  readonly jobEnd: Float64Array;
  readonly jobDue: Float64Array;
}

export const LATE_REASONS = ['overdue', 'too_long', 'overload'] as const;
export type LateReason = (typeof LATE_REASONS)[number];

/** The `lastOperation` of a rejected job. */
export const NO_OPERATION = -1;

/** The late or rejected jobs, as columns: machine by machine, in running order. */
export interface LateJobs {
  readonly job: Uint32Array;
  readonly lastOperation: Int32Array;
  /** An index into LATE_REASONS. */
  readonly reason: Uint8Array;
  /** The point at which it could end if it alone were rushed. */
  readonly earliestEnd: Float64Array;
  /** The extra work before its due date that would put it on time, with no other job made late. NaN if none would. */
  readonly overtime: Float64Array;
}

/** The entries of some columns from `from` up to but not including `to`. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** The part of the plan that is on one machine, or one pool. */
export interface MachinePlan {
  readonly machine: Machine;
  /** An index into the plan's groups. */
  readonly group: number;
  readonly operations: Range;
  /** The operations of each machine of the pool. A single machine has one entry. */
  readonly sequences: readonly Range[];
  readonly lateJobs: Range;
  readonly totals: Totals;
  /** The rows of the on-time jobs, shortest first, where Cai and Li's theorem holds. */
  readonly frontier?: Uint32Array;
}

/** Machines that were solved as one problem, and so share a proof. */
export interface Group {
  /** Indices into the plan's machines. */
  readonly machines: readonly number[];
  readonly proof: Proof;
  /** How its jobs would fare in the two orders that people use without a solver. */
  readonly inFileOrder: Totals;
  readonly byDueDate: Totals;
  /** The tardiness that running late jobs as soon as they can would save. */
  readonly soonestSaves: bigint;
}

/** What the solver knows of a schedule's worth. */
export type Proof = Pick<
  Schedule,
  'status' | 'solver' | 'lateWeight' | 'lowerBound' | 'finishIsMinimal' | 'turnedLateIsMinimal'
>;

/** A rejected job counts as late, but has no lateness. */
export interface Totals {
  readonly jobs: number;
  readonly lateJobs: number;
  readonly onTimeWork: number;
  readonly lateWork: number;
  /** -Infinity if no job is on time. */
  readonly onTimeFinish: number;
  /** -Infinity if no job that runs has a due date. */
  readonly maxLateness: number;
  readonly tardiness: bigint;
}

export interface Tradeoff {
  /** For each group, by rising lateness. */
  readonly points: readonly TradeoffPoint[][];
  /** The groups whose first point may not have the least lateness, because the time ran out. */
  readonly unfinished: readonly number[];
}

/** One choice between few late jobs and short delays. The weight is whole, as in the job list. */
export interface TradeoffPoint {
  readonly maxLateness: number;
  readonly lateJobs: number;
  readonly lateWeight: number;
  readonly tardiness: number;
  readonly status: Proof['status'];
}

/** A machine without a schedule. A conflict's `jobs` are rows. */
export interface Unplanned {
  readonly machine: Machine;
  readonly solution: Conflict | Undecided;
  /** The rows of the running, frozen or pinned jobs that are in the way. */
  readonly committed?: readonly number[];
}

export function sizeOf({ from, to }: Range): number {
  return to - from;
}
