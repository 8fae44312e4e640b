import { expect } from 'vitest';
import { idOf } from '../../../shared/model/jobs.ts';
import type { Settings } from '../../../shared/model/settings-schema.ts';
import { formatPoint } from '../../../shared/model/time.ts';
import { number, row, text, workbook } from './formats/workbooks.ts';
import { MINUTE, read } from './read.ts';

/** What a test expects of a file. Only the keys given are compared; `errors` is empty unless given. */
export interface Reading {
  /** null for a column that must not be read. */
  columns?: Record<string, string | null>;
  ids?: string[];
  /** In minutes beside dates, and otherwise in the results' unit. */
  lengths?: number[];
  dues?: string[];
  releases?: string[];
  machines?: string[];
  carried?: string[];
  errors?: string[];
  warnings?: string[];
  questions?: string[];
  running?: string[];
  /** Of the first error, or else the first warning that has any. */
  firstChoice?: Settings;
  says?: RegExp;
}

/** Rows are parted by " / " and cells by "|". */
export type Case = [name: string, table: string, expected: Reading, settings?: Settings];

const cellsOf = (table: string): string[][] => table.split(' / ').map((line) => line.split('|'));
const isNumber = (cell: string): boolean => cell !== '' && String(Number(cell)) === cell;

export const FORMATS: Record<string, (table: string) => string | Uint8Array> = {
  csv: (table) =>
    cellsOf(table)
      .map((cells) => cells.map((cell) => (cell.includes(',') ? `"${cell}"` : cell)).join(','))
      .join('\n'),
  json: (table) => {
    const [header, ...rows] = cellsOf(table);
    const objectOf = (cells: string[]): object =>
      Object.fromEntries(cells.map((cell, at) => [header[at], isNumber(cell) ? Number(cell) : cell || null]));
    return JSON.stringify(rows.map(objectOf), undefined, 1);
  },
  xlsx: (table) => {
    const cellOf = (cell: string): string => (isNumber(cell) ? number(cell) : text(cell.replaceAll('<', '&lt;')));
    return workbook([
      {
        rows: cellsOf(table)
          .map((cells) => row(...cells.map(cellOf)))
          .join(''),
      },
    ]);
  },
};

export async function expectReading(
  content: string | Uint8Array,
  expected: Reading,
  settings: Settings = {},
): Promise<void> {
  const { jobs, columns = {}, errors, warnings, questions } = await read(content, settings);
  const points = (values?: Float64Array): string[] | undefined =>
    jobs &&
    values &&
    [...values].map((at) => (Number.isFinite(at) ? formatPoint(at, jobs.timeline).replace(/:00\+00:00$/, '') : ''));
  const told = errors.length > 0 ? errors : [...questions, ...warnings];
  const actual: Reading = {
    columns: Object.fromEntries(Object.keys(expected.columns ?? {}).map((column) => [column, columns[column] ?? null])),
    ids: jobs && Array.from({ length: jobs.count }, (_, at) => idOf(jobs, at)),
    lengths:
      jobs && [...jobs.processing].map((ticks) => ticks / (jobs.timeline.zone ? MINUTE : jobs.timeline.ticksPerUnit)),
    dues: points(jobs?.due),
    releases: points(jobs?.release),
    machines: jobs?.machines.map(({ name = '' }) => name),
    carried: jobs?.carried?.headers ?? [],
    errors: errors.map(({ code }) => code),
    warnings: warnings.map(({ code }) => code).sort(),
    questions: questions.map(({ code }) => code),
    running: jobs && [...(jobs.running?.keys() ?? [])].filter((at) => jobs.running[at]).map((at) => idOf(jobs, at)),
    firstChoice: told.find(({ choices }) => choices)?.choices?.[0],
  };
  const { says, ...wanted } = { errors: [], ...expected };
  const said = told.map(({ message }) => message).join('\n');
  expect(Object.fromEntries(Object.keys(wanted).map((key) => [key, actual[key as keyof Reading]])), said).toEqual(
    wanted,
  );
  if (says !== undefined) expect(said).toMatch(says);
  // A choice must be a valid setting, and must change the answer to the error that offers it.
  for (const choice of errors[0]?.choices ?? []) {
    const next = await read(content, { ...settings, ...choice, columns: { ...settings.columns, ...choice.columns } });
    expect(next.errors.filter(({ code, message }) => code === 'bad_settings' || message === errors[0].message)).toEqual(
      [],
    );
  }
}

/** Checks a table in every format. */
export async function expectCase(...[, table, expected, settings]: Case): Promise<void> {
  for (const write of Object.values(FORMATS)) await expectReading(write(table), expected, settings);
}
