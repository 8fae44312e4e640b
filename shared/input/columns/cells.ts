import type { ColumnAllocator } from '../../model/allocator.ts';
import {
  columnsOfKind,
  JOB_COLUMNS,
  type JobColumn,
  TEXT_KINDS,
  type TextKind,
  VALUE_KINDS,
  type ValueKind,
} from '../../model/columns.ts';
import { type Diagnostics, InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { TextColumn } from '../../model/text-column.ts';
import { isBlank } from '../formats/bytes.ts';
import type { Rows, Table } from '../formats/table.ts';
import type { Headers } from '../headers/header.ts';
import type { Layout } from '../headers/match.ts';
import { RowFilter } from '../rows/row-filter.ts';
import { ValueColumn } from '../values/value-column.ts';

export interface TextCells {
  readonly title: string;
  readonly texts: TextColumn;
}

type NameOf<Kind> = Extract<JobColumn, { kind: Kind }>['name'];

/** The cells of each column that the jobs have, by the column's name. */
export type ColumnCells = { [Name in NameOf<ValueKind>]?: ValueColumn } & { [Name in NameOf<TextKind>]?: TextCells };

/** A table's job rows, by column, before their meaning is settled. It has `processing_time`, `time_per_piece` or both. */
export interface Cells extends Readonly<ColumnCells> {
  readonly count: number;
  readonly lines: Uint32Array;
  readonly due_date: ValueColumn;
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
}

/** A column of points in time, with its entry in the table. */
export interface PointCells {
  readonly spec: Extract<JobColumn, { kind: 'point' }>;
  readonly column: ValueColumn;
}

export interface CellMemory {
  /** Hears of memory before it is used, and may throw. */
  readonly reserve: (bytes: number) => void;
  readonly allocate: ColumnAllocator;
}

/** The peak memory of a job, from reading to writing, without its text. See docs/performance.md. */
const BYTES_A_JOB = 150;
/** With weights or release dates: a search's own columns, besides the states that its budget covers. */
const BYTES_A_SEARCHED_JOB = 450;
/** For each column that is only combined into another. */
const BYTES_A_COMBINED_CELL = 16;
const SPACE = 0x20;

const VALUE_COLUMNS = columnsOfKind(...VALUE_KINDS);
const TEXT_COLUMNS = columnsOfKind(...TEXT_KINDS);
const POINT_COLUMNS = columnsOfKind('point');

/** The due dates come first. */
export function pointsOf(cells: Cells): PointCells[] {
  return POINT_COLUMNS.flatMap((spec) => {
    const column = cells[spec.name];
    return column === undefined ? [] : { spec, column };
  });
}

export function readCells(
  table: Table,
  { headers, firstLine }: Layout,
  settings: Settings,
  { reserve, allocate }: CellMemory,
  diagnostics: Diagnostics,
): Cells {
  const { rows } = table;
  const { starts, ends } = rows;
  const width = table.header.findLastIndex((text) => text.trim() !== '') + 1;
  const written = JOB_COLUMNS.filter(({ output }) => output !== 'carried').map(({ name }) => headers[name]?.index);
  const carriedIndices = [...Array(width).keys()].slice(marginOf(table)).filter((index) => !written.includes(index));
  // Spaces around a header show that the file pads its cells; elsewhere they are part of the text.
  const padded = [...Array(width).keys()].filter((index) => table.header[index] !== table.header[index].trim());
  const expected = Math.max(16, Math.min(table.rowsAtMost, LIMITS.jobs));
  const bytesAJob = memoryOfJob(headers, carriedIndices.length, settings);
  reserve(expected * bytesAJob);

  const columns: ColumnCells = {};
  const valueColumns: ValueColumn[] = [];
  const valueIndices: number[] = [];
  for (const { name } of VALUE_COLUMNS) {
    const header = headers[name];
    // Beside a plain duration, a quantity changes nothing.
    if (header === undefined || (name === 'quantity' && headers.time_per_piece === undefined)) continue;
    const column = new ValueColumn(header, diagnostics);
    columns[name] = column;
    valueColumns.push(column);
    valueIndices.push(header.index);
  }
  const textColumns: TextColumn[] = [];
  const textIndices: number[] = [];
  for (const { name } of TEXT_COLUMNS) {
    const header = headers[name];
    if (header === undefined) continue;
    const texts = new TextColumn(expected, allocate);
    columns[name] = { title: header.text, texts };
    textColumns.push(texts);
    textIndices.push(header.index);
  }
  const carried = carriedIndices.length > 0 ? new TextColumn(expected, allocate) : undefined;
  const lengths = (columns.processing_time ?? columns.time_per_piece) as ValueColumn;
  const filter = new RowFilter(rows, headers, lengths, settings, diagnostics);
  let lines: Uint32Array = new Uint32Array(0);
  let count = 0;

  while (rows.next()) {
    for (let cell = rows.count; cell < width; cell++) starts[cell] = ends[cell] = 0;
    if (rows.line < firstLine || filter.leavesOut(count)) continue;
    if (rows.count > width && !isBlank(rows, width, rows.count)) reportExtraCells(rows, width, diagnostics);
    for (let i = 0; i < padded.length; i++) trimCell(rows, padded[i]);
    if (count === lines.length) {
      if (count === LIMITS.jobs) throw tooManyJobs(rows.line);
      const capacity = count === 0 ? expected : Math.min(Math.ceil(1.5 * count), LIMITS.jobs);
      if (count > 0) reserve((capacity - count) * bytesAJob);
      for (const column of valueColumns) column.resize(capacity, allocate);
      const grown = allocate(Uint32Array, capacity);
      grown.set(lines);
      lines = grown;
    }
    storeValues(valueColumns, valueIndices, rows, count);
    storeTexts(textColumns, textIndices, rows);
    if (carried !== undefined) carryRow(carried, rows, carriedIndices);
    lines[count++] = rows.line;
  }

  filter.finish();
  lines = lines.subarray(0, count);
  for (const column of valueColumns) Object.assign(column, { lines, values: column.values.subarray(0, count) });
  const carriedHeaders = carriedIndices.map((index) => table.header[index].trim() || `column_${index + 1}`);
  const due = columns.due_date as ValueColumn;
  return { count, lines, ...columns, due_date: due, carried: carried && { headers: carriedHeaders, cells: carried } };
}

function memoryOfJob(
  headers: Headers,
  carriedCount: number,
  { maxLateness, machineCount = 1, machines }: Settings,
): number {
  const present = JOB_COLUMNS.filter(({ name }) => headers[name] !== undefined);
  const isSearched =
    present.some(({ needsSearch }) => needsSearch) || (maxLateness ?? machines) !== undefined || machineCount > 1;
  const combined = present.filter(({ output }) => output === 'carried').length;
  // A carried cell takes a byte even where a short row, or a JSON object, leaves it out. Its array grows by doubling.
  return (isSearched ? BYTES_A_SEARCHED_JOB : BYTES_A_JOB) + combined * BYTES_A_COMBINED_CELL + 2 * carriedCount;
}

/** How many columns at the left are empty from top to bottom, as when a table starts in column B. */
function marginOf({ header, rows }: Table): number {
  let margin = Math.max(
    0,
    header.findIndex((text) => text.trim() !== ''),
  );
  if (margin === 0) return 0;
  while (margin > 0 && rows.next()) {
    while (!isBlank(rows, 0, Math.min(margin, rows.count))) margin--;
  }
  rows.rewind();
  return margin;
}

function storeValues(
  columns: ValueColumn[],
  indices: number[],
  { bytes, starts, ends, isNumber, units }: Rows,
  row: number,
): void {
  for (let i = 0; i < columns.length; i++) {
    const at = indices[i];
    columns[i].set(row, bytes, starts[at], ends[at], isNumber[at]);
    if (units !== undefined && units[at] !== 0) columns[i].setUnit(row, units[at]);
  }
}

function storeTexts(columns: TextColumn[], indices: number[], { bytes, starts, ends }: Rows): void {
  for (let i = 0; i < columns.length; i++) {
    columns[i].append(bytes, starts[indices[i]], ends[indices[i]]);
    columns[i].endEntry();
  }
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

function reportExtraCells({ count, line }: Rows, width: number, diagnostics: Diagnostics): void {
  const message = `This row has ${count} cells, but the header names ${width}. Put quotes around any cell that holds the separator, or name the extra column.`;
  diagnostics.error({ code: 'extra_cells', message, line });
}

function tooManyJobs(line: number): InputError {
  const message = `The file has more than ${LIMITS.jobs} jobs. Split it, for example by machine.`;
  return new InputError({ code: 'too_many_jobs', message, line });
}
