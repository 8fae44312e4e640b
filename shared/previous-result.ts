// Which plan of an earlier result is the previous one, and how a new result keeps it.
import { cellTexts, countLineEnds } from './input/formats/bytes.ts';
import { type PreviousFile, type PreviousRows, readPreviousRows, resultRows } from './input/previous/previous-rows.ts';
import { type Diagnostics, InputError } from './model/diagnostics.ts';
import { csvCell } from './model/text.ts';
import { RESULT_FILES } from './results/file-names.ts';
import type { FileResult } from './results/result.ts';
import { hasSchedule, type Summary } from './results/summary.ts';

/** A stored result. */
export interface EarlierResult {
  readonly summary: Pick<Summary, 'status' | 'unit' | 'settings' | 'carriedColumns' | 'previous'> & {
    readonly source: { readonly key: string };
    readonly files: Partial<Summary['files']>;
  };
  /** A file that the summary names. Undefined if it is no longer there. */
  read(path: string): Promise<Uint8Array | undefined> | Uint8Array | undefined;
}

export interface PreviousSource {
  /** The user chose this result, so it counts even without `replan`, and must be readable. */
  readonly isNamed?: boolean;
  /** It answers the very same upload, so its own previous plan is still the previous one. */
  readonly isRepeat?: boolean;
  /** Undefined if there is none. May throw an InputError. */
  find(): EarlierResult | undefined;
}

export interface PreviousPlanRead {
  readonly file: PreviousFile;
  readonly rows: PreviousRows;
}

/** What a row of the previous plan adds to the peak memory of reading, matching and planning. */
const BYTES_A_ROW = 700;

/** A plan that was the last one only by `replan` must not hold up every later upload, so its loss is a warning. */
export async function readPreviousPlan(
  source: PreviousSource,
  reserve: (bytes: number) => void,
  diagnostics: Diagnostics,
): Promise<PreviousPlanRead | undefined> {
  try {
    const file = await previousFileIn(source.find(), source);
    if (file === undefined && source.isNamed) {
      const message =
        'The previous result that was named has no plan of this file, so it was planned afresh. Name the folder that holds its summary.json.';
      diagnostics.warn({ code: 'previous_missing', message });
    }
    if (file === undefined) return undefined;
    reserve(2 * file.bytes.length + BYTES_A_ROW * countLineEnds(file.bytes));
    return { file, rows: readPreviousRows(file) };
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostic.code === 'too_large') throw error;
    const fault = `The previous plan cannot be read. ${error.message}`;
    if (source.isNamed)
      throw new InputError({ code: 'bad_previous', message: `${fault} Name a result as it was written.` });
    const message = `${fault} The jobs were planned afresh, so earlier promises may not hold. The next plan will be made against this one.`;
    diagnostics.warn({ code: 'previous_missing', message });
    return undefined;
  }
}

/** A result without a schedule replaces the last plan, so it takes that along if the file is one that is replanned. */
export async function withLastPlan<Result extends FileResult>(result: Result, source: PreviousSource): Promise<Result> {
  try {
    const earlier = source.find();
    const { settings, previous } = earlier?.summary ?? {};
    const isReplanned = source.isNamed || result.summary.settings?.replan || settings?.replan || previous;
    const file = isReplanned ? await previousFileIn(earlier, source) : undefined;
    return file ? withPreviousFile(result, file) : result;
  } catch (error) {
    if (error instanceof InputError) return result;
    throw error;
  }
}

export function withPreviousFile<Result extends FileResult>(
  result: Result,
  { bytes, ...previous }: PreviousFile,
): Result {
  const { summary, files } = result;
  const name = RESULT_FILES.previous;
  return {
    ...result,
    summary: { ...summary, files: { ...summary.files, previous: name }, previous },
    files: [...files, { name, contentType: 'text/csv; charset=utf-8', chunks: () => [new Uint8Array(bytes)] }],
  };
}

async function previousFileIn(
  earlier: EarlierResult | undefined,
  { isRepeat }: PreviousSource,
): Promise<PreviousFile | undefined> {
  if (earlier === undefined) return undefined;
  const { summary } = earlier;
  const read = async (kind: 'schedule' | 'lateness' | 'previous'): Promise<Uint8Array> => {
    const path = summary.files[kind];
    const bytes = path === undefined ? undefined : await earlier.read(path);
    if (bytes !== undefined) return bytes;
    const fate =
      path === undefined ? 'was left out by the outputs setting' : 'has expired, or been archived or deleted';
    throw new InputError({ code: 'bad_previous', message: `Its ${RESULT_FILES[kind]} ${fate}.` });
  };
  if (isRepeat || !hasSchedule(summary))
    return summary.previous && { ...summary.previous, bytes: await read('previous') };

  const schedule = await read('schedule');
  const listsRejected = summary.settings?.lateJobs === 'reject' && summary.files.lateness !== undefined;
  return {
    bytes: listsRejected ? withRejectedJobs(schedule, await read('lateness')) : schedule,
    key: summary.source.key,
    unit: summary.unit,
    carriedColumns: summary.carriedColumns?.length ?? 0,
  };
}

/** The two files end in the same columns. */
function withRejectedJobs(schedule: Uint8Array, lateness: Uint8Array): Uint8Array {
  const table = resultRows(lateness);
  let lines = '';
  for (table.next(); table.next(); ) {
    const [id, processing, due, end, , , , ...rest] = cellTexts(table).map(csvCell);
    if (end === '') lines += `${['', id, '', '', processing, due, '', 'rejected', ...rest].join(',')}\n`;
  }
  const rejected = new TextEncoder().encode(lines);
  const bytes = new Uint8Array(schedule.length + rejected.length);
  bytes.set(schedule);
  bytes.set(rejected, schedule.length);
  return bytes;
}
