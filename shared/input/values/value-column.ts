import { newColumn } from '../../model/allocator.ts';
import type { DiagnosticCode } from '../../model/codes.ts';
import { type Diagnostics, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { decode, TextColumn } from '../../model/text-column.ts';
import { isDate } from '../../model/time.ts';
import type { Header } from '../headers/header.ts';
import { roughNumber } from './decimal.ts';
import { meansAsap } from './empty.ts';
import type { UnreadCells } from './unread-cells.ts';

const SPACE = 0x20;
const ZERO = 0x30;
const LETTER_A = 0x61;
const MAX_PLAIN_DIGITS = 15;
const TEXTS_A_BLOCK = 4096;
const EMPTY_ROWS_KEPT = 100;
const NO_TEXTS = new TextColumn(0);

/** What a column's name says of its values. */
export type ColumnTitle = Pick<Header, 'text'> & Partial<Header>;

/**
 * A column of numbers, durations or dates. Plain whole numbers are read at once. Other cells wait as text,
 * because their meaning (decimal mark, day and month order) depends on the column as a whole.
 */
export class ValueColumn {
  readonly header: ColumnTitle;
  /** NaN where a cell is empty or waits as text. */
  values: Float64Array;
  plainCount = 0;
  /** Only a program can give these: a file's plain cells are digits alone. */
  hasPlainNegatives = false;
  emptyCount = 0;
  /** The first of them, which are enough for messages. */
  readonly emptyRows: number[] = [];
  /** Set once all rows are read. */
  lines: Uint32Array = new Uint32Array(0);
  /** The `unitCode` of each row that has a unit beside its number, as in a workbook's format. */
  rowUnits?: Uint8Array;
  /** If it is given a list, the column takes "ASAP" as neither a value nor a gap, and notes the row there. */
  asapRows?: number[];
  /** If it has this, a cell that cannot be read is reported there, and counts as empty. */
  unread?: UnreadCells;
  private readonly warned = new Set<DiagnosticCode>();
  private readonly diagnostics: Diagnostics;
  private texts = NO_TEXTS;
  /** The rows of the texts; bitwise inverted where the file typed the cell as a number. */
  private textRows: Int32Array = new Int32Array(0);

  constructor(header: ColumnTitle, diagnostics: Diagnostics) {
    this.header = header;
    this.diagnostics = diagnostics;
    this.values = new Float64Array(0);
  }

  get textCount(): number {
    return this.texts.count;
  }

  resize(capacity: number, allocate = newColumn): void {
    const values = allocate(Float64Array, capacity);
    values.set(this.values);
    this.values = values;
  }

  /** Before the text itself is added. Many columns have no text at all, and so get no room for it. */
  private noteText(row: number, isNumber: boolean): void {
    const { count } = this.texts;
    if (count === this.textRows.length) {
      const textRows = new Int32Array(this.values.length);
      textRows.set(this.textRows);
      this.textRows = textRows;
      if (count === 0) this.texts = new TextColumn(textRows.length);
    }
    this.textRows[count] = isNumber ? ~row : row;
  }

  set(row: number, bytes: Uint8Array, from: number, to: number, isNumber: number): void {
    let value = 0;
    let at = from;
    for (; at < to; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
    }
    if (at === to && to > from && to - from <= MAX_PLAIN_DIGITS) {
      this.values[row] = value;
      this.plainCount++;
    } else this.setOther(row, bytes, from, to, isNumber);
  }

  /** A workbook's rows are counted before they are read, so its columns never grow. */
  setUnit(row: number, code: number): void {
    this.rowUnits ??= new Uint8Array(this.values.length);
    this.rowUnits[row] = code;
  }

  /** Of the rows from `first` to the last that is set, which is `end - 1`. */
  roughSum(first: number, end: number): number {
    let sum = 0;
    for (let row = first; row < end; row++) sum += this.values[row] || 0;
    for (let i = this.textCount - 1; i >= 0 && Math.max(this.textRows[i], ~this.textRows[i]) >= first; i--) {
      sum += roughNumber(this.texts.textAt(i)) || 0;
    }
    return sum;
  }

  /** Takes a value from a program. Decimals count as they print. */
  setValue(row: number, value: unknown): void {
    if (Number.isSafeInteger(value) || (typeof value === 'boolean' && this.header.text === 'required')) {
      const number = +(value as number | boolean);
      this.values[row] = number;
      if (number < 0) this.hasPlainNegatives = true;
      this.plainCount++;
      return;
    }
    this.values[row] = Number.NaN;
    const text = textOfValue(value);
    if (text === undefined) {
      const code = isDate(value) ? 'bad_date' : 'bad_number';
      this.reject(
        row,
        printed(value),
        code,
        'is not a finite number, a valid Date or text. Pass one, or leave it out.',
      );
    } else if (text === '') this.markEmpty(row);
    else if (this.asapRows && meansAsap(text)) this.asapRows.push(row);
    else {
      this.noteText(row, typeof value === 'number');
      this.texts.add(text);
    }
  }

  private setOther(row: number, bytes: Uint8Array, from: number, to: number, isNumber: number): void {
    let first = from;
    let end = to;
    while (first < end && bytes[first] <= SPACE) first++;
    while (first < end && bytes[end - 1] <= SPACE) end--;
    this.values[row] = Number.NaN;
    if (first === end) this.markEmpty(row);
    else if (end - first < to - from) this.set(row, bytes, first, end, isNumber);
    else if (this.asapRows && (bytes[from] | 0x20) === LETTER_A && meansAsap(decode(bytes, from, to)))
      this.asapRows.push(row);
    else {
      this.noteText(row, isNumber === 1);
      this.texts.append(bytes, from, to);
      this.texts.endEntry();
    }
  }

  markEmpty(row: number): void {
    if (this.emptyCount++ < EMPTY_ROWS_KEPT) this.emptyRows.push(row);
  }

  /** Visits the waiting cells, until `visit` returns true. */
  someText(visit: (text: string, row: number, isNumber: boolean) => unknown): void {
    const { bytes, offsets, count } = this.texts;
    for (let first = 0; first < count; first += TEXTS_A_BLOCK) {
      // Decoding costs far more a call than a byte, so ASCII is decoded a block at a time and sliced.
      const end = Math.min(count, first + TEXTS_A_BLOCK);
      const base = offsets[first];
      const block = decode(bytes, base, offsets[end]);
      const isAscii = block.length === offsets[end] - base;
      for (let i = first; i < end; i++) {
        const text = isAscii ? block.slice(offsets[i] - base, offsets[i + 1] - base) : tidy(this.texts.textAt(i));
        const row = this.textRows[i];
        if (visit(text, row < 0 ? ~row : row, row < 0) === true) return;
      }
    }
  }

  error(row: number, code: DiagnosticCode, message: string, choices?: Settings[]): void {
    const fault = { code, message, line: this.lines[row], column: this.header.text, ...(choices && { choices }) };
    if (this.unread === undefined) {
      this.diagnostics.error(fault);
      return;
    }
    this.unread.report(fault);
    this.values[row] = Number.NaN;
    this.markEmpty(row);
  }

  reject(row: number, text: string, code: DiagnosticCode, remedy: string, choices?: Settings[]): void {
    this.error(row, code, `${quote(text)} ${remedy}`, choices);
  }

  hasWarned(code: DiagnosticCode): boolean {
    return this.warned.has(code);
  }

  /** Once a kind: a warning that holds for one cell usually holds for thousands. */
  warnOnce(row: number, code: DiagnosticCode, message: string, choices?: Settings[]): void {
    if (this.hasWarned(code)) return;
    this.warned.add(code);
    this.diagnostics.warn({
      code,
      message,
      line: this.lines[row],
      column: this.header.text,
      ...(choices && { choices }),
    });
  }
}

/** `String`, which throws for some values, such as an object without a prototype. */
export function printed(value: unknown): string {
  try {
    return String(value);
  } catch {
    return Object.prototype.toString.call(value);
  }
}

function textOfValue(value: unknown): string | undefined {
  if (value == null) return '';
  if (typeof value === 'string') return value.trim();
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  return Number.isFinite(value) ? String(value) : undefined;
}

/** Typographic spaces, dashes and full-width digits become plain ones; fractions such as ½ stay unreadable. */
function tidy(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\u200b-\u200f\ufeff]/g, '')
    .replace(/\s/g, ' ')
    .replace(/[\u2010-\u2013\u2212]/g, '-')
    .trim();
}
