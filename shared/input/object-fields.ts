import { columnsOfKind, JOB_FIELDS, type JobField } from '../model/columns.ts';
import { InputError } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';

/** What a program's jobs use between them. */
export interface Usage {
  /** The fields that are to be read. */
  readonly fields: Readonly<Record<JobField, boolean>>;
  readonly hasDates: boolean;
}

export const isEmpty = (value: unknown): boolean => value == null || value === '';

export const isInPieces = (job: AnyJob): boolean => job.timePerPiece != null && isEmpty(job.processingTime);

/**
 * One pass for all fields: in a first call, before the code is compiled, each pass costs as much as the solving.
 * The code names each field, which is far quicker than a loop over the table.
 */
export function usageOf(jobs: readonly AnyJob[]): Usage {
  const used = Object.fromEntries(JOB_FIELDS.map((field) => [field, false])) as Record<JobField, boolean>;
  used.processingTime = used.dueDate = true;
  used.id = jobs.length > 0;
  let hasDates = false;
  for (let index = 0; index < jobs.length; index++) {
    const job = jobs[index];
    if (typeof job !== 'object' || job === null) {
      const message = 'This is not a job. Pass an object with a processingTime.';
      throw new InputError({ code: 'not_a_job', message, line: index + 1 });
    }
    const { dueDate, releaseDate, latestDate } = job;
    if (job.id == null) used.id = false;
    if (typeof (dueDate ?? 0) !== 'number') hasDates = true;
    if (typeof (releaseDate ?? 0) !== 'number' || typeof (latestDate ?? 0) !== 'number') hasDates = true;
    if (releaseDate !== undefined) used.releaseDate = true;
    if (latestDate !== undefined) used.latestDate = true;
    if (job.machine !== undefined) used.machine = true;
    if (job.setupTime !== undefined) used.setupTime = true;
    if (job.weight !== undefined) used.weight = true;
    if (job.required !== undefined) used.required = true;
    if (job.timePerPiece !== undefined && isInPieces(job)) used.timePerPiece = used.quantity = true;
    // A program may have fields of its own by these names, so only text counts.
    if (typeof job.status === 'string') used.status = true;
    if (typeof job.processingUnit === 'string') used.processingUnit = true;
    if (typeof job.dueTime === 'string') used.dueTime = true;
    if (typeof job.releaseTime === 'string') used.releaseTime = true;
  }
  return { fields: used, hasDates };
}

/** Programs often have an `ID`, a `Quantity` or a `Status` of their own, so those kinds are left out. */
const KNOWN = columnsOfKind('duration', 'point', 'machine', 'weight', 'flag', 'unit').flatMap(
  ({ field }) => field ?? [],
);
const KNOWN_BY_LETTERS = new Map(KNOWN.map((field) => [field.toLowerCase(), field]));
/** A program builds all its jobs alike. */
const JOBS_SAMPLED = 10;

/** Fields such as `release_date`, by the field that the job lacks and that each was probably meant to be. */
export function misspeltFields(jobs: readonly AnyJob[]): Map<JobField, { name: string; line: number }> {
  const misspelt = new Map<JobField, { name: string; line: number }>();
  for (const [index, job] of jobs.slice(0, JOBS_SAMPLED).entries()) {
    for (const name of Object.keys(job)) {
      const meant = KNOWN_BY_LETTERS.get(name.toLowerCase().replace(/[ _-]/g, ''));
      if (meant && !(meant in job) && !misspelt.has(meant)) misspelt.set(meant, { name, line: index + 1 });
    }
  }
  return misspelt;
}
