import { DEFAULT_TIME_LIMIT, type JobFile, type ReadOptions, readJobs } from './input/read-file.ts';
import { type Diagnostic, InputError } from './model/diagnostics.ts';
import type { JobList } from './model/jobs.ts';
import { budgetsUntil, SEARCH_MEMORY_BYTES } from './planning/budget.ts';
import { type Plan, planJobs, type Unplanned } from './planning/plan.ts';
import { frontierCsv, latenessCsv, scheduleCsv } from './results/csv/csv-files.ts';
import { type Outcome, outcomeOfPlan, outcomeWithoutPlan } from './results/figures.ts';
import { renderReport } from './results/html/page.ts';
import type { Summary } from './results/summary.ts';
import { VERSION } from './version.ts';

export type { SettingsLayer } from './input/settings.ts';

export interface Source {
  /** The file's name or path, which the summary records. */
  readonly key: string;
  readonly bytes: Uint8Array;
  readonly etag?: string;
}

export interface SolveOptions extends Partial<ReadOptions> {
  /** Epoch milliseconds at which a search stops with its best schedule, even before `timeLimit`. */
  readonly deadline?: number;
  /** What the process may use. A file that cannot fit is invalid. */
  readonly memoryBytes?: number;
  /** Throw `TooHeavyError`, rather than refuse a file for memory or search for longer than this. */
  readonly light?: { readonly searchSeconds: number };
}

export interface ResultFile {
  readonly name: string;
  readonly contentType: string;
  /** Writes the file anew. Each chunk is a fresh buffer, unless `allocate` supplies ones of at least `size` bytes. */
  chunks(allocate?: (size: number) => Uint8Array): Iterable<Uint8Array>;
}

export interface FileResult {
  readonly summary: Summary;
  /** Everything but summary.json, whose text `formatSummary` gives. */
  readonly files: ResultFile[];
}

/** The file needs more memory or time than the light lane has. */
export class TooHeavyError extends Error {}

const MEGABYTE = 2 ** 20;
/** Node itself, the AWS SDK and the buffers of an upload. */
const BASE_BYTES = 160 * MEGABYTE;
const LEAST_SEARCH_BYTES = 16 * MEGABYTE;

/** Bytes in, results out: what the command and the Lambda both do. A bad file is a result, not an exception. */
export async function solveFile(source: Source, options: SolveOptions = {}): Promise<FileResult> {
  const { memoryBytes = Number.POSITIVE_INFINITY, now = new Date() } = options;
  let freeBytes = memoryBytes - BASE_BYTES - source.bytes.length;
  // Text is held twice: as it came, and by column.
  const file = await readJobs(source, { ...options, now }, (bytes) => {
    freeBytes -= bytes;
    if (freeBytes >= source.bytes.length) return;
    if (options.light) throw new TooHeavyError('The file needs more memory than the light lane has.');
    const message = `The file needs more than the ${Math.round(memoryBytes / MEGABYTE)} MB of memory at hand. Split it, drop columns, or give the solver more memory.`;
    throw new InputError({ code: 'too_large', message });
  });
  const origin = { key: source.key, size: source.bytes.length, etag: source.etag };
  if (file.jobs === undefined) return resultOf(origin, file, { status: 'invalid' });

  const plan = planInTime(file.jobs, file, options, freeBytes);
  return 'solution' in plan
    ? resultOf(origin, file, outcomeWithoutPlan(file.jobs, plan))
    : resultOf(origin, file, outcomeOfPlan(plan), plan);
}

/** The answer for a file that is not even read. */
export function refuseFile(source: Summary['source'], diagnostic: Diagnostic): FileResult {
  return resultOf(source, { errors: [diagnostic], warnings: [] }, { status: 'invalid' });
}

function planInTime(jobs: JobList, { settings }: JobFile, options: SolveOptions, freeBytes: number): Plan | Unplanned {
  const { deadline = Number.POSITIVE_INFINITY, light } = options;
  const wanted = Date.now() + 1000 * (settings?.timeLimit ?? DEFAULT_TIME_LIMIT);
  const stopAt = Math.min(wanted, deadline, light ? Date.now() + 1000 * light.searchSeconds : wanted);
  const searchBytes = Math.max(LEAST_SEARCH_BYTES, Math.min(SEARCH_MEMORY_BYTES, freeBytes / 2));
  const plan = planJobs(jobs, settings?.lateJobs === 'reject', budgetsUntil(stopAt, searchBytes));
  const isSettled =
    'solution' in plan
      ? plan.solution.status === 'infeasible'
      : plan.machines.every(({ schedule }) => schedule.status === 'optimal' && schedule.finishIsMinimal);
  if (light && !isSettled && (stopAt < wanted || Date.now() < stopAt)) {
    throw new TooHeavyError('The search needs more time or memory than the light lane has.');
  }
  return plan;
}

function resultOf(source: Summary['source'], file: JobFile, outcome: Outcome, plan?: Plan): FileResult {
  const hasFrontier = plan?.machines.every(({ frontier }) => frontier !== undefined);
  const tables = plan && {
    schedule: scheduleCsv,
    lateness: latenessCsv,
    ...(hasFrontier && { frontier: frontierCsv }),
  };
  const { machines, ...figures } = outcome;
  const summary: Summary = {
    schemaVersion: 1,
    ...figures,
    files: {
      ...Object.fromEntries(Object.keys(tables ?? {}).map((name) => [name, `${name}.csv`])),
      report: 'report.html',
    },
    warnings: file.warnings,
    errors: outcome.errors ?? file.errors,
    source,
    settings: file.settings,
    reading: file.reading,
    columns: file.columns,
    carriedColumns: file.jobs?.carried?.headers,
    version: VERSION,
    machines,
  };
  const files: ResultFile[] = Object.entries(tables ?? {}).map(([name, write]) => ({
    name: `${name}.csv`,
    contentType: 'text/csv; charset=utf-8',
    chunks: (allocate = Buffer.allocUnsafeSlow) => write(plan as Plan, allocate),
  }));
  const report = (): Uint8Array[] => [Buffer.from(renderReport(summary, plan))];
  return {
    summary,
    files: [...files, { name: 'report.html', contentType: 'text/html; charset=utf-8', chunks: report }],
  };
}
