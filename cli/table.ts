import { SETTINGS_FILE } from '../shared/model/keys.ts';
import { printable } from '../shared/model/text.ts';
import { hasSchedule, type Summary } from '../shared/results/summary.ts';
import { soonestSaving } from '../shared/results/words/advice.ts';
import { changesText } from '../shared/results/words/changes.ts';
import { counted, number } from '../shared/results/words/numbers.ts';

const MAX_ROWS = 40;
const MAX_SAVINGS_NAMED = 3;
const MAX_PROBLEMS_A_FILE = 5;

export function printTable(header: readonly string[], rows: readonly (readonly string[])[]): void {
  const lines = [header, ...rows].map((row) => row.map(plain));
  const widths = header.map((_, column) => lines.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0));
  const pad = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  process.stdout.write(lines.map((row) => `${pad(row).trimEnd()}\n`).join(''));
}

/** A short table, then what is wrong with each file shown. Of many files, those without a schedule come first. */
export function printResults(summaries: readonly Summary[]): void {
  const failed = summaries.filter((summary) => !hasSchedule(summary));
  const shown =
    summaries.length <= MAX_ROWS ? summaries : [...failed, ...summaries.filter(hasSchedule)].slice(0, MAX_ROWS);
  printOverview(shown);
  const notes = [
    totalsOf(summaries, shown.length),
    ...shown.flatMap(({ source, changes }) =>
      changes ? `${source.key}: ${changesText(changes).join(' ').trim()}` : [],
    ),
    ...shown.flatMap((summary) => problemsOf(summary, MAX_PROBLEMS_A_FILE)),
    ...savingsOf(summaries),
  ];
  if (failed.some(({ errors }) => errors.some(({ choices }) => choices))) {
    notes.push(`Settings go in a file ${SETTINGS_FILE} beside the job files, or in flags.`);
  }
  printLines(notes);
}

export function printOverview(summaries: readonly Summary[]): void {
  printTable(['File', 'Status', 'Jobs', 'Late', 'On-time work', 'All work'], summaries.map(rowOf));
}

/** A paragraph of the lines that are not empty. */
export function printLines(lines: readonly string[], before = '\n'): void {
  const shown = lines.filter(Boolean).map(plain);
  if (shown.length > 0) process.stdout.write(`${before}${shown.join('\n')}\n`);
}

/** A terminal wraps nothing by words, and a search for "12 days" should find it. */
function plain(text: string): string {
  return printable(text).replaceAll('\u00a0', ' ');
}

/** What a table that is cut short cannot show. */
function totalsOf(summaries: readonly Summary[], shown: number): string {
  if (shown === summaries.length) return '';
  const scheduled = summaries.filter(hasSchedule);
  const total = (figure: 'jobs' | 'lateJobs'): number => scheduled.reduce((sum, each) => sum + each[figure], 0);
  const failed = summaries.length - scheduled.length;
  const late = `${number(total('lateJobs'))} of ${counted(total('jobs'), 'job')}`;
  const verdict = failed > 0 ? `${counted(failed, 'file')} without a schedule. Late in the others` : 'Late in all';
  return `Showing ${shown} of ${number(summaries.length)} files; --json lists them all. ${verdict}: ${late}.`;
}

function savingsOf(summaries: readonly Summary[]): string[] {
  const savers = summaries.filter((summary) => soonestSaving(summary) > 0);
  if (savers.length <= MAX_SAVINGS_NAMED) {
    return savers.map(
      (each) => `${each.source.key}: with --late-jobs soonest, the delays add up to ${soonestSaving(each)}% less.`,
    );
  }
  const most = savers.reduce((best, each) => Math.max(best, soonestSaving(each)), 0);
  return [
    `With --late-jobs soonest, the delays of ${number(savers.length)} files add up to less, by as much as ${most}%.`,
  ];
}

function rowOf(summary: Summary): string[] {
  if (!hasSchedule(summary)) return [summary.source.key, summary.status];
  const { onTime, all } = summary.totalProcessingTime;
  const work = [onTime, all].map((amount) => (summary.unit ? `${+amount.toFixed(2)} ${summary.unit}` : `${amount}`));
  return [summary.source.key, summary.status, `${summary.jobs}`, `${summary.lateJobs}`, ...work];
}

export function problemsOf({ source, errors, warnings, questions = [], files }: Summary, most: number): string[] {
  const kinds: Record<string, Summary['errors']> =
    errors.length > 0 ? { error: errors } : { question: questions, warning: warnings };
  const problems = Object.entries(kinds).flatMap(([kind, all]) => all.map((problem) => ({ kind, ...problem })));
  const lines = problems.slice(0, most).map(({ kind, line, column, message }) => {
    return `${source.key}${line ? `:${line}` : ''}: ${kind}${column ? ` in ${column}` : ''}: ${message}`;
  });
  if (lines.length < problems.length)
    lines.push(`${source.key}: ${problems.length - lines.length} more in its ${files.report ? 'report' : 'summary'}.`);
  return lines;
}
