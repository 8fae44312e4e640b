import { printable } from '../shared/model/text.ts';
import { hasSchedule, type Summary } from '../shared/results/summary.ts';

const MOST_ROWS = 40;
const MOST_PROBLEMS_A_FILE = 5;

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, ...rows].map((row) => row.map(printable));
  const widths = header.map((_, column) => lines.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  process.stdout.write(lines.map((row) => `${pad(row).trimEnd()}\n`).join(''));
}

/** A short table, then what is wrong with each file shown. Of many files, those without a schedule come first. */
export function printResults(summaries: readonly Summary[]): void {
  const failed = summaries.filter((summary) => !hasSchedule(summary));
  const shown =
    summaries.length <= MOST_ROWS ? summaries : [...failed, ...summaries.filter(hasSchedule)].slice(0, MOST_ROWS);
  printTable(['File', 'Status', 'Jobs', 'Late', 'On-time work', 'All work'], shown.map(rowOf));
  const notes = shown.flatMap(problemsOf);
  if (shown.length < summaries.length) {
    notes.unshift(`Showing ${shown.length} of ${summaries.length} files; ${failed.length} have no schedule.`);
  }
  if (notes.length > 0) process.stdout.write(`\n${notes.map(printable).join('\n')}\n`);
}

function rowOf(summary: Summary): string[] {
  if (!hasSchedule(summary)) return [summary.source.key, summary.status];
  const { onTime, all } = summary.totalProcessingTime;
  const work = [onTime, all].map((amount) => (summary.unit ? `${+amount.toFixed(2)} ${summary.unit}` : `${amount}`));
  return [summary.source.key, summary.status, `${summary.jobs}`, `${summary.lateJobs}`, ...work];
}

function problemsOf({ source, errors, warnings }: Summary): string[] {
  const [kind, problems] = errors.length > 0 ? ['error', errors] : ['warning', warnings];
  const lines = problems.slice(0, MOST_PROBLEMS_A_FILE).map(({ line, column, message }) => {
    return `${source.key}${line ? `:${line}` : ''}: ${kind}${column ? ` in ${column}` : ''}: ${message}`;
  });
  if (lines.length < problems.length)
    lines.push(`${source.key}: ${problems.length - lines.length} more in its report.`);
  return lines;
}
