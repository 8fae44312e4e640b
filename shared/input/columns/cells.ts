import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { decode, TextColumn } from '../../model/text-column.ts';
import type { Rows, Table } from '../formats/table.ts';
import { ValueColumn } from '../values/value-column.ts';
import type { Header, Headers } from './headers.ts';

/** A table's job rows, by column, before their meaning is settled. */
export interface Cells {
  readonly count: number;
  readonly lines: Uint32Array;
  readonly ids?: TextColumn;
  readonly machines?: TextColumn;
  readonly processing: ValueColumn;
  readonly due: ValueColumn;
  readonly release?: ValueColumn;
  readonly latest?: ValueColumn;
  readonly weight?: ValueColumn;
  readonly required?: ValueColumn;
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
}

/** The peak memory of a job, from reading to writing, without its text. See docs/performance.md. */
const BYTES_A_JOB = 150;
/** With weights or release dates: a search's own columns, besides the states that its budget covers. */
const BYTES_A_SEARCHED_JOB = 450;
const SPACE = 0x20;
const TOTAL_LABEL = /^\s*(?:(?:grand |sub ?)?totals?|sum|summe|gesamt(?:summe|ergebnis)?|totale?)\s*:?\s*$/i;

export function readCells(
  table: Table,
  headers: Headers,
  reserve: (bytes: number) => void,
  diagnostics: Diagnostics,
): Cells {
  const { rows } = table;
  const { starts, ends, isNumber } = rows;
  const width = table.header.findLastIndex((text) => text.trim() !== '') + 1;
  const used = Object.values(headers).map(({ index }) => index);
  const carriedIndices = [...Array(width).keys()].filter((index) => !used.includes(index));
  // Spaces around a header show that the file pads its cells; elsewhere they are part of the text.
  const padded = [...Array(width).keys()].filter((index) => table.header[index] !== table.header[index].trim());
  const expected = Math.max(16, Math.min(table.rowsAtMost, LIMITS.jobs));
  const bytesAJob = headers.weight || headers.release_date || headers.latest_date ? BYTES_A_SEARCHED_JOB : BYTES_A_JOB;
  reserve(expected * bytesAJob);

  const valuesOf = (header?: Header): ValueColumn | undefined => header && new ValueColumn(header, diagnostics);
  const { processing_time, due_date, release_date } = headers;
  const named = [processing_time, due_date, release_date, headers.weight, headers.required, headers.latest_date].map(
    valuesOf,
  );
  const valueColumns = named.filter((column) => column !== undefined);
  const valueIndices = valueColumns.map(({ header }) => header.index ?? 0);
  const ids = headers.id && new TextColumn(expected);
  const machines = headers.machine && new TextColumn(expected);
  const carried = carriedIndices.length > 0 ? new TextColumn(expected) : undefined;
  const [idAt, machineAt, lengthAt, dueAt] = [headers.id, headers.machine, processing_time, due_date].map(
    (header) => header?.index ?? 0,
  );
  let lines = new Uint32Array(0);
  let count = 0;

  while (rows.next()) {
    const { bytes } = rows;
    for (let cell = rows.count; cell < width; cell++) starts[cell] = ends[cell] = 0;
    const lacksTime = isBlank(rows, dueAt, dueAt + 1) || isBlank(rows, lengthAt, lengthAt + 1);
    if (lacksTime && isNoJob(rows, diagnostics)) continue;
    if (rows.count > width && !isBlank(rows, width, rows.count)) reportExtraCells(rows, width, diagnostics);
    for (let i = 0; i < padded.length; i++) trimCell(rows, padded[i]);
    if (count === lines.length) {
      if (count === LIMITS.jobs) throw tooManyJobs(rows.line);
      const capacity = count === 0 ? expected : Math.min(Math.ceil(1.5 * count), LIMITS.jobs);
      if (count > 0) reserve((capacity - count) * bytesAJob);
      for (const column of valueColumns) column.resize(capacity);
      const grown = new Uint32Array(capacity);
      grown.set(lines);
      lines = grown;
    }
    for (let i = 0; i < valueColumns.length; i++) {
      const at = valueIndices[i];
      valueColumns[i].set(count, bytes, starts[at], ends[at], isNumber[at]);
    }
    ids?.append(bytes, starts[idAt], ends[idAt]);
    ids?.endEntry();
    machines?.append(bytes, starts[machineAt], ends[machineAt]);
    machines?.endEntry();
    if (carried !== undefined) carryRow(carried, rows, carriedIndices);
    lines[count++] = rows.line;
  }

  lines = lines.subarray(0, count);
  if (ids && count > 1) warnIfTotal(ids.textAt(count - 1), lines[count - 1], diagnostics);
  for (const column of valueColumns) Object.assign(column, { lines, values: column.values.subarray(0, count) });
  const [processing, due, release, weight, required, latest] = named as [ValueColumn, ValueColumn, ...typeof named];
  const carriedHeaders = carriedIndices.map((index) => table.header[index].trim() || `column_${index + 1}`);
  const carriedCells = carried && { headers: carriedHeaders, cells: carried };
  return { count, lines, ids, machines, processing, due, release, latest, weight, required, carried: carriedCells };
}

