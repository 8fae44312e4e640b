import type { Diagnostics } from '../../model/diagnostics.ts';

/** A cursor over rows of cells. `starts`, `ends` and `isNumber` are the same arrays for every row. */
export interface Rows {
  /** Moves to the next row, which may hold only blank cells. Throws an InputError if the rest is unreadable. */
  next(): boolean;
  /** Goes back to before the first row. */
  rewind(): void;
  /** UTF-8. It may be another array for the next row, or be overwritten. */
  bytes: Uint8Array;
  /** Cell i < count is bytes[starts[i], ends[i]): unquoted, unescaped and untrimmed. */
  starts: Int32Array;
  ends: Int32Array;
  /** 1 for a typed number (JSON, xlsx), which is spelled with a point and maybe an exponent. */
  isNumber: Uint8Array;
  /** In a workbook: the `unitCode` of the unit that a number's format shows, or 0. */
  units?: Uint8Array;
  /** May be less or more than the header's length. */
  count: number;
  /** Where the row starts, from 1. */
  line: number;
}

export interface Reading {
  format: 'csv' | 'xlsx' | 'json' | 'jsonl';
  gzip: boolean;
  encoding?: string;
  separator?: string;
  sheet?: string;
}

export interface Table {
  header: string[];
  headerLine: number;
  /** The rows after the header. */
  rows: Rows;
  /** An upper bound on the number of rows, for preallocation. */
  rowsAtMost: number;
  reading: Reading;
  /** The text of a JSON file's own settings. */
  settings?: string;
}

export interface TableOptions {
  /** How many of the two required job columns these cells name. */
  headerScore(cells: string[]): number;
  sheet?: string | undefined;
  /** The code page of text that is not Unicode. */
  encoding?: string | undefined;
  /** Told a workbook's sheets, even if none can be read. */
  onSheets?(names: string[]): void;
  /** Told the extra bytes before each big allocation. It may throw. */
  reserve(bytes: number): void;
  diagnostics: Diagnostics;
}
