import type { ColumnAllocator } from '../../model/allocator.ts';
import { type Diagnostics, InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { TextColumn } from '../../model/text-column.ts';
import { isBlank } from '../formats/bytes.ts';
import type { Rows, Table } from '../formats/table.ts';
import type { ColumnName, Headers } from '../headers/header.ts';
import type { Layout } from '../headers/match.ts';
import { RowFilter } from '../rows/row-filter.ts';
import { ValueColumn } from '../values/value-column.ts';
import { PlainRows } from './plain-rows.ts';

export interface TextCells {
  readonly title: string;
  readonly texts: TextColumn;
}

/** A table's job rows, by column, before their meaning is settled. It has `processing`, `perPiece` or both. */
export interface Cells {
  readonly count: number;
  readonly lines: Uint32Array;
  readonly ids?: TextColumn;
  readonly machines?: TextColumn;
  readonly processing?: ValueColumn;
  readonly perPiece?: ValueColumn;
  readonly quantity?: ValueColumn;
  readonly setup?: ValueColumn;
  readonly unit?: TextCells;
  readonly setupUnit?: TextCells;
  readonly due: ValueColumn;
  readonly dueTime?: TextCells;
  readonly release?: ValueColumn;
  readonly releaseTime?: TextCells;
  readonly latest?: ValueColumn;
  readonly weight?: ValueColumn;
  readonly required?: ValueColumn;
  readonly carried?: { readonly headers: string[]; readonly cells: TextColumn };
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

/** Results have a column for each of these. All others are carried, even those that were combined into one of these. */
const SHOWN: readonly ColumnName[] = [
  'id',
  'machine',
  'processing_time',
  'due_date',
  'release_date',
  'latest_date',
  'weight',
  'required',
];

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
  const shown = SHOWN.map((column) => headers[column]?.index);
  const carriedIndices = [...Array(width).keys()].slice(marginOf(table)).filter((index) => !shown.includes(index));
  // Spaces around a header show that the file pads its cells; elsewhere they are part of the text.
  const padded = [...Array(width).keys()].filter((index) => table.header[index] !== table.header[index].trim());
  const expected = Math.max(16, Math.min(table.rowsAtMost, LIMITS.jobs));
  const bytesAJob = memoryOfJob(headers, carriedIndices.length, settings);
  reserve(expected * bytesAJob);

  const valueColumns: ValueColumn[] = [];
  const valueIndices: number[] = [];
  const values = (column: ColumnName): ValueColumn | undefined => {
    const header = headers[column];
    if (header === undefined) return undefined;
    valueIndices.push(header.index);
    return valueColumns[valueColumns.push(new ValueColumn(header, diagnostics)) - 1];
  };
  const textColumns: TextColumn[] = [];
  const textIndices: number[] = [];
  const texts = (column: ColumnName): TextCells | undefined => {
    const header = headers[column];
    if (header === undefined) return undefined;
    textIndices.push(header.index);
    return { title: header.text, texts: textColumns[textColumns.push(new TextColumn(expected, allocate)) - 1] };
  };
  const columns = {
    processing: values('processing_time'),
    perPiece: values('time_per_piece'),
    quantity: headers.time_per_piece && values('quantity'),
    setup: values('setup_time'),
    due: values('due_date') as ValueColumn,
    release: values('release_date'),
    latest: values('latest_date'),
    weight: values('weight'),
    required: values('required'),
    ids: texts('id')?.texts,
    machines: texts('machine')?.texts,
    unit: texts('processing_unit'),
    setupUnit: texts('setup_unit'),
    dueTime: texts('due_time'),
    releaseTime: texts('release_time'),
  };
  const carried = carriedIndices.length > 0 ? new TextColumn(expected, allocate) : undefined;
  const filter = new RowFilter(rows, headers, valueColumns[0], settings, diagnostics);
  let lines: Uint32Array = new Uint32Array(0);
  let count = 0;
  const byCell = Array.from({ length: width }, (_, index) => valueColumns[valueIndices.indexOf(index)]);
  const hasOnlyValuesAndIds = carried === undefined && valueColumns.length + (columns.ids ? 1 : 0) === width;
  const isPlain = hasOnlyValuesAndIds && filter.judgesByShape && padded.length === 0;
  const plainRows = isPlain ? PlainRows.of(rows, byCell, columns.ids) : undefined;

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
    if (plainRows?.pays) count = plainRows.read(lines, count);
  }

  filter.finish();
  lines = lines.subarray(0, count);
  for (const column of valueColumns) Object.assign(column, { lines, values: column.values.subarray(0, count) });
  const carriedHeaders = carriedIndices.map((index) => table.header[index].trim() || `column_${index + 1}`);
  return { count, lines, ...columns, carried: carried && { headers: carriedHeaders, cells: carried } };
}

function memoryOfJob(
  headers: Headers,
  carriedCount: number,
  { maxLateness, machineCount = 1, machines }: Settings,
): number {
  const isSearched =
    (headers.weight ?? headers.release_date ?? headers.latest_date ?? maxLateness ?? machines) !== undefined ||
    machineCount > 1;
  const combined = Object.keys(headers).filter((column) => !SHOWN.includes(column as ColumnName)).length;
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
