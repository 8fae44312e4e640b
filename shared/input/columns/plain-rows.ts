import type { TextColumn } from '../../model/text-column.ts';
import { CsvRows } from '../formats/csv-rows.ts';
import type { Rows } from '../formats/table.ts';
import { mayLabelTotal } from '../rows/row-filter.ts';
import { MAX_PLAIN_DIGITS, type ValueColumn } from '../values/value-column.ts';

// Local constants compile to immediates; imported ones are loaded on each use.
const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;
const ZERO = 0x30;
const EQUALS = 0x3d;
const MAX_DIGITS = MAX_PLAIN_DIGITS;
const LONGEST_ID = 64;
/** In a row. */
const MAX_MISSES = 16;

/**
 * A short cut for CSV of whole numbers and perhaps an id, which takes half the time of the general loop. It reads only
 * rows that the general loop would store as they stand, and stops before any other.
 */
export class PlainRows {
  private readonly rows: CsvRows;
  /** By cell. The id's has none. */
  private readonly columns: readonly (ValueColumn | undefined)[];
  private readonly ids: TextColumn | undefined;
  /** Every scan ends at a line feed, so none passes the last. */
  private readonly end: number;
  private misses = 0;

  private constructor(rows: CsvRows, columns: readonly (ValueColumn | undefined)[], ids: TextColumn | undefined) {
    this.rows = rows;
    this.columns = columns;
    this.ids = ids;
    this.end = rows.text.lastIndexOf(LF);
  }

  static of(rows: Rows, columns: readonly (ValueColumn | undefined)[], ids?: TextColumn): PlainRows | undefined {
    const isUsable = rows instanceof CsvRows && !/\d/.test(String.fromCharCode(rows.separator));
    return isUsable ? new PlainRows(rows, columns, ids) : undefined;
  }

  /** Not in a file of dates or decimals, where every try fails. */
  get pays(): boolean {
    return this.misses < MAX_MISSES;
  }

  /** Reads on from the cursor as job `first`, while `lines` has room. Returns the number of jobs then. */
  read(lines: Uint32Array, first: number): number {
    const values = this.columns.map((column) => column?.values);
    let count = first;
    while (count < lines.length && this.readRow(values, count)) lines[count++] = this.rows.nextLine;
    for (const column of this.columns) if (column !== undefined) column.plainCount += count - first;
    this.misses = count === first ? this.misses + 1 : 0;
    return count;
  }

  /** A row that proves not to be plain leaves only values that the general loop overwrites. */
  private readRow(values: (Float64Array | undefined)[], row: number): boolean {
    const { rows, ids } = this;
    const { text, separator } = rows;
    let at = rows.position;
    if (at + 1 >= this.end) return false;
    if (text[at] === CR) at++;
    if (text[at] !== LF) return false;
    let idFrom = 0;
    let idTo = 0;
    for (let cell = 0; cell < values.length; cell++) {
      if (cell > 0 && text[at] !== separator) return false;
      const from = ++at;
      const column = values[cell];
      if (column === undefined) {
        if (text[at] <= QUOTE || text[at] === EQUALS) return false;
        for (let byte = text[at]; byte !== separator && byte !== LF && byte !== CR; ) byte = text[++at];
        idFrom = from;
        idTo = at;
        if (at - from > LONGEST_ID || (cell === 0 && mayLabelTotal(text, from, at))) return false;
      } else {
        let value = 0;
        for (let digit = text[at] - ZERO; digit >= 0 && digit <= 9; digit = text[++at] - ZERO)
          value = value * 10 + digit;
        if (at === from || at - from > MAX_DIGITS) return false;
        column[row] = value;
      }
    }
    if (text[at] !== LF && text[at] !== CR) return false;
    if (ids !== undefined) {
      ids.append(text, idFrom, idTo);
      ids.endEntry();
    }
    rows.position = at;
    rows.nextLine++;
    return true;
  }
}
