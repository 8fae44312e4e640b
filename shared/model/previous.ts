/** What became of a job in the previous plan. A rejected job was late. */
export const [NEW_JOB, ON_TIME_JOB, LATE_JOB] = [0, 1, 2];

/** The plan that today's is made against, as columns by the rows of today's jobs. Times are today's ticks. */
export interface PreviousPlan {
  readonly status: Uint8Array;
  /** NaN for a job that did not run. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The machine of its pool that it ran on, from 1. 0 unless that is one which it can run on today. */
  readonly machineNumber: Uint16Array;
  /** Every row: those that ran by their start, and then the others. */
  readonly order: Uint32Array;
  /** 1 where `freeze` keeps a job on its machine and in its order. */
  readonly frozen?: Uint8Array;
  /** Its jobs that today's lack. */
  readonly gone: { readonly ids: readonly string[]; readonly end: Float64Array };
}

/** A job's change is the first of these that applies. */
export const CHANGES = ['new', 'gone', 'now_late', 'now_on_time', 'moved', 'later', 'earlier'] as const;
export type Change = (typeof CHANGES)[number];
