import type { Periods } from './support/calendar.ts';

/**
 * The jobs of one machine, or of one pool of identical machines, as columns in due-date order. A job is its index.
 *
 * Times are whole ticks counted from the moment the machine is free, so a negative due date is overdue.
 * Every value, the total weight, and the last release plus the total processing time are safe integers.
 */
export interface Problem {
  readonly processing: Float64Array;
  /** Ascending. */
  readonly due: Float64Array;
  /**
   * What a job costs when late. Without the column, every job weighs 1.
   * A job that weighs 0 displaces no other, but is on time where it fits.
   */
  readonly weight?: Float64Array;
  /** 1 where the job must be on time. */
  readonly required?: Uint8Array;
  /** Not negative. */
  readonly release?: Float64Array;
  readonly deadlines?: Deadlines;
  /** How many identical machines share the jobs. Without it, 1. */
  readonly machineCount?: number;
  /** By itself it changes no answer: a search for feasible sequences merely starts from it. */
  readonly previous?: PreviousSchedule;
  /** An answer to this problem. The task is then to find one as good that is nearer to `previous`. */
  readonly incumbent?: Schedule;
}

export const [WAS_ABSENT, WAS_ON_TIME, WAS_LATE] = [0, 1, 2];

/** What an earlier plan did with these jobs. */
export interface PreviousSchedule {
  /** For each machine, those that it ran, in their order. */
  readonly sequences: readonly Uint32Array[];
  /** For each job. One that ran on none of these machines may still have been on time or late. */
  readonly status: Uint8Array;
  /** Jobs that stand for work which cannot leave its machine. */
  readonly anchors: Uint32Array;
}

/**
 * When jobs should have ended even if they are late. A deadline may lie before its job's due date, or in the past:
 * the solver raises those that cannot be kept. They are points on the clock, because deadlines in the same closed
 * time are equal in working time, but are not missed by equally much.
 */
export interface Deadlines {
  /** Each gives every job a point, or Infinity. The required jobs come first, and then each level before the next. */
  readonly levels: readonly Float64Array[];
  /** Each job's place in line. Of jobs with equal deadlines, the later one has its deadline raised first. */
  readonly tieOrder?: Uint32Array;
  /** The point at which the machine is free, and its open periods if it has closed time. */
  readonly start: number;
  readonly periods?: Periods;
}

/** When a search must give up. It is passed in, so that tests stop on steps rather than on the clock. */
export interface Budget {
  /** Once true, stays true. May read the clock, so ask about once a millisecond, not once a state. */
  isSpent(): boolean;
  /** What a search may allocate for its states. */
  readonly memoryBytes: number;
  /** Told the best late weight and bound of the whole problem, early in a search and whenever either improves. */
  report?(lateWeight: number, lowerBound: number): void;
}

/** For work that needs no search. */
export const NO_BUDGET: Budget = { isSpent: () => true, memoryBytes: 0 };

export interface Schedule {
  readonly status: 'optimal' | 'feasible';
  readonly solver: string;
  /**
   * Every job: the on-time ones in running order, then the late ones by due date.
   * Unless there are `sequences`, this is the running order, and exactly the first `onTimeCount` end on time.
   */
  readonly order: Uint32Array;
  readonly onTimeCount: number;
  /**
   * Each machine's jobs in running order. Present for a pool, and where late jobs do not simply run last.
   * Run so, each as early as it can, exactly the on-time jobs end by their due dates, and every `deadline` is kept.
   */
  readonly sequences?: readonly Uint32Array[];
  /** Each job's earliest deadline in working time, after raising those that could not be kept. */
  readonly deadline?: Float64Array;
  readonly lateWeight: number;
  /** No schedule has less late weight. Equal to `lateWeight` exactly when the status is optimal. */
  readonly lowerBound: number;
  /** Proved: no schedule with this late weight finishes its on-time jobs sooner. */
  readonly finishIsMinimal: boolean;
  /** Under deadlines. Proved: no schedule with this late weight has less processing time in its on-time jobs. */
  readonly workIsMinimal?: boolean;
  /** After a replan. Proved: in no schedule with this late weight are fewer jobs late that were on time. */
  readonly turnedLateIsMinimal?: boolean;
  /** The on-time jobs, shortest first. Present only where Cai and Li's theorem holds. */
  readonly frontier?: Uint32Array;
}

/** The required jobs cannot all be on time. */
export interface Conflict {
  readonly status: 'infeasible';
  readonly solver: string;
  /** A small group of required jobs that cannot all be on time. */
  readonly jobs: Uint32Array;
  /** In every order, some job of the group is at least this many ticks late. */
  readonly missesBy: number;
}

/** The budget ran out before the required jobs were either placed or shown to conflict. */
export interface Undecided {
  readonly status: 'unknown';
  readonly solver: string;
}

export type Solution = Schedule | Conflict | Undecided;

/** Finds the least late weight and then the earliest finish of the on-time jobs. Never changes the problem. */
export type Solver = (problem: Problem, budget: Budget) => Solution;

export function isProved(solution: Solution): boolean {
  if (solution.status === 'infeasible') return true;
  return solution.status === 'optimal' && (solution.finishIsMinimal || solution.workIsMinimal === true);
}
