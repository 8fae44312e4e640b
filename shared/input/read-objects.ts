import { identity } from '../core/support/indices.ts';
import { type JobField, TEXT_COLUMNS, VALUE_COLUMNS } from '../model/columns.ts';
import { type Diagnostic, Diagnostics, InputError, quote } from '../model/diagnostics.ts';
import type { AnyJob } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { TextColumn } from '../model/text-column.ts';
import type { Cells, ColumnCells } from './columns/cells.ts';
import { interpretCells } from './interpret.ts';
import { isEmpty, isInPieces, misspeltFields, type Usage, usageOf } from './object-fields.ts';
import { hasNewerFields, withoutOwnValues } from './own-fields.ts';
import { RowList, warnOfUnestimated } from './rows/row-list.ts';
import { finishedTest, warnOfFinished } from './rows/statuses.ts';
import { printed, ValueColumn } from './values/value-column.ts';

/** It has `jobs` exactly when it has no errors. A diagnostic's `line` is the job's number, from 1. */
export interface ObjectsRead {
  readonly jobs?: JobList;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
}

/**
 * A program's jobs to the model, under the same checks and with the same exact decimals as a file's.
 * Unlike a file, they are not refused for values that may be the program's own.
 */
export function readObjects(objects: readonly AnyJob[], settings: Settings, now: Date): ObjectsRead {
  const read = (jobs: readonly AnyJob[], diagnostics: Diagnostics): ObjectsRead => {
    const { errors, warnings } = diagnostics;
    try {
      const list = jobListOf(jobs, settings, now, diagnostics);
      pointOutMisspelt(objects, diagnostics);
      if (errors.length === 0) return { jobs: list, errors, warnings };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.error(error.diagnostic);
    }
    return { errors, warnings };
  };

  const whole = read(objects, new Diagnostics());
  if (whole.jobs !== undefined || whole.errors[0].code === 'not_a_job' || !hasNewerFields(objects)) return whole;
  const diagnostics = new Diagnostics();
  const rest = read(withoutOwnValues(objects, settings, read, diagnostics), diagnostics);
  // If the times needed their `processingUnit`, the first errors say what is wrong with it.
  return rest.errors.some(({ code }) => code === 'missing_unit') ? whole : rest;
}

function jobListOf(objects: readonly AnyJob[], settings: Settings, now: Date, diagnostics: Diagnostics): JobList {
  const usage = usageOf(objects);
  const { open, lines } =
    usage.fields.status || settings.defaultProcessingTime === 'skip'
      ? openJobs(objects, settings, diagnostics)
      : { open: objects, lines: linesOf(objects.length) };
  const isDated = typeof settings.start === 'string' || usage.hasDates;
  const known = { decimalMark: '.', ...(!isDated && { start: 0 }), ...settings } as const;
  const cells = columnsOf(open, open === objects ? usage : usageOf(open), lines, diagnostics);
  return interpretCells(cells, { settings: known, now, isDated }, diagnostics);
}

function pointOutMisspelt(objects: readonly AnyJob[], diagnostics: Diagnostics): void {
  for (const [meant, { name, line }] of misspeltFields(objects)) {
    const message = `The field ${quote(name)} was not read. If it is meant as ${meant}, spell it so.`;
    diagnostics.warn({ code: 'unused_column', message, line, column: name });
    if (meant !== 'processingTime') continue;
    // A failed call shows no warnings.
    for (const error of diagnostics.errors)
      if (error.code === 'missing_time') error.message = `${message} ${error.message}`;
  }
}

function linesOf(count: number): Uint32Array {
  return identity(count + 1).subarray(1);
}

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
      finished.add(index + 1, () => printed(job.id ?? ''));
      states.add(job.status);
    } else if (
      skipsUnestimated &&
      isEmpty(job.processingTime) &&
      (isEmpty(job.timePerPiece) || isEmpty(job.quantity))
    ) {
      unestimated.add(index + 1, () => printed(job.id ?? ''));
    } else numbers[count++] = index + 1;
  }
  warnOfFinished(finished, states, 'status', diagnostics);
  warnOfUnestimated(unestimated, 'processingTime', diagnostics);
  const lines = numbers.subarray(0, count);
  return { open: count === jobs.length ? jobs : Array.from(lines, (line) => jobs[line - 1]), lines };
}

function columnsOf(jobs: readonly AnyJob[], { fields }: Usage, lines: Uint32Array, diagnostics: Diagnostics): Cells {
  const emptyColumn = (field: JobField): ValueColumn => {
    const column = new ValueColumn({ text: field }, diagnostics);
    column.lines = lines;
    column.resize(jobs.length);
    return column;
  };
  const [processing, due] = [emptyColumn('processingTime'), emptyColumn('dueDate')];
  readTimes(jobs, processing, due);
  const columns: ColumnCells = { processing_time: processing, due_date: due };
  const inPieces: readonly AnyJob[] = fields.timePerPiece ? jobs.map((job) => (isInPieces(job) ? job : {})) : [];
  for (const { name, field } of VALUE_COLUMNS) {
    if (field === undefined || !fields[field] || name in columns) continue;
    const from = field === 'timePerPiece' || field === 'quantity' ? inPieces : jobs;
    const column = emptyColumn(field);
    for (let row = 0; row < jobs.length; row++) column.setValue(row, from[row][field]);
    columns[name] = column;
  }
  for (const { name, field, kind } of TEXT_COLUMNS) {
    if (field === undefined || !fields[field]) continue;
    const takesAnyType = kind === 'id' || kind === 'machine';
    const texts = jobs.map(({ [field]: value }) =>
      takesAnyType || typeof value === 'string' ? printed(value ?? '') : '',
    );
    columns[name] = { title: field, texts: TextColumn.of(texts) };
  }
  return { count: jobs.length, lines, ...columns, due_date: due };
}

/** Every job has these two, and a field that is named in the code is read far sooner. */
function readTimes(jobs: readonly AnyJob[], processing: ValueColumn, due: ValueColumn): void {
  for (let row = 0; row < jobs.length; row++) {
    processing.setValue(row, jobs[row].processingTime);
    due.setValue(row, jobs[row].dueDate);
  }
}
