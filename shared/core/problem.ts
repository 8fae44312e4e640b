/**
 * One machine's jobs, as columns in due-date order. A job is its index.
 *
 * Times are whole ticks counted from the moment the machine is free, so a negative due date is overdue.
 * Every value, the total weight, and the last release plus the total processing time are safe integers.
 */
export interface Problem {
  readonly processing: Float64Array;
  /** Ascending. */
  readonly due: Float64Array;
  /** Positive. Without the column, every job weighs 1. */
  readonly weight?: Float64Array;
  /** 1 where the job must be on time. */
  readonly required?: Uint8Array;
  /** Not negative. */
  readonly release?: Float64Array;
}

/** When a search must give up. It is passed in, so that tests stop on steps rather than on the clock. */
export interface Budget {
  /** Once true, stays true. May read the clock, so ask about once a millisecond, not once a state. */
  isSpent(): boolean;
  /** What a search may allocate for its states. */
  readonly memoryBytes: number;
}

export interface Schedule {
  readonly status: 'optimal' | 'feasible';
  readonly solver: string;
  /**
   * Every job: the on-time ones in running order, then the late ones by due date.
   * Run in this order, each as early as it can, exactly the first `onTimeCount` end on time.
   */
  readonly order: Uint32Array;
  readonly onTimeCount: number;
  readonly lateWeight: number;
  /** No schedule has less late weight. Equal to `lateWeight` exactly when the status is optimal. */
  readonly lowerBound: number;
  /** Proved: no schedule with this late weight finishes its on-time jobs sooner. */
  readonly finishIsMinimal: boolean;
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
