import { type ColumnAllocator, newColumn } from '../model/allocator.ts';
import { DEFAULT_SETTINGS } from '../model/defaults.ts';
import { type Diagnostic, Diagnostics, InputError } from '../model/diagnostics.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { KIB } from '../model/size-limits.ts';
import { formatPoint, type Timeline } from '../model/time.ts';
import { readCells } from './columns/cells.ts';
import { hasDates } from './columns/dated-times.ts';
import { openTable } from './formats/open.ts';
import type { Table } from './formats/table.ts';
import { matchHeaders } from './headers/match.ts';
import { headerScore } from './headers/score.ts';
import { interpretCells } from './interpret.ts';
import { type FilePreview, previewTable } from './preview.ts';
import type { PreviousRows } from './previous/previous-rows.ts';
import { mergeSettings, type SettingsLayer } from './settings.ts';

export type { FilePreview };

export interface ReadOptions {
  /** The default `start` of a file with dates. */
  readonly now: Date;
  /** Settings that the file's own replace, weakest first. */
  readonly defaults?: readonly SettingsLayer[];
  /** Settings that replace the file's own. */
  readonly overrides?: SettingsLayer;
  /** @internal Settings that replace even those. */
  readonly strongest?: SettingsLayer;
  /** @internal Supplies the columns of the job list and the plan. */
  readonly allocate?: ColumnAllocator;
  /** @internal Asked once the settings are known. */
  readonly findPrevious?: (settings: Settings, diagnostics: Diagnostics) => Promise<PreviousRows | undefined>;
}

/** All that was learnt of a file. It has `jobs` exactly when it has no errors. */
export interface JobFile {
  jobs?: JobList;
  settings?: Settings;
  reading?: Table['reading'] & { readonly headerLine: number };
  /** The header that was read as each column. */
  columns?: Record<string, string>;
  readonly errors: Diagnostic[];
  readonly warnings: Diagnostic[];
  readonly questions: Diagnostic[];
}

const EMPTY_JSON_HEADER = ['processing_time', 'due_date'];
/** The peak memory of a machine's plan and results, without its jobs. */
const BYTES_A_MACHINE = 9 * KIB;
/** How JavaScript engines say that an array cannot be had. */
const FAILED_ALLOCATION = /allocation failed|invalid (?:typed )?array (?:buffer )?length|out of memory/i;

/** Bytes to jobs. `reserve` hears of memory before it is used, and may throw. */
export async function readJobFile(
  source: { readonly key: string; readonly bytes: Uint8Array },
  options: ReadOptions,
  reserve: (bytes: number) => void = () => {},
): Promise<JobFile> {
  const diagnostics = new Diagnostics();
  const { errors, warnings, questions } = diagnostics;
  const file: JobFile = { errors, warnings, questions };
  try {
    await readInto(file, source, options, reserve, diagnostics);
  } catch (error) {
    if (error instanceof InputError) diagnostics.error(error.diagnostic);
    else if (error instanceof RangeError && FAILED_ALLOCATION.test(error.message)) {
      const message =
        'The file needs more memory than there is. Split it, drop columns, or give the solver more memory.';
      diagnostics.error({ code: 'too_large', message });
    } else throw error;
  }
  return file.errors.length > 0 ? { ...file, jobs: undefined } : file;
}

/** @internal The header, the first rows and the sheets, as far as the file can be opened. Errors and wrong settings are passed over. */
export async function previewFile(
  source: { readonly key: string; readonly bytes: Uint8Array },
  { defaults = [], overrides, strongest }: Partial<ReadOptions> = {},
  rowCount = 10,
): Promise<FilePreview> {
  return previewTable(source, await mergeSettings([...defaults, overrides, strongest], new Diagnostics()), rowCount);
}

async function readInto(
  file: JobFile,
  { key, bytes }: { readonly key: string; readonly bytes: Uint8Array },
  { now, defaults = [], overrides, strongest, allocate = newColumn, findPrevious }: ReadOptions,
  reserve: (bytes: number) => void,
  diagnostics: Diagnostics,
): Promise<void> {
  let settings = await mergeSettings([...defaults, overrides, strongest], diagnostics);
  if (file.errors.length > 0) return;
  file.settings = settings;
  const { columns, sheet, encoding } = settings;
  const score = (cells: string[]): number => headerScore(cells, columns);
  let table = await openTable(key, bytes, { headerScore: score, sheet, encoding, reserve, diagnostics });
  file.reading = { ...table.reading, headerLine: table.headerLine };
  if (table.settings !== undefined) {
    const own = { origin: "the file's settings", json: table.settings };
    settings = await mergeSettings([...defaults, own, overrides, strongest], diagnostics);
    file.settings = settings;
  }
  const isEmptyJson = table.header.length === 0 && table.reading.format.startsWith('json');
  if (isEmptyJson) table = { ...table, header: EMPTY_JSON_HEADER };

  const layout = matchHeaders(table, isEmptyJson ? {} : settings, diagnostics);
  file.columns = Object.fromEntries(Object.entries(layout.headers).map(([column, { text }]) => [column, text]));
  if (file.errors.length > 0) return;
  const cells = readCells(table, layout, settings, { reserve, allocate }, diagnostics);
  const previous = await findPrevious?.(settings, diagnostics);
  const isDated = hasDates(cells, settings, previous?.isDated);
  const context = { settings, now, isDated, separator: table.reading.separator, minDecimals: previous?.decimals };
  const jobs = interpretCells(cells, { ...context, hasSteps: layout.hasSteps }, diagnostics);
  reserve((jobs.machines.length - 1) * BYTES_A_MACHINE);
  file.settings = withDefaults(settings, jobs.timeline);
  const isReplanned = previous !== undefined && file.errors.length === 0;
  file.jobs = isReplanned
    ? (await import('./previous/match.ts')).withPrevious(jobs, previous, settings, diagnostics)
    : jobs;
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
