import { htmlDocument } from '../html/document.ts';
import { cellText, note, section, text, tiles } from '../html/markup.ts';
import { type Markup, stringOf } from '../html/markup-writer.ts';
import { type Column, table } from '../html/table.ts';
import { changesText } from '../words/changes.ts';
import { counted, number } from '../words/numbers.ts';
import {
  CHANGE_KINDS,
  type Change,
  type ChangeKind,
  DIGEST_STATUSES,
  type DigestEntry,
  type DigestHead,
  isScheduled,
} from './digest.ts';
import { DIGEST_FILES } from './files.ts';

const KEY_LENGTH = 150;
const PROBLEM_LENGTH = 350;

const FAILED_COLUMNS: Column[] = [{ title: 'File' }, { title: 'Status', whole: true }, { title: 'Problem' }];
const SCHEDULED_COLUMNS: Column[] = [
  { title: 'File' },
  { title: 'Status' },
  { title: 'Late jobs', numeric: true },
  { title: 'Jobs', numeric: true },
  { title: 'Longest delay', numeric: true },
  { title: 'On-time work', numeric: true },
  { title: 'Total processing time', numeric: true },
];
const REPLAN_COLUMNS: Column[] = [
  { title: 'Now late', numeric: true },
  { title: 'Now on time', numeric: true },
];
const CHANGE_COLUMNS: Column[] = [
  { title: 'Change', whole: true },
  { title: 'File' },
  { title: 'Before', whole: true },
  { title: 'Now', whole: true },
];
const CHANGE_WORDS: Record<ChangeKind, string> = {
  failing: 'Newly failing',
  'more-late': 'More late jobs',
  mended: 'Mended',
  'fewer-late': 'Fewer late jobs',
  new: 'New',
  gone: 'Gone',
};

/** `worstFiles` are the few that the page has room for, in order. */
export function digestPage({ startedAt, totals, changes }: DigestHead, worstFiles: readonly DigestEntry[]): string {
  const { byStatus, files } = totals;
  const scheduled = byStatus.optimal + byStatus.feasible;
  const failed = files - scheduled - byStatus.changed;
  const title = `Nightly digest, ${text(startedAt.slice(0, 16).replace('T', ' '))} UTC`;
  const statuses = DIGEST_STATUSES.filter((status) => byStatus[status] > 0);
  const failedRows = worstFiles.filter((entry) => !isScheduled(entry) && entry.status !== 'changed').map(failureRow);
  const changedRows = worstFiles.filter((entry) => entry.status === 'changed').map(failureRow);
  const scheduledRows = worstFiles
    .filter(isScheduled)
    .map((entry) => [...figureRow(entry), ...(totals.changes ? replanCells(entry) : [])]);
  const scheduledColumns = [...SCHEDULED_COLUMNS, ...(totals.changes ? REPLAN_COLUMNS : [])];
  const page = htmlDocument(title, [
    `<p class="source">${title}</p><h1>${verdict(failed, files, byStatus.changed)}</h1>`,
    totals.changes ? `<p>${changesText(totals.changes).join(' ')}</p>` : '',
    tiles([
      ['Late jobs', number(totals.lateJobs), `of ${number(totals.jobs)}`],
      ...statuses.map((status): [string, string] => [status, counted(byStatus[status], 'file')]),
    ]),
    listing('Without a schedule', FAILED_COLUMNS, failedRows, failed),
    changes ? changesSection(changes) : '',
    listing('Scheduled, most late jobs first', scheduledColumns, scheduledRows, scheduled),
    listing('Changed during the run', FAILED_COLUMNS, changedRows, byStatus.changed),
  ]);
  return stringOf(page);
}

function verdict(failed: number, files: number, changed: number): string {
  if (files === 0) return 'There were no job files';
  if (failed === 0) return `Every file has a schedule${changed > 0 ? `, but for ${number(changed)} just changed` : ''}`;
  return `${number(failed)} of ${counted(files, 'file')} ${failed === 1 ? 'has' : 'have'} no schedule`;
}

function listing(title: string, columns: Column[], rows: string[][], count: number): Markup {
  if (rows.length === 0) return '';
  const cut = `The first ${rows.length} of ${counted(count, 'file')}. ${fileLink(DIGEST_FILES.csv)} lists them all.`;
  return section(title, count > rows.length ? note(cut) : '', table(columns, rows));
}

function changesSection({ since, byKind, largest }: NonNullable<DigestHead['changes']>): Markup {
  const title = 'Since the digest before';
  const when = text(`${since.slice(0, 10)} ${since.slice(11, 13)}:${since.slice(13, 15)} UTC`);
  const earlier = `<a href="../${encodeURIComponent(since)}/${DIGEST_FILES.page}">${when}</a>`;
  if (largest.length === 0) return section(title, note(`Nothing has changed since ${earlier}.`));
  const kinds = CHANGE_KINDS.filter((kind) => byKind[kind] > 0);
  const counts = kinds.map((kind) => `${CHANGE_WORDS[kind]}: ${number(byKind[kind])}.`).join(' ');
  const isCut = kinds.reduce((sum, kind) => sum + byKind[kind], 0) > largest.length;
  const cut = isCut ? ` These are the largest of each kind; ${fileLink(DIGEST_FILES.changes)} lists them all.` : '';
  return section(
    title,
    note(`Compared with ${earlier}. ${counts}${cut}`),
    table(CHANGE_COLUMNS, largest.map(changeRow)),
  );
}

function changeRow({ kind, key, before, now }: Change): string[] {
  const isWorse = kind === 'failing' || kind === 'more-late';
  const word = isWorse ? `<em>${CHANGE_WORDS[kind]}</em>` : CHANGE_WORDS[kind];
  return [word, reportLink(key, now?.report), standing(before), standing(now)];
}

function standing(entry: DigestEntry | undefined): string {
  if (entry === undefined) return '';
  return isScheduled(entry) ? `${number(entry.lateJobs ?? 0)} of ${number(entry.jobs ?? 0)} late` : text(entry.status);
}

function failureRow({ key, report, status, problem = '' }: DigestEntry): string[] {
  const remedy = status === 'dead-lettered' ? ' Once the fault is mended, run <code>moore redrive</code>.' : '';
  return [reportLink(key, report), status, text(problem, PROBLEM_LENGTH) + remedy];
}

function figureRow(entry: DigestEntry): string[] {
  const { key, report, status, jobs = 0, lateJobs = 0, totalProcessingTime: time, maxLateness = 0, unit } = entry;
  const work = (amount = 0): string => `${number(amount)} ${text(unit ?? '')}`;
  const delay = maxLateness > 0 ? work(maxLateness) : '';
  return [reportLink(key, report), status, number(lateJobs), number(jobs), delay, work(time?.onTime), work(time?.all)];
}

function replanCells({ changes }: DigestEntry): string[] {
  return changes ? [number(changes.now_late), number(changes.now_on_time)] : ['', ''];
}

/** Relative, so that it works in a copy of the bucket too. A browser would misread an empty, `.` or `..` part. */
function reportLink(key: string, report: string | undefined): string {
  const name = cellText(key, KEY_LENGTH);
  const parts = report?.split('/') ?? [''];
  if (parts.some((part) => /^\.{0,2}$/.test(part))) return name;
  return `<a href="../../${parts.map(encodeURIComponent).join('/')}">${name}</a>`;
}

function fileLink(name: string): string {
  return `<a href="${name}">${name}</a>`;
}
