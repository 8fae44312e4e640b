import { DEFAULT_SETTINGS } from '../model/defaults.ts';
import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { formatPoint, type Timeline } from '../model/time.ts';
import { readCells } from './columns/cells.ts';
import { headerScore, matchHeaders } from './columns/headers.ts';
import { hasDates } from './columns/times.ts';
import { openTable } from './formats/open.ts';
import type { Table } from './formats/table.ts';
import { interpretCells } from './interpret.ts';
import { mergeSettings, type SettingsLayer } from './settings.ts';

export interface ReadOptions {
  /** The default `start` of a file with dates. */
  readonly now: Date;
  /** Settings that the file's own replace, weakest first. */
  readonly defaults?: readonly SettingsLayer[];
  /** Settings that replace the file's own. */
  readonly overrides?: SettingsLayer;
  /** @internal Settings that replace even those. */
  readonly strongest?: SettingsLayer;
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

const EMPTY_JSON_HEADER = ['processing_time', 'due_date'];

/** Bytes to jobs. `reserve` hears of memory before it is used, and may throw. */
export async function readJobFile(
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
  { now, defaults = [], overrides, strongest }: ReadOptions,
  reserve: (bytes: number) => void,
  diagnostics: Diagnostics,
): Promise<void> {
  let settings = await mergeSettings([...defaults, overrides, strongest], diagnostics);
  if (file.errors.length > 0) return;
  file.settings = settings;
  const { columns, sheet } = settings;
  const score = (cells: string[]): number => headerScore(cells, columns);
  let table = await openTable(key, bytes, { headerScore: score, sheet, reserve, diagnostics });
  file.reading = { ...table.reading, headerLine: table.headerLine };
  if (table.settings !== undefined) {
    const own = { origin: "the file's settings", json: table.settings };
    settings = await mergeSettings([...defaults, own, overrides, strongest], diagnostics);
    file.settings = settings;
  }
  const isEmptyJson = table.header.length === 0 && table.reading.format.startsWith('json');
  if (isEmptyJson) table = { ...table, header: EMPTY_JSON_HEADER };

  const headers = matchHeaders(table.header, table.headerLine, isEmptyJson ? {} : settings.columns, diagnostics);
  file.columns = Object.fromEntries(Object.entries(headers).map(([column, { text }]) => [column, text]));
  if (file.errors.length > 0) return;
  const cells = readCells(table, headers, reserve, diagnostics);
  const context = { settings, now, isDated: hasDates(cells, settings), separator: table.reading.separator };
  const jobs = interpretCells(cells, { ...context, titles: file.columns }, diagnostics);
  file.jobs = jobs;
  file.settings = withDefaults(settings, jobs.timeline);
}

/** With these settings the file reads the same on any later day. */
function withDefaults(settings: Settings, timeline: Timeline): Settings {
  if (timeline.zone === undefined) return { start: 0, ...DEFAULT_SETTINGS, ...settings };
  return {
    ...DEFAULT_SETTINGS,
    timeZone: timeline.zone.name,
    ...settings,
    start: formatPoint(timeline.start, timeline),
  };
}
