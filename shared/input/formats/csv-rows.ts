import { InputError } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { asPlain, textOf, withRoom } from './bytes.ts';
import { cellTooLong, tooManyColumns } from './refusals.ts';
import type { Rows } from './table.ts';

// Local constants compile to immediates; imported ones are loaded on each use.
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const QUOTE = 0x22;
const EQUALS = 0x3d;
const MAX_COLUMNS = LIMITS.columns;
const MAX_CELL_BYTES = LIMITS.cellBytes;
const NOT_QUOTED = -1;
const NO_NUMBERS = new Uint8Array(MAX_COLUMNS + 1);

/** Scans delimited text in place. Only a row with a doubled quote is copied. Empty lines are skipped. */
export class CsvRows implements Rows {
  bytes: Uint8Array;
  readonly starts = new Int32Array(MAX_COLUMNS + 1);
  readonly ends = new Int32Array(MAX_COLUMNS + 1);
  readonly isNumber: Uint8Array = NO_NUMBERS;
  count = 0;
  line = 0;
  /** Told of each quoted cell that holds a line break. */
  onCellOfLines?: (text: string, cell: number, line: number) => void;

  private readonly text: Uint8Array;
  private readonly separator: number;
  /** After a row, the place of its line end, and the line that this ends. */
  private position = 0;
  private nextLine = 1;
  private start = { position: 0, nextLine: 1 };
  /** The cells of this row that hold doubled quotes. */
  private readonly escapedCells: number[] = [];
  private escapedCount = 0;
  private scratch: Uint8Array = new Uint8Array(0);

  constructor(text: Uint8Array, separator: string) {
    this.text = asPlain(text);
    this.bytes = this.text;
    this.separator = separator.charCodeAt(0);
  }

  /** Makes the next row the first, to which `rewind` returns. */
  startHere(): void {
    this.start = { position: this.position, nextLine: this.nextLine };
  }

  rewind(): void {
    this.position = this.start.position;
    this.nextLine = this.start.nextLine;
    this.escapedCount = 0;
  }

  next(): boolean {
    const { text, separator, starts, ends } = this;
    const length = text.length;
    let at = this.position;
    for (; at < length; at++) {
      const byte = text[at];
      if (byte !== LF && byte !== CR) break;
      if (byte === CR || at === 0 || text[at - 1] !== CR) this.nextLine++;
    }
    if (at >= length) {
      this.position = at;
      return false;
    }
    this.line = this.nextLine;

    const rowStart = at;
    let count = 0;
    for (;;) {
      const first = at < length ? text[at] : LF;
      const quotedEnd = first <= QUOTE || first === EQUALS ? this.readQuoted(at, count) : NOT_QUOTED;
      if (quotedEnd === NOT_QUOTED) {
        starts[count] = at;
        for (; at < length; at++) {
          const byte = text[at];
          if (byte === separator || (byte <= CR && (byte === LF || byte === CR))) break;
        }
        ends[count] = at;
      } else {
        at = quotedEnd;
      }
      // A spreadsheet can pad rows with thousands of empty cells.
      if (count < MAX_COLUMNS) count++;
      else if (ends[count] > starts[count]) throw tooManyColumns(this.line);
      if (at >= length || text[at] !== separator) break;
      at++;
    }

    this.count = count;
    this.position = at;
    if (this.escapedCount > 0) this.unescape(rowStart, at);
    else if (this.bytes !== text) this.bytes = text;
    if (at - rowStart > MAX_CELL_BYTES) this.checkCellLengths();
    return true;
  }

