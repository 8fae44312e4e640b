import type { FileResult } from '../results/result.ts';
import { type FileOptions, solveSource } from '../solve-file.ts';
import {
  checkControl,
  checkNumbers,
  type FileInput,
  type ReadingOptions,
  readOptionsOf,
  sourceOf,
  warningsOfUnknown,
} from './arguments.ts';
import { TooHeavyError } from './errors.ts';
import { type PreviousResult, sourceOfPrevious } from './previous.ts';

export interface SolveOptions extends FileOptions, ReadingOptions {
  /** Plan against this result of `solveFile` or `plan`. */
  readonly previous?: PreviousResult;
  /**
   * Throw `TooHeavyError`, rather than refuse a file for memory or search for longer than this.
   * @deprecated Pass `searchSeconds`, and look at the result's `cappedBy`.
   */
  readonly light?: { readonly searchSeconds: number };
}

const OPTIONS =
  'settings previous now defaults overrides deadline searchSeconds memoryBytes signal onProgress threads light'.split(
    ' ',
  );

/**
 * All that `moore solve` does, in memory. A bad file is a summary with the status `invalid`, not an exception.
 * With `signal`, `onProgress` or `threads`, a search runs on another thread.
 *
 * @example
 * const text = 'Order,Hours,Due\nA,5,6\nB,4,8\n';
 * const { summary, files } = await solveFile({ key: 'orders.csv', text }, { settings: { lateJobs: 'reject' } });
 * console.log(summary.lateJobs, files[0].name); // 1 schedule.csv
 */
export async function solveFile(file: FileInput, options: SolveOptions = {}): Promise<FileResult> {
  const source = sourceOf(file);
  const reading = readOptionsOf(options);
  const { deadline, memoryBytes, light, searchSeconds = light?.searchSeconds } = options;
  const caps = { deadline, memoryBytes, searchSeconds };
  checkNumbers(caps);
  const notes = warningsOfUnknown(options, OPTIONS);
  const previousSource = sourceOfPrevious(options.previous);
  const { plan: _, ...result } = await solveSource(
    source,
    { ...reading, ...caps, ...checkControl(options), previousSource },
    notes,
  );
  if (light && result.cappedBy) {
    throw new TooHeavyError(
      result.cappedBy === 'memory' ? 'The file needs more memory.' : 'The search needs more time or memory.',
    );
  }
  return result;
}
