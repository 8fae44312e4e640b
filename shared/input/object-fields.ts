import { InputError } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';

/** What a program's jobs use between them. */
export type Fields = Partial<Record<keyof AnyJob | 'everyId' | 'dates' | 'pieces', boolean>>;

export const isEmpty = (value: unknown): boolean => value == null || value === '';

export const isInPieces = (job: AnyJob): boolean => job.timePerPiece != null && isEmpty(job.processingTime);

/** One pass for all fields: in a first call, before the code is compiled, each pass costs as much as the solving. */
export function fieldsOf(jobs: readonly AnyJob[]): Fields {
  const used: Fields = { everyId: jobs.length > 0 };
  for (let index = 0; index < jobs.length; index++) {
    const job = jobs[index];
    if (typeof job !== 'object' || job === null) {
      const message = 'This is not a job. Pass an object with a processingTime.';
      throw new InputError({ code: 'not_a_job', message, line: index + 1 });
    }
    const { dueDate, releaseDate, latestDate } = job;
    if (job.id == null) used.everyId = false;
    if (typeof (dueDate ?? 0) !== 'number') used.dates = true;
    if (typeof (releaseDate ?? 0) !== 'number' || typeof (latestDate ?? 0) !== 'number') used.dates = true;
    if (releaseDate !== undefined) used.releaseDate = true;
    if (latestDate !== undefined) used.latestDate = true;
    if (job.machine !== undefined) used.machine = true;
    if (job.setupTime !== undefined) used.setupTime = true;
    if (job.weight !== undefined) used.weight = true;
    if (job.required !== undefined) used.required = true;
    if (job.timePerPiece !== undefined && isInPieces(job)) used.pieces = true;
    // A program may have fields of its own by these names, so only text counts.
    if (typeof job.status === 'string') used.status = true;
    if (typeof job.processingUnit === 'string') used.processingUnit = true;
    if (typeof job.dueTime === 'string') used.dueTime = true;
    if (typeof job.releaseTime === 'string') used.releaseTime = true;
  }
  return used;
}

const KNOWN: readonly (keyof AnyJob)[] = [
  'processingTime',
  'timePerPiece',
  'setupTime',
  'processingUnit',
  'dueDate',
  'machine',
  'weight',
  'required',
  'releaseDate',
  'latestDate',
];
const KNOWN_BY_LETTERS = new Map(KNOWN.map((field) => [field.toLowerCase(), field]));
/** A program builds all its jobs alike. */
const JOBS_SAMPLED = 10;

/** Fields such as `release_date`, by the field that the job lacks and that each was probably meant to be. */
export function misspeltFields(jobs: readonly AnyJob[]): Map<keyof AnyJob, { name: string; line: number }> {
  const misspelt = new Map<keyof AnyJob, { name: string; line: number }>();
  for (const [index, job] of jobs.slice(0, JOBS_SAMPLED).entries()) {
    for (const name of Object.keys(job)) {
      const meant = KNOWN_BY_LETTERS.get(name.toLowerCase().replace(/[ _-]/g, ''));
      if (meant && !(meant in job) && !misspelt.has(meant)) misspelt.set(meant, { name, line: index + 1 });
    }
  }
  return misspelt;
}
