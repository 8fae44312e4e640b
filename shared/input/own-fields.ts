import { JOB_FIELDS, type JobField } from '../model/columns.ts';
import { type Diagnostic, Diagnostics, type KnownDiagnostic, quote } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { Settings } from '../model/settings-schema.ts';
import { isEmpty } from './object-fields.ts';
import { counted } from './remedies.ts';
import { RowList } from './rows/row-list.ts';
import { printed } from './values/value-column.ts';

/**
 * Release 0.1.0 did not read these, so a program may keep anything in them. The unit is first, as the others may need
 * it. The other newer fields cannot fail: any `status` is valid, and pieces count only without a processing time.
 */
const NEWER_FIELDS = ['processingUnit', 'setupTime', 'dueTime', 'releaseTime', 'latestDate'] as const;

type NewerField = (typeof NEWER_FIELDS)[number];
type JobCopy = { [Field in JobField]?: unknown };
type Reason = Pick<Diagnostic, 'message' | 'choices'>;
/** Reads the jobs, and reports what is wrong with them. */
type Reader = (jobs: readonly AnyJob[], diagnostics: Diagnostics) => unknown;

/** Keeps every error, where its parent keeps the first hundred. */
class ErrorLog extends Diagnostics {
  override error(diagnostic: KnownDiagnostic): void {
    this.raised++;
    this.errors.push(diagnostic);
  }
}

export function hasNewerFields(jobs: readonly AnyJob[]): boolean {
  return jobs.some((job) => NEWER_FIELDS.some((field) => job[field] != null));
}

/**
 * Copies of the jobs without the values of newer fields that cannot be read, each with a warning.
 * The fields are put back one at a time, and `read` judges each, so that no rule of reading is written twice.
 */
export function withoutOwnValues(
  jobs: readonly AnyJob[],
  settings: Settings,
  read: Reader,
  diagnostics: Diagnostics,
): readonly AnyJob[] {
  const copies = jobs.map(withoutNewerFields);
  const errorsOfCopies = (): Diagnostic[] => {
    const log = new ErrorLog();
    read(copies as AnyJob[], log);
    return log.errors;
  };

  for (const field of NEWER_FIELDS) {
    if (jobs.every((job) => isEmpty(job[field]))) continue;
    // Why each value is not used.
    const refused = field === 'latestDate' ? datesAmongNumbers(jobs, settings) : new Map<unknown, Reason>();
    const isUnused = (value: unknown): boolean => isEmpty(value) || refused.has(value);
    const putBack = (): void => {
      for (const [row, { [field]: value }] of jobs.entries()) copies[row][field] = isUnused(value) ? undefined : value;
    };

    putBack();
    let errors = errorsOfCopies();
    const ofValues = errors.filter(({ column, line }) => column === field && line !== undefined);
    if (ofValues.length > 0) {
      for (const error of ofValues) refused.set(jobs[(error.line as number) - 1][field], error);
      putBack();
      errors = errorsOfCopies();
    }
    warnOfUnused(field, jobs, (value) => refused.get(value), diagnostics);
    if (errors.length === 0) continue;

    // No single value is at fault, as when some have a unit and the other times have none.
    const [{ message, choices }] = errors;
    const reason = { message: `With these values, the jobs cannot be read. ${message}`, choices };
    warnOfUnused(field, jobs, (value) => (isUnused(value) ? undefined : reason), diagnostics);
    for (const copy of copies) copy[field] = undefined;
  }
  return copies as AnyJob[];
}

/** Field by field, because a job's fields may be getters of its class, which a spread would lose. */
function withoutNewerFields(job: AnyJob): JobCopy {
  const copy: JobCopy = {};
  for (const field of JOB_FIELDS) copy[field] = job[field];
  for (const field of NEWER_FIELDS) copy[field] = undefined;
  return copy;
}

/** One latest date that is no number would turn all points into dates, and the reader would then blame the numbers. */
function datesAmongNumbers(jobs: readonly AnyJob[], { start }: Settings): Map<unknown, Reason> {
  const refused = new Map<unknown, Reason>();
  const isNumber = (point: unknown): boolean => typeof point === 'number';
  const isOther = (point: unknown): boolean => point != null && !isNumber(point);
  const hasDates = isOther(start) || jobs.some((job) => isOther(job.dueDate) || isOther(job.releaseDate));
  const hasNumbers =
    isNumber(start) || jobs.some((job) => [job.dueDate, job.releaseDate, job.latestDate].some(isNumber));
  if (hasDates || !hasNumbers) return refused;
  const reason = { message: 'The other points in time are numbers, so pass a number here too.' };
  for (const { latestDate } of jobs) if (isOther(latestDate) && !isEmpty(latestDate)) refused.set(latestDate, reason);
  return refused;
}

/** One warning for all the jobs whose value has a reason. It gives the first. */
function warnOfUnused(
  field: NewerField,
  jobs: readonly AnyJob[],
  reasonOf: (value: unknown) => Reason | undefined,
  diagnostics: Diagnostics,
): void {
  const rows = new RowList('job');
  let first: Reason | undefined;
  for (const [row, job] of jobs.entries()) {
    const reason = reasonOf(job[field]);
    if (reason !== undefined) rows.add(row + 1, () => printed(job.id ?? ''));
    first ??= reason;
  }
  if (first === undefined) return;
  diagnostics.warn({
    code: 'unused_column',
    message: `The field ${quote(field)} was not used for ${counted(rows.count, 'job', 'jobs')}: ${rows}. ${first.message} If the field is your own, rename it or ignore this warning.`,
    line: rows.firstLine,
    column: field,
    ...(first.choices && { choices: first.choices }),
  });
}
