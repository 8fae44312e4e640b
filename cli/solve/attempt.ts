import { formatSummary, type Summary } from '../../shared/results/summary.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import { explainFault } from '../faults.ts';

/** What became of one file, as plain data that can come from another thread. */
export interface Attempt {
  readonly summary?: Summary;
  /** For --json. Made where the summary is, because its longest totals do not survive the journey. */
  readonly line?: string;
  readonly fault?: string;
}

export function attemptOf({ summary }: SolvedFile, isJson: boolean): Attempt {
  return { summary, line: isJson ? formatSummary(summary, 0) : undefined };
}

/** One file that cannot be read or written must not cost the others their results. */
export function failedAttempt(error: unknown): Attempt {
  return { fault: explainFault(error) };
}