function carryRow(carried: TextColumn, { bytes, starts, ends }: Rows, indices: number[]): void {
  for (let i = 0; i < indices.length; i++) {
    carried.append(bytes, starts[indices[i]], ends[indices[i]]);
    carried.breakCell();
  }
  carried.endEntry();
}

function trimCell({ bytes, starts, ends }: Rows, cell: number): void {
  while (starts[cell] < ends[cell] && bytes[starts[cell]] === SPACE) starts[cell]++;
  while (starts[cell] < ends[cell] && bytes[ends[cell] - 1] === SPACE) ends[cell]--;
}

function isBlank({ bytes, starts, ends }: Rows, firstCell: number, endCell: number): boolean {
  for (let cell = firstCell; cell < endCell; cell++) {
    for (let at = starts[cell]; at < ends[cell]; at++) if (bytes[at] > SPACE) return false;
  }
  return true;
}

/** Of a row that lacks a length or a due date: whether it is blank, or an export's line of totals. */
function isNoJob(rows: Rows, diagnostics: Diagnostics): boolean {
  let first = 0;
  while (first < rows.count && isBlank(rows, first, first + 1)) first++;
  if (first === rows.count) return true;
  const initial = String.fromCharCode(rows.bytes[rows.starts[first]] | SPACE);
  const label = 'tsg'.includes(initial) ? decode(rows.bytes, rows.starts[first], rows.ends[first]) : '';
  if (!TOTAL_LABEL.test(label)) return false;
  const message = `The row ${quote(label)} was left out as a line of totals. If it is a job, give it a length and a due date.`;
  diagnostics.warn({ code: 'total_row', message, line: rows.line });
  return true;
}

/** A last row with both times filled in may be a job, so it stays. */
function warnIfTotal(id: string, line: number, diagnostics: Diagnostics): void {
  if (!TOTAL_LABEL.test(id)) return;
  const message = `The row ${quote(id)} was scheduled as a job. If it is a line of totals, delete it.`;
  diagnostics.warn({ code: 'total_row', message, line });
}

function reportExtraCells({ count, line }: Rows, width: number, diagnostics: Diagnostics): void {
  const message = `This row has ${count} cells, but the header names ${width}. Put quotes around any cell that holds the separator, or name the extra column.`;
  diagnostics.error({ code: 'extra_cells', message, line });
}

function tooManyJobs(line: number): InputError {
  const message = `The file has more than ${LIMITS.jobs} jobs. Split it, for example by machine.`;
  return new InputError({ code: 'too_many_jobs', message, line });
}
