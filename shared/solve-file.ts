import type { PreviousFile } from './input/previous/previous-rows.ts';
import { type JobFile, type ReadOptions, readJobFile } from './input/read-file.ts';
import { InputError, type KnownDiagnostic } from './model/diagnostics.ts';
import { type JobList, withRequired } from './model/jobs.ts';
import { MIB } from './model/size-limits.ts';
import type { Plan } from './planning/plan.ts';
import { type Caps, isPlain, MOORE_ALONE, planJobs, requestOf } from './planning/plan-jobs.ts';
import type { SearchControl } from './planning/search-control.ts';
import { runWithWorkers } from './planning/threads/run.ts';
import type { PreviousSource } from './previous-result.ts';
import { outcomeOfPlan, outcomeWithoutPlan } from './results/figures.ts';
import { warningsOfPlan, warningsOfWorkbook, warningsWithoutPrevious } from './results/plan-warnings.ts';
import { type FileFacts, type FileResult, resultOf } from './results/result.ts';
import { hasSchedule, type Summary } from './results/summary.ts';

export interface Source {
  /** The file's name or path, which the summary records. */
  readonly key: string;
  readonly bytes: Uint8Array;
  readonly etag?: string;
}

export interface FileOptions extends Partial<ReadOptions>, SearchControl {
  /** Epoch milliseconds at which a search stops with its best schedule, even before `timeLimit`. */
  readonly deadline?: number;
  /** The most seconds to search, even if `timeLimit` is more. */
  readonly searchSeconds?: number;
  /** What solving may use, the file's own bytes included. A file that cannot fit is invalid. */
  readonly memoryBytes?: number;
  /** @internal Rows to treat as required, whatever the file says. */
  readonly requiredRows?: readonly number[];
  /** @internal Where to find the previous plan, if the settings ask for it. */
  readonly previousSource?: PreviousSource;
}

export interface SolvedFile extends FileResult {
  /** For callers that show more than the files do. */
  readonly plan?: Plan;
}

/**
 * Bytes in, results out: the path that the command, the Lambda, the library and the page all take. A bad file is a
 * result, not an exception. A search moves to another thread if there is a signal or a listener to serve meanwhile.
 */
export async function solveSource(
  source: Source,
  options: FileOptions = {},
  notes: KnownDiagnostic[] = [],
): Promise<SolvedFile> {
  const { memoryBytes = Number.POSITIVE_INFINITY, now = new Date(), previousSource } = options;
  let freeBytes = memoryBytes - source.bytes.length;
  // Text is held twice: as it came, and by column.
  const fits = (): boolean => freeBytes >= source.bytes.length;
  const reserve = (bytes: number): void => {
    freeBytes -= bytes;
    if (!fits()) throw tooLarge(memoryBytes);
  };
  let previous: PreviousFile | undefined;
  const findPrevious: ReadOptions['findPrevious'] = async (settings, diagnostics) => {
    if (previousSource === undefined || !(previousSource.isNamed || settings.replan)) {
      const remedy = settings.replan ? 'Give --out or --previous, or the option previous.' : 'Set replan to true.';
      for (const warning of warningsWithoutPrevious(settings, remedy)) diagnostics.warn(warning);
      return undefined;
    }
    const found = await (await previousResults()).readPreviousPlan(previousSource, reserve, diagnostics);
    previous = found?.file;
    return found?.rows;
  };
  const file = await readJobFile(source, { ...options, now, findPrevious }, reserve);
  const facts = factsOf({ key: source.key, size: source.bytes.length, etag: source.etag }, file, notes);
  const jobs = file.jobs && withRequired(file.jobs, options.requiredRows);
  const isForMemory = !fits() && file.errors.some(({ code }) => code === 'too_large');
  const result: SolvedFile = jobs
    ? await solveJobs(jobs, facts, { ...options, memoryBytes: freeBytes / 2 })
    : { ...resultOf(facts, { status: 'invalid' }), ...(isForMemory && { cappedBy: 'memory' }) };
  if (previous) return (await previousResults()).withPreviousFile(result, previous);
  return hasSchedule(result.summary) ? result : keepingLastPlan(result, previousSource);
}

/** Loaded only here, as most files are planned afresh. */
function previousResults(): Promise<typeof import('./previous-result.ts')> {
  return import('./previous-result.ts');
}

async function keepingLastPlan(result: FileResult, source: PreviousSource | undefined): Promise<FileResult> {
  return source ? (await previousResults()).withLastPlan(result, source) : result;
}

/** Here `memoryBytes` is what the searches may use. */
async function solveJobs(jobs: JobList, facts: FileFacts, options: FileOptions): Promise<SolvedFile> {
  const { settings = {} } = facts;
  const { deadline, searchSeconds, memoryBytes } = options;
  const caps: Caps = { deadline, searchSeconds, memoryBytes };
  const request = requestOf(jobs, settings, options.allocate);
  const solvers = isPlain(request) ? undefined : await import('./planning/solvers.ts');
  const planning = planJobs(request, solvers ?? MOORE_ALONE, caps);
  const isWatched = options.signal !== undefined || options.onProgress !== undefined || options.threads !== undefined;
  const { plan, isCapped } =
    solvers && !isWatched ? solvers.runBlocking(planning) : await runWithWorkers(jobs, planning, options);
  const capped = isCapped ? ({ cappedBy: 'search' } as const) : undefined;
  if ('solution' in plan) return { ...resultOf(facts, outcomeWithoutPlan(jobs, plan)), ...capped };
  const warnings = [...warningsOfPlan(plan, settings), ...warningsOfWorkbook(plan, settings), ...facts.warnings];
  // Loaded only here, with its zip library.
  const workbook = settings.workbook ? (await import('./results/xlsx/workbook.ts')).workbookChunks : undefined;
  return { ...resultOf({ ...facts, warnings }, outcomeOfPlan(plan), plan, workbook), ...capped, plan };
}

/** The answer for a file that is not even read. */
export function refuseFile(
  source: Summary['source'],
  diagnostic: KnownDiagnostic,
  previousSource?: PreviousSource,
): Promise<FileResult> {
  return keepingLastPlan(
    resultOf({ warnings: [], errors: [diagnostic], questions: [], source }, { status: 'invalid' }),
    previousSource,
  );
}

function factsOf(source: Summary['source'], file: JobFile, notes: KnownDiagnostic[]): FileFacts {
  const { errors, questions, settings, reading, columns } = file;
  const warnings = [...notes, ...file.warnings];
  return {
    warnings,
    errors,
    questions,
    source,
    settings,
    reading,
    columns,
    carriedColumns: file.jobs?.carried?.headers,
  };
}

function tooLarge(memoryBytes: number): InputError {
  const message = `The file needs more than the ${Math.round(memoryBytes / MIB)} MB of memory at hand. Split it, drop columns, or give the solver more memory.`;
  return new InputError({ code: 'too_large', message });
}
