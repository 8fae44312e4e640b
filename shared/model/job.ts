/** A job as a program gives it, with its points in time as `Point`. It may have fields of your own. */
export interface JobWith<Point, Duration = number | string> {
  readonly id?: string | number;
  /** A number, or a duration such as "90 min". */
  readonly processingTime: Duration;
  /** Without one, the job is never late. */
  readonly dueDate?: Point;
  readonly machine?: string;
  /** The cost of being late. @default 1 */
  readonly weight?: number;
  /** The job must be on time. */
  readonly required?: boolean;
  /** The job cannot start before this. */
  readonly releaseDate?: Point;
  /** The job may be late, but should end by this. */
  readonly latestDate?: Point;
}

/** Times are numbers in any one unit. Decimals count as they print: 0.1 + 0.2 is on time for 0.3. */
export interface Job extends JobWith<number, number> {}

/** Points are `Date`s or text such as "2027-03-01T14:30". A day alone is due at its end, and released at its start. */
export interface DatedJob extends JobWith<Date | string> {}

export type AnyJob = JobWith<number | Date | string>;
