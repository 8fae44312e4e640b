import type { KnownDiagnostic } from '../../../model/diagnostics.ts';
import { LIMITS } from '../../../model/size-limits.ts';
import type { HeaderCandidate } from '../header.ts';
import { cellTooLong, textTooLarge, tooManyColumns, tooManyRows } from '../refusals.ts';
import type { Rows, TableOptions } from '../table.ts';
import type { CellKind, SheetListener } from './sheet-reader.ts';
import { IntList, type TextPool } from './store.ts';

const END_OF_ROW = -1;
/** A cell's first integer holds, from the lowest bit: whether it is a number, its unit's code, and its column. */
const UNIT_MASK = 0xf;
const COLUMN_SHIFT = 5;

const WARNINGS = {
  hidden_rows: 'Hidden or filtered rows, from this one on, were read like the rest. Delete those that are not jobs.',
  merged_cells:
    'Cells are merged across rows, so each of those rows was given the value. Unmerge them if that is wrong.',
  error_cell: 'This cell, and maybe later ones, holds a spreadsheet error such as #N/A. Correct its formula.',
  uncalculated_formula:
    'This formula, and maybe later ones, has no saved result. Open the workbook in a spreadsheet program, recalculate and save it.',
};

/** Collects the rows under a sheet's header, then serves them. */
export class SheetRows implements SheetListener, Rows {
  bytes: Uint8Array;
  readonly starts = new Int32Array(LIMITS.columns);
  readonly ends = new Int32Array(LIMITS.columns);
  readonly isNumber = new Uint8Array(LIMITS.columns);
  readonly units = new Uint8Array(LIMITS.columns);
  count = 0;
  line = 0;
  readonly isDone = false;
  rowCount = 0;

  private readonly texts: TextPool;
  private readonly header: HeaderCandidate;
  private readonly options: TableOptions;
  /** Pairs: (column and type, text) for each cell, then (END_OF_ROW, line). */
  private readonly cells: IntList;
  private collectedCells = 0;
  private position = 0;
  private servedBytes = 0;
  private readonly warned = new Set<string>();
  /** Triples: (first line, column, last line). */
  private readonly merges: IntList;
  private mergeOrder: Int32Array | undefined;
  private nextMerge = 0;
  /** For each column, the last line that repeats the cell above it. */
  private readonly mergedUntil = new Int32Array(LIMITS.columns);

  constructor(texts: TextPool, header: HeaderCandidate, options: TableOptions) {
    this.texts = texts;
    this.bytes = texts.bytes;
    this.header = header;
    this.options = options;
    this.cells = new IntList(options);
    this.merges = new IntList(options);
  }

  cell(line: number, column: number, text: number, kind: CellKind, unitCode = 0): void {
    if (line <= this.header.line) return;
    if (column >= LIMITS.columns) throw tooManyColumns(line);
    if (this.texts.end(text) - this.texts.start(text) > LIMITS.cellBytes) throw cellTooLong(line);
    if (kind === 'error') this.warnOnce('error_cell', line, column);
    if (kind === 'uncalculated') this.warnOnce('uncalculated_formula', line, column);
    this.cells.push((column << COLUMN_SHIFT) | (unitCode << 1) | (kind === 'number' ? 1 : 0));
    this.cells.push(text);
  }

  endRow(line: number, isHidden: boolean): void {
    if (this.cells.length === this.collectedCells) return;
    if (++this.rowCount > LIMITS.jobs) throw tooManyRows(line);
    if (isHidden) this.warnOnce('hidden_rows', line);
    this.cells.push(END_OF_ROW);
    this.cells.push(line);
    this.collectedCells = this.cells.length;
  }

  merge(column: number, firstLine: number, lastLine: number): void {
    if (firstLine <= this.header.line || column >= this.header.cells.length) return;
    this.warnOnce('merged_cells', firstLine, column);
    for (const value of [firstLine, column, lastLine]) this.merges.push(value);
  }

  rewind(): void {
    this.position = 0;
    this.servedBytes = 0;
    this.nextMerge = 0;
    this.mergedUntil.fill(0);
  }

  next(): boolean {
    if (this.position >= this.collectedCells) return false;
    const { starts, ends, isNumber, units, texts, mergedUntil } = this;
    const cells = this.cells.values;
    let rowEnd = this.position;
    while (cells[rowEnd] !== END_OF_ROW) rowEnd += 2;
    const line = cells[rowEnd + 1];

    for (let column = 0; column < this.count; column++) {
      if (mergedUntil[column] >= line) continue;
      starts[column] = 0;
      ends[column] = 0;
      isNumber[column] = 0;
      units[column] = 0;
    }
    this.count = this.header.cells.length;
    for (let at = this.position; at < rowEnd; at += 2) {
      const column = cells[at] >> COLUMN_SHIFT;
      if (mergedUntil[column] >= line) continue;
      starts[column] = texts.start(cells[at + 1]);
      ends[column] = texts.end(cells[at + 1]);
      isNumber[column] = cells[at] & 1;
      units[column] = (cells[at] >> 1) & UNIT_MASK;
      this.count = Math.max(this.count, column + 1);
    }
    // Shared strings and merges let a small workbook stand for endless text.
    for (let column = 0; column < this.count; column++) this.servedBytes += ends[column] - starts[column];
    if (this.servedBytes > LIMITS.textBytes) throw textTooLarge();

    this.bytes = texts.bytes;
    this.line = line;
    this.position = rowEnd + 2;
    this.beginMerges();
    return true;
  }

  private beginMerges(): void {
    const { values, length } = this.merges;
    this.mergeOrder ??= Int32Array.from({ length: length / 3 }, (_, i) => 3 * i).sort((a, b) => values[a] - values[b]);
    for (; this.nextMerge < this.mergeOrder.length; this.nextMerge++) {
      const at = this.mergeOrder[this.nextMerge];
      if (values[at] > this.line) return;
      if (values[at] === this.line) this.mergedUntil[values[at + 1]] = values[at + 2];
    }
  }

  private warnOnce(code: keyof typeof WARNINGS, line: number, column = -1): void {
    const key = `${code} ${column}`;
    if (this.warned.has(key)) return;
    this.warned.add(key);
    const warning: KnownDiagnostic = { code, message: WARNINGS[code], line };
    if (this.header.cells[column]) warning.column = this.header.cells[column];
    this.options.diagnostics.warn(warning);
  }
}