  /** Reads `"cell"`, also among spaces or as Excel's `="007"`, and returns where it ends. */
  private readQuoted(cellStart: number, cell: number): number {
    const { text } = this;
    const length = text.length;
    let open = this.skipSpaces(cellStart);
    const isFormula = open < length && text[open] === EQUALS;
    if (isFormula) open++;
    if (open >= length || text[open] !== QUOTE) return NOT_QUOTED;

    let lineBreaks = 0;
    let isEscaped = false;
    let close = open + 1;
    for (; close < length; close++) {
      const byte = text[close];
      if (byte > QUOTE) continue;
      if (byte === QUOTE) {
        if (close + 1 === length || text[close + 1] !== QUOTE) break;
        isEscaped = true;
        close++;
      } else if (byte === CR || (byte === LF && text[close - 1] !== CR)) {
        lineBreaks++;
      }
    }
    if (close >= length) throw this.unclosedQuote();

    const end = this.skipSpaces(close + 1);
    if (!this.endsCell(end)) {
      // Most likely a later cell's opening quote, and the rows between would be swallowed.
      if (lineBreaks > 0) throw this.unclosedQuote();
      if (!isFormula) this.checkQuotesArePaired(open);
      return NOT_QUOTED;
    }
    this.starts[cell] = open + 1;
    this.ends[cell] = close;
    if (lineBreaks > 0 && close - open <= MAX_CELL_BYTES)
      this.onCellOfLines?.(textOf(text, open + 1, close), cell, this.nextLine);
    this.nextLine += lineBreaks;
    if (isEscaped) this.escapedCells[this.escapedCount++] = cell;
    return end;
  }

  private skipSpaces(from: number): number {
    const { text, separator } = this;
    let at = from;
    while (at < text.length && text[at] !== separator && (text[at] === SPACE || text[at] === TAB)) at++;
    return at;
  }

  private endsCell(at: number): boolean {
    if (at >= this.text.length) return true;
    const byte = this.text[at];
    return byte === this.separator || byte === LF || byte === CR;
  }

  /** `"Rush" order` is plain text. With an odd quote left over, nobody can tell where the cell ends. */
  private checkQuotesArePaired(from: number): void {
    let quotes = 0;
    for (let at = from; !this.endsCell(at); at++) if (this.text[at] === QUOTE) quotes++;
    if (quotes % 2 === 1) throw this.unclosedQuote();
  }

  private unclosedQuote(): InputError {
    return new InputError({
      code: 'unclosed_quote',
      message:
        'A cell opens with a quote (") but does not end with one. Close or remove it. Inside a quoted cell, write a quote as two ("").',
      line: this.nextLine,
    });
  }

  /** Moves the row to the scratch array, and there halves doubled quotes and opens a quoted `="007"`. */
  private unescape(rowStart: number, rowEnd: number): void {
    const { text, starts, ends } = this;
    if (rowEnd - rowStart > MAX_CELL_BYTES) this.checkCellLengths(2 * MAX_CELL_BYTES);
    let size = 0;
    for (let cell = 0; cell < this.count; cell++) size += ends[cell] - starts[cell];
    const scratch = withRoom(this.scratch, size);
    let to = 0;
    let escaped = 0;
    for (let cell = 0; cell < this.count; cell++) {
      const isEscaped = escaped < this.escapedCount && this.escapedCells[escaped] === cell;
      const start = to;
      for (let at = starts[cell], end = ends[cell]; at < end; at++) {
        scratch[to++] = text[at];
        if (isEscaped && text[at] === QUOTE) at++;
      }
      const isFormula =
        isEscaped &&
        scratch[start] === EQUALS &&
        scratch[start + 1] === QUOTE &&
        to - start > 2 &&
        scratch.indexOf(QUOTE, start + 2) === to - 1;
      starts[cell] = isFormula ? start + 2 : start;
      ends[cell] = isFormula ? to - 1 : to;
      if (isEscaped) escaped++;
    }
    this.escapedCount = 0;
    this.scratch = scratch;
    this.bytes = scratch;
  }

  private checkCellLengths(limit: number = MAX_CELL_BYTES): void {
    for (let cell = 0; cell < this.count; cell++) {
      if (this.ends[cell] - this.starts[cell] > limit) throw cellTooLong(this.line);
    }
  }
}
