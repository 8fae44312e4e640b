import { htmlDocument } from '../html/document.ts';
import { type Column, cellText, note, section, table, text, tiles } from '../html/markup.ts';
import { counted, number } from '../words/numbers.ts';
import { DIGEST_STATUSES, type Digest, type DigestEntry, isScheduled } from './digest.ts';

const ROWS_SHOWN = 250;
const KEY_LENGTH = 150;

const FAILED_COLUMNS: Column[] = [{ title: 'File' }, { title: 'Status' }, { title: 'Problem' }];
const SCHEDULED_COLUMNS: Column[] = [
  { title: 'File' },
  { title: 'Status' },
  { title: 'Late jobs', numeric: true },
  { title: 'Jobs', numeric: true },
  { title: 'On-time work', numeric: true },
  { title: 'Total processing time', numeric: true },
];

export function digestPage({ startedAt, totals, files }: Digest): string {
  const failed = files.filter((entry) => !isScheduled(entry));
  const title = `Nightly digest, ${text(startedAt.slice(0, 16).replace('T', ' '))} UTC`;
  const statuses = DIGEST_STATUSES.filter((status) => totals.byStatus[status] > 0);
  return htmlDocument(title, [
    `<p class="source">${title}</p><h1>${verdict(failed.length, totals.files)}</h1>`,
    tiles([
      ['Late jobs', number(totals.lateJobs), `of ${number(totals.jobs)}`],
      ...statuses.map((status): [string, string] => [status, counted(totals.byStatus[status], 'file')]),
    ]),
    listing('Without a schedule', failed, FAILED_COLUMNS, failureCells),
    listing('Scheduled, most late jobs first', files.filter(isScheduled), SCHEDULED_COLUMNS, figureCells),
  ]);
}

function verdict(failed: number, files: number): string {
  if (files === 0) return 'There were no job files';
  if (failed === 0) return 'Every file has a schedule';
  return `${number(failed)} of ${counted(files, 'file')} ${failed === 1 ? 'has' : 'have'} no schedule`;
}

function listing(
  title: string,
  entries: DigestEntry[],
  columns: Column[],
  cellsOf: (entry: DigestEntry) => string[],
): string {
  if (entries.length === 0) return '';
  const rows = entries
    .slice(0, ROWS_SHOWN)
    .map((entry) => [cellText(entry.key, KEY_LENGTH), entry.status.replace('-', '&#8209;'), ...cellsOf(entry)]);
  const cut = `The first ${ROWS_SHOWN} of ${counted(entries.length, 'file')}. digest.csv lists them all.`;
  return section(title, entries.length > ROWS_SHOWN ? note(cut) : '', table(columns, rows));
}

function failureCells({ status, problem = '' }: DigestEntry): string[] {
  if (status === 'missing') return [text(problem || 'No result came in time. The next run tries it again.', 350)];
  const remedy = status === 'dead-lettered' ? ' Once the fault is mended, run <code>moore redrive</code>.' : '';
  return [text(problem, 350) + remedy];
}

function figureCells({ jobs = 0, lateJobs = 0, totalProcessingTime: time, unit }: DigestEntry): string[] {
  const work = (amount = 0): string => `${number(amount)} ${text(unit ?? '')}`;
  return [number(lateJobs), number(jobs), work(time?.onTime), work(time?.all)];
}
