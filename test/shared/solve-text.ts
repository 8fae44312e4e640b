import { parse } from 'csv-parse/sync';
import { solveFile } from '../../shared/index.ts';

export const HEADER = 'id,processing_time,due_date\n';

/** Solves a file given as text, and opens its results. */
export async function solveText(text, settings = undefined, options = {}) {
  const { key = 'jobs.csv', ...rest } = options as { key?: string };
  const defaults = settings && [{ origin: '_settings.json', json: JSON.stringify(settings) }];
  const now = new Date('2027-03-01T09:00:00Z');
  const { summary, files } = await solveFile({ key, bytes: Buffer.from(text) }, { now, defaults, ...rest });
  const textOf = (name) => Buffer.concat([...files.find((file) => file.name === `${name}.csv`).chunks()]).toString();
  const rows = (name) => parse(textOf(name), { bom: true, columns: true });
  return { summary, textOf, rows, column: (name, file = 'schedule') => rows(file).map((row) => row[name]) };
}
