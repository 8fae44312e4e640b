/** A job as a program gives it, with its points in time as `Point`. It may have fields of your own. */
export interface JobWith<Point, Duration = number | string> {
  readonly id?: string | number;
  /** A number, or a duration such as "90 min". Leave it out only for `timePerPiece`, or for `defaultProcessingTime`. */
  readonly processingTime?: Duration;
  /** Without a `processingTime`, the job takes this times its `quantity`. */
  readonly timePerPiece?: Duration;
  /** A number. It is read only for `timePerPiece`, so a field of your own by this name may have any type. */
  readonly quantity?: unknown;
  /** Added to the processing time. */
  readonly setupTime?: Duration;
  /** The unit of this job's numbers for the times above, such as "min". It beats the `unit` option. */
  readonly processingUnit?: string;
  /** Without one, the job is never late. */
  readonly dueDate?: Point;
  /** The time of day, such as "14:30", of a `dueDate` that is a day alone. Only text is read. */
  readonly dueTime?: unknown;
  readonly machine?: string;
  /** The cost of being late. @default 1 */
  readonly weight?: number;
  /** The job must be on time. */
  readonly required?: boolean;
  /** The job cannot start before this. */
  readonly releaseDate?: Point;
  /** As `dueTime`, for `releaseDate`. */
  readonly releaseTime?: unknown;
  /** A job whose status is text for a finished state, such as "done", is left out with a warning. */
  readonly status?: unknown;
  /** The job may be late, but should end by this. */
  readonly latestDate?: Point;
}

/** Times are numbers in any one unit. Decimals count as they print: 0.1 + 0.2 is on time for 0.3. */
export interface Job extends JobWith<number, number> {
  readonly processingTime: number;
}

/** Points are `Date`s or text such as "2027-03-01T14:30". A day alone is due at its end, and released at its start. */
export interface DatedJob extends JobWith<Date | string> {}

/** The state of a job on the floor. Only `plan` reads these fields. */
export interface FloorFields<Point> {
  /** The work that is left. It replaces the processing and set-up times. */
  readonly remainingTime?: number | string;
  /** The share that is done, such as "25%". Numbers are fractions, unless some job has one above 1. */
  readonly progress?: number | string;
  /** How many of `quantity` are done. It shortens the processing time. */
  readonly quantityDone?: number;
  /** The job starts exactly then, late or not. */
  readonly fixedStart?: Point;
  /** The same as a `dueDate` of "ASAP". */
  readonly asap?: boolean;
}

/**
 * A job for `plan`. One whose `status` is a running state, such as "running", goes on first. One whose `dueDate` is
 * "ASAP" ends as early as it can without making another job late.
 */
export interface PlanJob<Point = number> extends Omit<JobWith<Point>, 'dueDate'>, FloorFields<Point> {
  readonly dueDate?: Point | 'ASAP';
}

export type AnyJob = JobWith<number | Date | string>;
