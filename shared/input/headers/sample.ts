import { InputError } from '../../model/diagnostics.ts';
import { TextColumn } from '../../model/text-column.ts';
import { textOf } from '../formats/bytes.ts';
import type { Rows } from '../formats/table.ts';
import { parseDateText } from '../values/date-text.ts';
import { isDecimal } from '../values/decimal.ts';
import { isDuration } from '../values/durations.ts';
import { meansAsap, meansEmpty } from '../values/empty.ts';

const ROWS_SAMPLED = 200;
/** Enough to tell a number, a date or a status from other text. */
const BYTES_A_CELL = 100;

export const isAmount = (text: string): boolean => isDecimal(text, '.') || isDecimal(text, ',') || isDuration(text);
export const isDay = (text: string): boolean =>
  /^\d+(?:\.0)?$/.test(text)
    ? /^(?:(?:19|20)\d\d[01]\d[0-3]\d(?:\d{4}|\d{6})?|[12]\d{9}(?:\d{3})?)(?:\.0)?$/.test(text)
    : parseDateText(text) !== undefined;
export const isNothing = (text: string): boolean => /^[0.,: ]*$/.test(text);

/** A table's first rows, as evidence of what its columns hold. They are read only if a header leaves doubt. */
export class Sample {
  private readonly rows: Rows;
  private readonly width: number;
  private readonly firstLine: number;
  private cells?: TextColumn;
  private readonly columns: string[][] = [];

  constructor(rows: Rows, width: number, firstLine: number) {
    this.rows = rows;
    this.width = width;
    this.firstLine = firstLine;
  }

  get isRead(): boolean {
    return this.cells !== undefined;
  }

  /** A column's cells, trimmed, and '' where they mean nothing. */
  texts(index: number): readonly string[] {
    this.cells ??= this.read();
    if (this.columns[index] !== undefined) return this.columns[index];
    const { bytes, offsets, count } = this.cells;
    const texts: string[] = [];
    for (let at = index; at < count; at += this.width) {
      const text = textOf(bytes, offsets[at], offsets[at + 1]).trim();
      texts.push(meansEmpty(text) || meansAsap(text) ? '' : text);
    }
    this.columns[index] = texts;
    return texts;
  }

  filled(index: number): string[] {
    return this.texts(index).filter(Boolean);
  }

  /** Whether the table may have more rows than these. */
  get isPartial(): boolean {
    return this.texts(0).length === ROWS_SAMPLED;
  }

  /** Whether half or more of the filled cells pass. False of an empty column. */
  mostly(index: number, test: (text: string) => boolean): boolean {
    const filled = this.filled(index);
    return filled.length > 0 && 2 * filled.filter(test).length >= filled.length;
  }

  /** As `mostly`, but true of an empty column. */
  allows(index: number, test: (text: string) => boolean): boolean {
    return this.filled(index).length === 0 || this.mostly(index, test);
  }

  hasRepeats(index: number): boolean {
    return new Set(this.filled(index)).size < this.filled(index).length;
  }

  private read(): TextColumn {
    const { rows, width } = this;
    const cells = new TextColumn(width * ROWS_SAMPLED);
    try {
      while (cells.count < width * ROWS_SAMPLED && rows.next()) {
        if (rows.line < this.firstLine) continue;
        for (let cell = 0; cell < width; cell++) {
          const from = rows.starts[cell];
          if (cell < rows.count) cells.append(rows.bytes, from, Math.min(rows.ends[cell], from + BYTES_A_CELL));
          cells.endEntry();
        }
      }
    } catch (error) {
      // The reading proper meets the same row, and reports it.
      if (!(error instanceof InputError)) throw error;
    }
    rows.rewind();
    return cells;
  }
}
