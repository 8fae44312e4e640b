import { parse } from 'csv-parse/sync';
import { formatSummary, solveFile } from '../../shared/index.ts';
import { verifyResult } from '../../shared/verify/verify-result.ts';

export const HEADER = 'id,processing_time,due_date\n';

/** Solves a file given as text, and opens its results. */
export async function solveText(text, settings = undefined, options = {}) {
  const { key = 'jobs.csv', ...rest } = options as { key?: string };
  const defaults = settings && [{ origin: '_settings.json', json: JSON.stringify(settings) }];
  const now = new Date('2027-03-01T09:00:00Z');
  const { summary, files } = await solveFile({ key, bytes: Buffer.from(text) }, { now, defaults, ...rest });
  const read = (path) => {
    const file = files.find(({ name }) => name === path);
    return file && Buffer.concat([...file.chunks()]);
  };
  const textOf = (name) => read(`${name}.csv`).toString();
  const verify = () => verifyResult(Buffer.from(text), { summaryText: formatSummary(summary), read });
  const rows = (name) => parse(textOf(name), { bom: true, columns: true });
  return {
    summary,
    files,
    read,
    verify,
    textOf,
    rows,
    column: (name, file = 'schedule') => rows(file).map((row) => row[name]),
  };
}
