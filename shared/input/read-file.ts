import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { formatPoint, type Timeline } from '../model/time.ts';
import { readMachines, readRequired, readWeights, warnOfRepeatedIds } from './columns/attributes.ts';
import { type Cells, readCells } from './columns/cells.ts';
import { type Headers, headerScore, matchHeaders } from './columns/headers.ts';
import { hasDates, readDatedTimes, readNumericTimes } from './columns/times.ts';
import { openTable } from './formats/open.ts';
import type { Table } from './formats/table.ts';
import { mergeSettings, type SettingsLayer } from './settings.ts';
import type { DecimalMark } from './values/decimal.ts';
import { decimalMarks } from './values/decimal-mark.ts';
import type { ValueColumn } from './values/value-column.ts';

export interface ReadOptions {
  /** The default `start` of a file with dates. */
  readonly now: Date;
  /** Settings that the file's own replace, weakest first. */
  readonly defaults?: readonly SettingsLayer[];
  /** Settings that replace the file's own. */
  readonly overrides?: SettingsLayer;
}

/** All that was learnt of a file. It has `jobs` exactly when it has no errors. */
export interface JobFile {
  jobs?: JobList;
  settings?: Settings;
  reading?: Table['reading'] & { readonly headerLine: number };
  columns?: Record<string, string>;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
}

export const DEFAULT_TIME_LIMIT = 30;
const EMPTY_JSON_HEADER = ['processing_time', 'due_date'];

/** Bytes to jobs. `reserve` hears of memory before it is used, and may throw. */
export async function readJobs(
  source: { readonly key: string; readonly bytes: Uint8Array },
  options: ReadOptions,
  reserve: (bytes: number) => void = () => {},
): Promise<JobFile> {
  const diagnostics = new Diagnostics();
  const file: JobFile = { errors: diagnostics.errors, warnings: diagnostics.warnings };
  try {
    await readInto(file, source, options, reserve, diagnostics);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    diagnostics.error(error.diagnostic);
  }
  return file.errors.length > 0 ? { ...file, jobs: undefined } : file;
}

async function readInto(
  file: JobFile,
  { key, bytes }: { readonly key: string; readonly bytes: Uint8Array },
  { now, defaults = [], overrides }: ReadOptions,
  reserve: (bytes: number) => void,
  diagnostics: Diagnostics,
): Promise<void> {
  let settings = await mergeSettings([...defaults, overrides], diagnostics);
  if (file.errors.length > 0) return;
  file.settings = settings;
  const { columns, sheet } = settings;
  const score = (cells: string[]): number => headerScore(cells, columns);
  let table = await openTable(key, bytes, { headerScore: score, sheet, reserve, diagnostics });
  file.reading = { ...table.reading, headerLine: table.headerLine };
  if (table.settings !== undefined) {
    const own = { origin: "the file's settings", json: table.settings };
    settings = await mergeSettings([...defaults, own, overrides], diagnostics);
    file.settings = settings;
  }
  const isEmptyJson = table.header.length === 0 && table.reading.format.startsWith('json');
  if (isEmptyJson) table = { ...table, header: EMPTY_JSON_HEADER };

  const headers = matchHeaders(table.header, table.headerLine, isEmptyJson ? {} : settings.columns, diagnostics);
  file.columns = Object.fromEntries(Object.entries(headers).map(([column, { text }]) => [column, text]));
  if (file.errors.length > 0) return;
  const cells = readCells(table, headers, reserve, diagnostics);
  const jobs = interpretCells(cells, headers, settings, now, table.reading.separator, diagnostics);
  file.jobs = jobs;
  file.settings = withDefaults(settings, jobs.timeline);
}

/** Settles what the cells mean. The jobs hold only if `diagnostics` gains no error. */
export function interpretCells(
  cells: Cells,
  headers: Headers,
  settings: Settings,
  now: Date,
  separator: string | undefined,
  diagnostics: Diagnostics,
): JobList {
  const { count, lines, ids, processing, due, release, weight, carried } = cells;
  const isDated = hasDates(cells, settings);
  const numeric = [processing, weight, ...(isDated ? [] : [due, release])].filter((column) => column !== undefined);
  const marks = decimalMarks(numeric, settings.decimalMark, separator);
  const markOf = (column: ValueColumn): DecimalMark => marks.get(column) ?? '.';

  const weightScale = weight ? readWeights(weight, markOf(weight)) : 1;
  const required = cells.required && readRequired(cells.required);
  const machines = cells.machines && readMachines(cells.machines, lines, headers.machine?.text ?? '', diagnostics);
  const timeline = (isDated ? readDatedTimes : readNumericTimes)(cells, { settings, now, markOf, diagnostics });
  if (ids) warnOfRepeatedIds(ids, lines, headers.id?.text ?? '', diagnostics);
  if (due.emptyCount > 0) {
    const message = `${due.emptyCount === 1 ? '1 job has' : `${due.emptyCount} jobs have`} no due date, and so can never be late. Fill it in if there is one.`;
    due.warnOnce(due.emptyRows[0], 'no_due_date', message);
  }
  return {
    count,
    timeline,
    ids,
    lines,
    processing: processing.values,
    due: due.emptyCount > 0 ? due.values.map((at) => (Number.isNaN(at) ? Number.POSITIVE_INFINITY : at)) : due.values,
    release: release?.values.map((at) => (Number.isNaN(at) ? timeline.start : Math.max(at, timeline.start))),
    weight: weight?.values,
    weightScale,
    required,
    machines,
    carried,
  };
}

/** With these settings the file reads the same on any later day. */
function withDefaults(settings: Settings, timeline: Timeline): Settings {
  const common = { lateJobs: 'append', timeLimit: DEFAULT_TIME_LIMIT } as const;
  if (timeline.zone === undefined) return { start: 0, ...common, ...settings };
  return { ...common, timeZone: timeline.zone.name, ...settings, start: formatPoint(timeline.start, timeline) };
}
