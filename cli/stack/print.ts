import { NIGHTLY } from '../../functions/deployment.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { isUnknownKey } from '../../functions/store/status.ts';
import { printable } from '../../shared/model/text.ts';
import { hasSchedule } from '../../shared/results/summary.ts';
import { EXIT } from '../exit.ts';
import { printResults, printTable } from '../table.ts';

export function printLine(text: string, stream: NodeJS.WriteStream = process.stdout): void {
  stream.write(`${printable(text)}\n`);
}

/** The escapes that `printable` writes are JSON's too, so the line still parses to the same value. */
export function printJson(value: object): void {
  printLine(JSON.stringify(value));
}

/** Prints the results that are current, then the files that have none, and returns the exit status. */
export function printStatuses(statuses: readonly FileStatus[], json: boolean | undefined): number {
  if (json) statuses.forEach(printStatusJson);
  else printStatusTables(statuses);
  return statuses.reduce((worst, status) => Math.max(worst, exitStatusOf(status)), 0);
}

function printStatusJson({ key, state, uploadedAt, problem, summaryText }: FileStatus): void {
  const head = JSON.stringify({ key, state, uploadedAt, problem });
  // The stored text keeps digits that parsing would round. A JSON string holds no raw line break.
  const summary = state === 'current' && summaryText?.replace(/\s*\n\s*/g, '');
  printLine(summary ? `${head.slice(0, -1)},"summary":${summary}}` : head);
}

function printStatusTables(statuses: readonly FileStatus[]): void {
  const summaries = statuses.flatMap(({ state, summary }) => (state === 'current' && summary ? [summary] : []));
  const unanswered = statuses.filter(({ state }) => state !== 'current');
  if (statuses.length === 0) printLine('No job files yet. Upload some with moore submit.');
  if (summaries.length > 0) printResults(summaries);
  if (summaries.length > 0 && unanswered.length > 0) printLine('');
  if (unanswered.length > 0) {
    printTable(
      ['File', 'State', 'What next'],
      unanswered.map((status) => [status.key, isUnknownKey(status) ? 'not found' : status.state, adviceFor(status)]),
    );
  }
}

function adviceFor(status: FileStatus): string {
  const { key, state, problem } = status;
  if (problem !== undefined) return problem;
  if (state === 'dead-lettered') return 'The system failed on it repeatedly. Retry with moore redrive.';
  if (isUnknownKey(status)) return 'The jobs bucket has no such job file or folder. Check the key.';
  if (state === 'deleted') return 'Its last result is still in the results bucket. Submit it again for a new one.';
  if (key.startsWith(NIGHTLY.folder)) return 'Waits for the nightly run; moore nightly starts it now.';
  if (state === 'stale') return 'Changed since its result. If only its settings did, submit it again.';
  return 'Not solved yet.';
}

function exitStatusOf({ state, summary }: FileStatus): number {
  if (state === 'dead-lettered' || state === 'unreadable') return EXIT.fault;
  return state === 'current' && summary && hasSchedule(summary) ? EXIT.ok : EXIT.noSchedule;
}
