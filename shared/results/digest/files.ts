import { CHANGES } from '../../model/previous.ts';
import { csvCell } from '../../model/text.ts';
import type { Change, DigestEntry, DigestHead } from './digest.ts';

export const DIGEST_FILES = {
  json: 'digest.json',
  csv: 'digest.csv',
  page: 'digest.html',
  changes: 'changes.csv',
  /** The entries in key order, one a line, which the next digest compares itself with. */
  byKey: 'files.jsonl',
} as const;

/** It makes Excel read accents as UTF-8. */
const BYTE_ORDER_MARK = '\ufeff';

export async function* digestJson(head: DigestHead, entries: AsyncIterable<DigestEntry>): AsyncGenerator<string> {
  yield `${JSON.stringify(head).slice(0, -1)},"files":[`;
  let separator = '';
  for await (const entry of entries) {
    yield separator + JSON.stringify(entry);
    separator = ',';
  }
  yield ']}\n';
}

/** Without any replan, it has just its released columns. */
export async function* digestCsv({ totals }: DigestHead, entries: AsyncIterable<DigestEntry>): AsyncGenerator<string> {
  const added = totals.changes ? ['max_lateness', ...CHANGES] : [];
  yield row(
    `${BYTE_ORDER_MARK}key,status,jobs,late_jobs,late_weight,on_time_processing_time,total_processing_time,unit,problem`,
    ...added,
  );
  for await (const entry of entries) {
    const { key, status, jobs, lateJobs, lateWeight, totalProcessingTime: time, unit, problem = '' } = entry;
    const news = totals.changes ? [entry.maxLateness, ...CHANGES.map((change) => entry.changes?.[change])] : [];
    yield row(
      csvCell(key),
      status,
      jobs,
      lateJobs,
      lateWeight,
      time?.onTime,
      time?.all,
      unit,
      csvCell(problem),
      ...news,
    );
  }
}

export async function* changesCsv(changes: AsyncIterable<Change>): AsyncGenerator<string> {
  yield `${BYTE_ORDER_MARK}key,change,status_before,status,late_jobs_before,late_jobs\n`;
  for await (const { key, kind, before, now } of changes) {
    yield row(csvCell(key), kind, before?.status, now?.status, before?.lateJobs, now?.lateJobs);
  }
}

function row(...cells: (string | number | undefined)[]): string {
  return `${cells.join(',')}\n`;
}
