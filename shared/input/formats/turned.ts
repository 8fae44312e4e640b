import { TextColumn } from '../../model/text-column.ts';
import type { HeaderCandidate } from './header.ts';
import type { Reading, Rows, Table, TableOptions } from './table.ts';

/** A table that was laid on its side, with a column a job. */
export function turnedTable(
  { cells: header, line, turned = [] }: HeaderCandidate,
  reading: Reading,
  options: TableOptions,
): Table {
  const message =
    'The table lies on its side, so each column was read as a job. Line numbers in other messages count its columns.';
  options.diagnostics.warn({ code: 'table_on_side', message, line });
  const width = header.length;
  const texts = new TextColumn(width * turned.length);
  for (const { cells } of turned) for (const cell of cells) texts.add(cell);
  let served = 0;
  const rows: Rows = {
    bytes: texts.bytes,
    starts: new Int32Array(width),
    ends: new Int32Array(width),
    isNumber: new Uint8Array(width),
    count: width,
    line: 0,
    next(): boolean {
      if (served === turned.length) return false;
      rows.starts.set(texts.offsets.subarray(served * width, (served + 1) * width));
      rows.ends.set(texts.offsets.subarray(served * width + 1, (served + 1) * width + 1));
      rows.line = turned[served++].line;
      return true;
    },
    rewind(): void {
      served = 0;
    },
  };
  return { header, headerLine: line, rows, rowsAtMost: turned.length, reading };
}
