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

export type AnyJob = JobWith<number | Date | string>;
