import { identity } from '../core/support/indices.ts';
import {
  COLUMN_NAMES,
  JOB_COLUMNS,
  type JobField,
  type PlanField,
  TEXT_COLUMNS,
  VALUE_COLUMNS,
} from '../model/columns.ts';
import { type Diagnostic, Diagnostics, InputError, quote } from '../model/diagnostics.ts';
import type { AnyJob, FloorFields } from '../model/job.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { TextColumn } from '../model/text-column.ts';
import type { Cells, ColumnCells } from './columns/cells.ts';
import { interpretCells } from './interpret.ts';
import { isEmpty, isInPieces, misspeltFields, type Usage, usageOf } from './object-fields.ts';
import { hasNewerFields, withoutOwnValues } from './own-fields.ts';
import { withPrevious } from './previous/match.ts';
import type { PreviousRows } from './previous/previous-rows.ts';
import { RowList, warnOfUnestimated } from './rows/row-list.ts';
import { RowStates } from './rows/row-states.ts';
import { type CellOf, showsPercentages } from './rows/work-done.ts';
import { printed, ValueColumn } from './values/value-column.ts';

/** It has `jobs` exactly when it has no errors. A diagnostic's `line` is the job's number, from 1. */
export interface ObjectsRead {
  readonly jobs?: JobList;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  readonly questions: Diagnostic[];
}

export interface ObjectContext {
  readonly settings: Settings;
  readonly now: Date;
  /** The call is `plan`, which reads the state of the floor too. */
  readonly readsFloor: boolean;
  readonly previous?: PreviousRows;
}

type FloorJob = AnyJob & FloorFields<unknown>;

/**
 * A program's jobs to the model, under the same checks and with the same exact decimals as a file's.
 * Unlike a file, the jobs of `schedule` are not refused for values that may be the program's own.
 */
export function readObjects(objects: readonly AnyJob[], context: ObjectContext): ObjectsRead {
  const read = (jobs: readonly AnyJob[], diagnostics: Diagnostics): ObjectsRead => {
    const { errors, warnings, questions } = diagnostics;
    try {
      const list = jobListOf(jobs, context, diagnostics);
      pointOutMisspelt(objects, context.readsFloor, diagnostics);
      if (errors.length === 0) return { jobs: list, errors, warnings, questions };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      diagnostics.error(error.diagnostic);
    }
    return { errors, warnings, questions };
  };

  const whole = read(objects, new Diagnostics());
  if (whole.jobs !== undefined || context.readsFloor) return whole;
  if (whole.errors[0].code === 'not_a_job' || !hasNewerFields(objects)) return whole;
  const diagnostics = new Diagnostics();
  const rest = read(withoutOwnValues(objects, context.settings, read, diagnostics), diagnostics);
  // If the times needed their `processingUnit`, the first errors say what is wrong with it.
  return rest.errors.some(({ code }) => code === 'missing_unit') ? whole : rest;
}

function jobListOf(objects: readonly FloorJob[], context: ObjectContext, diagnostics: Diagnostics): JobList {
  const { settings, now, readsFloor, previous } = context;
  const usage = usageOf(objects, readsFloor);
  const states = statesOf(objects, usage, context, diagnostics);
  const { open, lines } =
    states.isTelling || settings.defaultProcessingTime === 'skip'
      ? openJobs(objects, states, context, diagnostics)
      : { open: objects, lines: linesOf(objects.length) };
  const hasNoPoints = objects.length === 0 && settings.start === undefined;
  const isDated = typeof settings.start === 'string' || usage.hasDates || (hasNoPoints && previous?.isDated === true);
  const known = { decimalMark: '.', ...(!isDated && { start: 0 }), ...settings } as const;
  const cells = columnsOf(open, open === objects ? usage : usageOf(open, readsFloor), lines, diagnostics);
  const minDecimals = previous?.decimals;
  const list = interpretCells(
    { ...cells, ...states.finish() },
    { settings: known, now, isDated, minDecimals },
    diagnostics,
  );
  return previous && diagnostics.errors.length === 0 ? withPrevious(list, previous, settings, diagnostics) : list;
}

