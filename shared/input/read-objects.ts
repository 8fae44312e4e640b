import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { TextColumn } from '../model/text-column.ts';
import type { Cells, TextCells } from './columns/cells.ts';
import { interpretCells } from './interpret.ts';
import { RowList, warnOfUnestimated } from './rows/row-list.ts';
import { finishedTest, warnOfFinished } from './rows/statuses.ts';
import { ValueColumn } from './values/value-column.ts';

/** It has `jobs` exactly when it has no errors. A diagnostic's `line` is the job's number, from 1. */
export interface ObjectsRead {
  readonly jobs?: JobList;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
}

const POINT_FIELDS = ['dueDate', 'releaseDate', 'latestDate'] as const;
const TITLES = { id: 'id', machine: 'machine' };

/** A program's jobs to the model, under the same checks and with the same exact decimals as a file's. */
export function readObjects(objects: readonly AnyJob[], settings: Settings, now: Date): ObjectsRead {
  const diagnostics = new Diagnostics();
  const { errors, warnings } = diagnostics;
  try {
    const stray = objects.findIndex((job) => typeof job !== 'object' || job === null);
    if (stray >= 0) {
      const message = 'This is not a job. Pass an object with a processingTime.';
      throw new InputError({ code: 'not_a_job', message, line: stray + 1 });
    }
    const { open, lines } = openJobs(objects, settings, diagnostics);
    const isDated = typeof settings.start === 'string' || objects.some(hasDate);
    const known = { decimalMark: '.', ...(!isDated && { start: 0 }), ...settings } as const;
    const jobs = interpretCells(
      columnsOf(open, lines, diagnostics),
      { settings: known, now, isDated, titles: TITLES },
      diagnostics,
    );
    if (errors.length === 0) return { jobs, errors, warnings };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.error(error.diagnostic);
  }
  return { errors, warnings };
}

function hasDate(job: AnyJob): boolean {
  return POINT_FIELDS.some((field) => job[field] != null && typeof job[field] !== 'number');
}

const isEmpty = (value: unknown): boolean => value == null || value === '';

/** Without the finished jobs, and those that `defaultProcessingTime` skips. */
function openJobs(
  jobs: readonly AnyJob[],
  settings: Settings,
  diagnostics: Diagnostics,
): { open: readonly AnyJob[]; lines: Uint32Array } {
  const isFinished = finishedTest(settings, { text: 'status' });
  const skipsUnestimated = settings.defaultProcessingTime === 'skip';
  const [finished, unestimated] = [new RowList('job'), new RowList('job')];
  const states = new Set<string>();
  const numbers = new Uint32Array(jobs.length);
  let count = 0;
  for (let index = 0; index < jobs.length; index++) {
    const job = jobs[index];
    if (typeof job.status === 'string' && isFinished(job.status)) {
      finished.add(index + 1, () => String(job.id ?? ''));
      states.add(job.status);
    } else if (
      skipsUnestimated &&
      isEmpty(job.processingTime) &&
      (isEmpty(job.timePerPiece) || isEmpty(job.quantity))
    ) {
      unestimated.add(index + 1, () => String(job.id ?? ''));
    } else numbers[count++] = index + 1;
  }
  warnOfFinished(finished, states, 'status', diagnostics);
  warnOfUnestimated(unestimated, 'processingTime', diagnostics);
  const lines = numbers.subarray(0, count);
  return { open: count === jobs.length ? jobs : Array.from(lines, (line) => jobs[line - 1]), lines };
}

function columnsOf(jobs: readonly AnyJob[], lines: Uint32Array, diagnostics: Diagnostics): Cells {
  const has = (field: keyof AnyJob): boolean => jobs.some((job) => job[field] !== undefined);
  const values = (field: keyof AnyJob, isRead?: (job: AnyJob) => boolean): ValueColumn => {
    const column = new ValueColumn({ text: field }, diagnostics);
    column.lines = lines;
    column.resize(jobs.length);
    for (let row = 0; row < jobs.length; row++)
      column.setValue(row, isRead?.(jobs[row]) === false ? undefined : jobs[row][field]);
    return column;
  };
  const optional = (field: keyof AnyJob): ValueColumn | undefined => (has(field) ? values(field) : undefined);
  // A program may have fields of its own by these names, so only text counts.
  const texts = (field: keyof AnyJob): TextCells | undefined =>
    jobs.some((job) => typeof job[field] === 'string')
      ? { title: field, texts: textsOf(jobs, (job) => (typeof job[field] === 'string' ? job[field] : '')) }
      : undefined;
  const isInPieces = (job: AnyJob): boolean => job.timePerPiece != null && isEmpty(job.processingTime);
  const hasPieces = jobs.some(isInPieces);
  return {
    count: jobs.length,
    lines,
    ids: jobs.length > 0 && jobs.every(({ id }) => id != null) ? textsOf(jobs, ({ id }) => id) : undefined,
    machines: has('machine') ? textsOf(jobs, ({ machine }) => machine) : undefined,
    processing: values('processingTime'),
    perPiece: hasPieces ? values('timePerPiece', isInPieces) : undefined,
    quantity: hasPieces ? values('quantity', isInPieces) : undefined,
    setup: optional('setupTime'),
    unit: texts('processingUnit'),
    due: values('dueDate'),
    dueTime: texts('dueTime'),
    release: optional('releaseDate'),
    releaseTime: texts('releaseTime'),
    latest: optional('latestDate'),
    weight: optional('weight'),
    required: optional('required'),
  };
}

function textsOf(jobs: readonly AnyJob[], fieldOf: (job: AnyJob) => unknown): TextColumn {
  const texts = new TextColumn(jobs.length);
  for (const job of jobs) texts.add(String(fieldOf(job) ?? ''));
  return texts;
}
