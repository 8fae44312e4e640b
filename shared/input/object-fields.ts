import { columnsOfKind, JOB_FIELDS, type JobField, PLAN_FIELDS, type PlanField } from '../model/columns.ts';
import { InputError } from '../model/diagnostics.ts';
import type { AnyJob, FloorFields } from '../model/job.ts';
import { meansAsap } from './values/empty.ts';

type Field = JobField | PlanField | 'asap';

/** What a program's jobs use between them. */
export interface Usage {
  /** The fields that are to be read. */
  readonly fields: Readonly<Partial<Record<Field, boolean>>>;
  readonly hasDates: boolean;
}

export const isEmpty = (value: unknown): boolean => value == null || value === '';

export const isInPieces = (job: AnyJob): boolean => job.timePerPiece != null && isEmpty(job.processingTime);

/**
 * One pass for all fields: in a first call, before the code is compiled, each pass costs as much as the solving.
 * The code names each field, which is far quicker than a loop over the table.
 */
export function usageOf(jobs: readonly AnyJob[], readsFloor: boolean): Usage {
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
    if (typeof (dueDate ?? 0) !== 'number' && !(readsFloor && isAsap(dueDate))) hasDates = true;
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
  return readsFloor ? withFloorFields(jobs, { fields: used, hasDates }) : { fields: used, hasDates };
}

function isAsap(dueDate: unknown): boolean {
  return typeof dueDate === 'string' && meansAsap(dueDate.trim());
}

function withFloorFields(jobs: readonly (AnyJob & FloorFields<unknown>)[], usage: Usage): Usage {
  const fields = { ...usage.fields, asap: jobs.some(({ asap, dueDate }) => asap || isAsap(dueDate)) };
  for (const field of PLAN_FIELDS) fields[field] = jobs.some((job) => job[field] != null);
  return { fields, hasDates: usage.hasDates || jobs.some(({ fixedStart }) => typeof (fixedStart ?? 0) !== 'number') };
}

/** Programs often have an `ID`, a `Quantity` or a `Status` of their own, so those kinds are left out. */
const KNOWN = columnsOfKind('duration', 'point', 'machine', 'weight', 'flag', 'unit').flatMap(
  ({ field }) => field ?? [],
);
/** A program builds all its jobs alike. */
const JOBS_SAMPLED = 10;

/** Fields such as `release_date`, by the field that the job lacks and that each was probably meant to be. */
export function misspeltFields(
  jobs: readonly AnyJob[],
  readsFloor: boolean,
): Map<Field, { name: string; line: number }> {
  const byLetters = new Map(
    [...KNOWN, ...(readsFloor ? PLAN_FIELDS : [])].map((field) => [field.toLowerCase(), field]),
  );
  const misspelt = new Map<Field, { name: string; line: number }>();
  for (const [index, job] of jobs.slice(0, JOBS_SAMPLED).entries()) {
    for (const name of Object.keys(job)) {
      const meant = byLetters.get(name.toLowerCase().replace(/[ _-]/g, ''));
      if (meant && !(meant in job) && !misspelt.has(meant)) misspelt.set(meant, { name, line: index + 1 });
    }
  }
  return misspelt;
}
