import { CsvRows } from '../input/formats/csv-rows.ts';
import { csvCell } from '../model/text.ts';
import { decode } from '../model/text-column.ts';
import type { Findings } from './findings.ts';

/** A cursor over one CSV file of a result, which reports cells that differ from what they should be. */
export class ResultTable {
  cells: string[] = [];
  private readonly rows: CsvRows;
  private readonly name: string;
  private readonly header: readonly string[];
  private readonly findings: Findings;

  constructor(name: string, bytes: Uint8Array, header: readonly string[], findings: Findings) {
    const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    this.rows = new CsvRows(bytes.subarray(hasBom ? 3 : 0), ',');
    this.name = name;
    this.header = header;
    this.findings = findings;
    this.next();
    // A carried column whose name a result also uses is written with a prefix.
    const unprefixed = (name = ''): string => name.replace(/^(input_)+|^'/, '');
    const { cells } = this;
    this.expect(header.map((name, column) => (unprefixed(cells[column]) === unprefixed(name) ? cells[column] : name)));
  }

  next(): boolean {
    const { rows } = this;
    this.cells = [];
    if (!rows.next()) return false;
    const from = rows.starts[0];
    const to = rows.ends[rows.count - 1];
    const text = decode(rows.bytes, from, to);
    // Decoding is slow by the call, and in ASCII a byte is a character.
    const isAscii = text.length === to - from;
    for (let cell = 0; cell < rows.count; cell++) {
      const start = rows.starts[cell];
      const end = rows.ends[cell];
      this.cells.push(isAscii ? text.slice(start - from, end - from) : decode(rows.bytes, start, end));
    }
    return true;
  }

  problem(message: string): void {
    this.findings.problem(`${this.place()}: ${message}`);
  }

  expect(expected: readonly string[]): void {
    const { cells, header } = this;
    if (cells.length !== expected.length) {
      this.problem(`there are ${cells.length} cells, but should be ${expected.length}.`);
      return;
    }
    for (let column = 0; column < cells.length; column++) {
      if (cells[column] === expected[column]) continue;
      this.findings.expect(`${this.place()}: ${header[column]}`, cells[column], expected[column]);
    }
  }

  private place(): string {
    return `${this.name}, line ${Math.max(1, this.rows.line)}`;
  }
}

/** Users' text as it reads back from a result: with the guard against formulas, and without the quoting. */
export function asWritten(text: string): string {
  const cell = csvCell(text);
  return cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}
