import type { ColumnAllocator } from '../../model/allocator.ts';
import {
  columnsOfKind,
  JOB_COLUMNS,
  type JobColumn,
  TEXT_COLUMNS,
  type TextKind,
  VALUE_COLUMNS,
  type ValueKind,
} from '../../model/columns.ts';
import { type Diagnostics, InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { TextColumn } from '../../model/text-column.ts';
import { isBlank, textOf } from '../formats/bytes.ts';
import type { Rows, Table } from '../formats/table.ts';
import type { Headers } from '../headers/header.ts';
import type { Layout } from '../headers/match.ts';
import { RowFilter } from '../rows/row-filter.ts';
import type { Begun } from '../rows/row-states.ts';
import { showsPercentages } from '../rows/work-done.ts';
import { UnreadCells } from '../values/unread-cells.ts';
import { ValueColumn } from '../values/value-column.ts';

export interface TextCells {
  readonly title: string;
  readonly texts: TextColumn;
}

type NameOf<Kind> = Extract<JobColumn, { kind: Kind }>['name'];

/** The cells of each column that the jobs have, by the column's name. */
export type ColumnCells = { [Name in NameOf<ValueKind>]?: ValueColumn } & { [Name in NameOf<TextKind>]?: TextCells };

/** A table's job rows, by column, before their meaning is settled. It has `processing_time`, `time_per_piece` or both. */
export interface Cells extends Readonly<ColumnCells>, Begun {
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
  layout: Layout,
  settings: Settings,
  memory: CellMemory,
  diagnostics: Diagnostics,
): Cells {
  const reader = new CellReader(table, layout, settings, memory, diagnostics);
  while (reader.readRow());
  return reader.finish();
}

class CellReader {
  private readonly rows: Rows;
  private readonly firstLine: number;
  private readonly width: number;
  /** Spaces around a header show that the file pads its cells; elsewhere they are part of the text. */
  private readonly padded: number[];
  private readonly columns: ColumnCells = {};
  private readonly values: { column: ValueColumn; cell: number }[] = [];
  private readonly texts: { column: TextColumn; cell: number }[] = [];
  private readonly carriedCells: number[];
  private readonly carried: Cells['carried'];
  private readonly filter: RowFilter;
  private readonly memory: CellMemory;
  private readonly bytesAJob: number;
  private readonly diagnostics: Diagnostics;
  private lines: Uint32Array = new Uint32Array(0);
  private count = 0;

  constructor(
    table: Table,
    { headers, firstLine }: Layout,
    settings: Settings,
    memory: CellMemory,
    diagnostics: Diagnostics,
  ) {
    const { header, rows } = table;
    this.rows = rows;
    this.firstLine = firstLine;
    this.memory = memory;
    this.diagnostics = diagnostics;
    this.width = header.findLastIndex((text) => text.trim() !== '') + 1;
    const cells = [...Array(this.width).keys()];
    const written = JOB_COLUMNS.filter(({ output }) => output !== 'carried').map(({ name }) => headers[name]?.index);
    this.carriedCells = cells.slice(marginOf(table)).filter((cell) => !written.includes(cell));
    this.padded = cells.filter((cell) => header[cell] !== header[cell].trim());

    const expected = Math.max(16, Math.min(table.rowsAtMost, LIMITS.jobs));
    this.bytesAJob = memoryOfJob(headers, this.carriedCells.length, settings);
    memory.reserve(expected * this.bytesAJob);
    this.addColumns(headers, expected);
    this.resize(expected);
    if (this.carriedCells.length > 0) {
      const titles = this.carriedCells.map((cell) => header[cell].trim() || `column_${cell + 1}`);
      this.carried = { headers: titles, cells: new TextColumn(expected, memory.allocate) };
    }
    const lengths = (this.columns.processing_time ?? this.columns.time_per_piece) as ValueColumn;
    this.filter = new RowFilter(
      rows,
      { headers: withScaleOfProgress(headers, rows), settings, place: 'line', separator: table.reading.separator },
      lengths,
      diagnostics,
    );
  }

  /** False at the end of the table. */
  readRow(): boolean {
    const { rows, width, padded } = this;
    if (!rows.next()) return false;
    for (let cell = rows.count; cell < width; cell++) rows.starts[cell] = rows.ends[cell] = 0;
    if (rows.line < this.firstLine || this.filter.leavesOut(this.count)) return true;
    if (rows.count > width && !isBlank(rows, width, rows.count)) reportExtraCells(rows, width, this.diagnostics);
    for (let i = 0; i < padded.length; i++) trimCell(rows, padded[i]);
    if (this.count === this.lines.length) this.grow();
    this.storeCells();
    if (this.carried !== undefined) carryRow(this.carried.cells, rows, this.carriedCells);
    this.lines[this.count++] = rows.line;
    return true;
  }

  finish(): Cells {
    const { count, columns, carried } = this;
    const begun = this.filter.finish();
    const lines = this.lines.subarray(0, count);
    for (const { column } of this.values) Object.assign(column, { lines, values: column.values.subarray(0, count) });
    return { count, lines, ...columns, ...begun, due_date: columns.due_date as ValueColumn, carried };
  }

  private addColumns(headers: Headers, expected: number): void {
    for (const { name, planField } of VALUE_COLUMNS) {
      const header = headers[name];
      // Beside a plain duration, a quantity changes nothing.
      if (header === undefined || (name === 'quantity' && headers.time_per_piece === undefined)) continue;
      const column = new ValueColumn(header, this.diagnostics);
      if (name === 'due_date') column.asapRows = [];
      if (planField !== undefined) column.unread = new UnreadCells(name, header, this.diagnostics);
      this.columns[name] = column;
      this.values.push({ column, cell: header.index });
    }
    for (const { name } of TEXT_COLUMNS) {
      const header = headers[name];
      if (header === undefined) continue;
      const column = new TextColumn(expected, this.memory.allocate);
      this.columns[name] = { title: header.text, texts: column };
      this.texts.push({ column, cell: header.index });
    }
  }

  private storeCells(): void {
    const { values, texts, count } = this;
    const { bytes, starts, ends, isNumber, units } = this.rows;
    for (let i = 0; i < values.length; i++) {
      const { column, cell } = values[i];
      column.set(count, bytes, starts[cell], ends[cell], isNumber[cell]);
      if (units !== undefined && units[cell] !== 0) column.setUnit(count, units[cell]);
    }
    for (let i = 0; i < texts.length; i++) {
      const { column, cell } = texts[i];
      column.append(bytes, starts[cell], ends[cell]);
      column.endEntry();
    }
  }

  private grow(): void {
    const { count } = this;
    if (count === LIMITS.jobs) throw tooManyJobs(this.rows.line);
    const capacity = Math.min(Math.ceil(1.5 * count), LIMITS.jobs);
    this.memory.reserve((capacity - count) * this.bytesAJob);
    this.resize(capacity);
  }

  private resize(capacity: number): void {
    const { allocate } = this.memory;
    for (const { column } of this.values) column.resize(capacity, allocate);
    const lines = allocate(Uint32Array, capacity);
    lines.set(this.lines);
    this.lines = lines;
  }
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

/** Rows are judged as they are read, so whether 1 means 100% must be known from all of them beforehand. */
function withScaleOfProgress(headers: Headers, rows: Rows): Headers {
  const { progress } = headers;
  if (progress === undefined) return headers;
  const { index } = progress;
  let isPercent = false;
  while (!isPercent && rows.next()) {
    isPercent = index < rows.count && showsPercentages(textOf(rows.bytes, rows.starts[index], rows.ends[index]).trim());
  }
  rows.rewind();
  return { ...headers, progress: { ...progress, isPercent } };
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