function statesOf(
  jobs: readonly FloorJob[],
  { fields }: Usage,
  { settings, readsFloor }: ObjectContext,
  diagnostics: Diagnostics,
): RowStates {
  const isPercent = fields.progress && jobs.some(({ progress }) => showsPercentages(printed(progress).trim()));
  const headers = {
    ...(fields.status && { status: { text: 'status' } }),
    ...(fields.progress && { progress: { text: 'progress', isPercent } }),
    ...(fields.quantityDone && { quantity_done: { text: 'quantityDone' } }),
  };
  const known = { ...settings, decimalMark: '.', ...(!readsFloor && { runningStatuses: [] }) } as Settings;
  return new RowStates({ headers, settings: known, place: 'job' }, diagnostics);
}

function pointOutMisspelt(objects: readonly AnyJob[], readsFloor: boolean, diagnostics: Diagnostics): void {
  for (const [meant, { name, line }] of misspeltFields(objects, readsFloor)) {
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
  jobs: readonly FloorJob[],
  states: RowStates,
  { settings, readsFloor }: ObjectContext,
  diagnostics: Diagnostics,
): { open: readonly FloorJob[]; lines: Uint32Array } {
  const skipsUnestimated = settings.defaultProcessingTime === 'skip';
  const lacksLength = ({ processingTime, timePerPiece, quantity }: FloorJob): boolean =>
    isEmpty(processingTime) && (isEmpty(timePerPiece) || isEmpty(quantity));
  const unestimated = new RowList('job');
  const numbers = new Uint32Array(jobs.length);
  let count = 0;
  for (const [index, job] of jobs.entries()) {
    const cellOf: CellOf = (name) => {
      const { field, planField } = JOB_COLUMNS[COLUMN_NAMES.indexOf(name)];
      const value = job[(field ?? planField) as keyof FloorJob];
      return name === 'status' && typeof value !== 'string' ? '' : printed(value ?? '').trim();
    };
    if (states.leavesOut(cellOf, index + 1)) continue;
    if (skipsUnestimated && lacksLength(job) && (!readsFloor || isEmpty(job.remainingTime))) {
      unestimated.add(index + 1, () => cellOf('id'));
      continue;
    }
    states.keep(count);
    numbers[count++] = index + 1;
  }
  warnOfUnestimated(unestimated, 'processingTime', diagnostics);
  const lines = numbers.subarray(0, count);
  return { open: count === jobs.length ? jobs : Array.from(lines, (line) => jobs[line - 1]), lines };
}

function columnsOf(jobs: readonly FloorJob[], { fields }: Usage, lines: Uint32Array, diagnostics: Diagnostics): Cells {
  const emptyColumn = (field: JobField | PlanField): ValueColumn => {
    const column = new ValueColumn({ text: field }, diagnostics);
    column.lines = lines;
    column.resize(jobs.length);
    return column;
  };
  const [processing, due] = [emptyColumn('processingTime'), emptyColumn('dueDate')];
  if (fields.asap) due.asapRows = [];
  readTimes(jobs, processing, due);
  const columns: ColumnCells = { processing_time: processing, due_date: due };
  const inPieces: readonly FloorJob[] = fields.timePerPiece ? jobs.map((job) => (isInPieces(job) ? job : {})) : [];
  for (const spec of VALUE_COLUMNS) {
    const { name } = spec;
    const field = spec.field ?? spec.planField;
    if (!fields[field] || name in columns) continue;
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
function readTimes(jobs: readonly FloorJob[], processing: ValueColumn, due: ValueColumn): void {
  for (let row = 0; row < jobs.length; row++) {
    processing.setValue(row, jobs[row].processingTime);
    due.setValue(row, jobs[row].dueDate ?? (due.asapRows && jobs[row].asap ? 'ASAP' : undefined));
  }
}
