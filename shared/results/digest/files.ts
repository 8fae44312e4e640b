import { csvCell } from '../../model/text.ts';
import type { Digest, DigestEntry } from './digest.ts';
import { digestPage } from './page.ts';

export interface DigestFile {
  readonly extension: 'csv' | 'html' | 'json';
  readonly contentType: string;
  render(digest: Digest): string;
}

/** In the order to store them: whoever finds the JSON finds the others too. */
export const DIGEST_FILES: readonly DigestFile[] = [
  { extension: 'csv', contentType: 'text/csv; charset=utf-8', render: digestCsv },
  { extension: 'html', contentType: 'text/html; charset=utf-8', render: digestPage },
  { extension: 'json', contentType: 'application/json', render: (digest) => `${JSON.stringify(digest)}\n` },
];

/** The byte order mark makes Excel read accents as UTF-8. */
const CSV_HEADER =
  '\ufeffkey,status,jobs,late_jobs,late_weight,on_time_processing_time,total_processing_time,unit,problem\n';

function digestCsv({ files }: Digest): string {
  return CSV_HEADER + files.map(csvRow).join('');
}

function csvRow(entry: DigestEntry): string {
  const { key, status, jobs, lateJobs, lateWeight, totalProcessingTime: time, unit, problem = '' } = entry;
  const cells = [csvCell(key), status, jobs, lateJobs, lateWeight, time?.onTime, time?.all, unit, csvCell(problem)];
  return `${cells.join(',')}\n`;
}
