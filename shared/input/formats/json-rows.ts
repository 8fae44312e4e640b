import { InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import { withRoom } from './bytes.ts';
import { JsonScanner, OPEN_OBJECT } from './json-scanner.ts';
import { cellTooLong, tooManyColumns } from './refusals.ts';
import type { Rows } from './table.ts';

/** Where a file's jobs begin: at an array's bracket, or at the first of a run of objects. */
export interface JobsPlace {
  at: number;
  line: number;
  isArray: boolean;
  /** The arrays and objects around each job. */
  depth: number;
}

const encoder = new TextEncoder();

/** Reads each object as a row. A key seen for the first time adds a column to `header`. */
export class JsonRows implements Rows {
  bytes: Uint8Array;
  readonly starts = new Int32Array(LIMITS.columns);
  readonly ends = new Int32Array(LIMITS.columns);
  readonly isNumber = new Uint8Array(LIMITS.columns);
  count = 0;
  line = 0;
  readonly header: string[];
  readonly scanner: JsonScanner;

  private readonly place: JobsPlace;
  private readonly columns: Map<string, number>;
  /** For each place in an object, the key last seen there and its column. Most rows repeat the one before. */
  private readonly usualKeyStarts = new Int32Array(LIMITS.columns + 1);
  private readonly usualKeyLengths = new Int32Array(LIMITS.columns + 1);
  private readonly usualColumns = new Int32Array(LIMITS.columns + 1);
  /** The last row that gave each column a value, and the last that gave it one with escapes. */
  private readonly setInRow = new Int32Array(LIMITS.columns);
  private readonly escapedInRow = new Int32Array(LIMITS.columns);
  private row = 0;
  private isDone = false;
  private scratch: Uint8Array = new Uint8Array(0);

  constructor(text: Uint8Array, place: JobsPlace, header: string[]) {
    this.scanner = new JsonScanner(text, place.at, place.line);
    this.bytes = this.scanner.text;
    this.place = place;
    this.header = [...header];
    this.columns = new Map(header.map((name, column) => [name, column]));
  }

  rewind(): void {
    this.scanner.at = this.place.at;
    this.scanner.line = this.place.line;
    this.row = 0;
    this.isDone = false;
    this.setInRow.fill(0);
    this.escapedInRow.fill(0);
  }

  next(): boolean {
    const { scanner, starts, ends, isNumber, place } = this;
    this.isDone ||= place.isArray ? !scanner.nextElement(this.row === 0) : scanner.atEnd();
    if (this.isDone) return false;
    const first = scanner.peek();
    this.line = scanner.line;
    if (first !== OPEN_OBJECT) {
      // A syntax error is the more exact complaint.
      scanner.skipValue(place.depth);
      throw notAJob(this.line);
    }
    const row = ++this.row;

    let hasEscapes = false;
    let members = 0;
    for (; scanner.nextMember(members === 0); members++) {
      const column = this.columnOfKey(members);
      if (this.setInRow[column] === row) throw repeatedKey(scanner);
      this.setInRow[column] = row;
      const start = scanner.at;
      const kind = scanner.skipValue(place.depth + 1);
      const quotes = kind === 'string' || kind === 'escaped string' ? 1 : 0;
      starts[column] = start + quotes;
      ends[column] = kind === 'null' ? start : scanner.at - quotes;
      isNumber[column] = kind === 'number' ? 1 : 0;
      if (ends[column] - starts[column] > LIMITS.cellBytes) throw cellTooLong(scanner.line);
      if (kind === 'escaped string') {
        this.escapedInRow[column] = row;
        hasEscapes = true;
      }
    }

    this.count = this.header.length;
    if (members < this.count) this.clearAbsentCells();
    this.bytes = hasEscapes ? this.unescape() : scanner.text;
    return true;
  }

  private columnOfKey(member: number): number {
    const { text, keyStart, keyEnd } = this.scanner;
    const length = keyEnd - keyStart;
    if (length === this.usualKeyLengths[member]) {
      const usual = this.usualKeyStarts[member];
      let same = 1;
      while (same < length && text[usual + same] === text[keyStart + same]) same++;
      if (same === length) return this.usualColumns[member];
    }
    const name = this.scanner.key();
    let column = this.columns.get(name);
    if (column === undefined) {
      if (this.header.length === LIMITS.columns) throw tooManyColumns(this.scanner.line);
      column = this.header.push(name) - 1;
      this.columns.set(name, column);
    }
    this.usualKeyStarts[member] = keyStart;
    this.usualKeyLengths[member] = length;
    this.usualColumns[member] = column;
    return column;
  }

  private clearAbsentCells(): void {
    for (let column = 0; column < this.count; column++) {
      if (this.setInRow[column] === this.row) continue;
      this.starts[column] = 0;
      this.ends[column] = 0;
      this.isNumber[column] = 0;
    }
  }

  /** Copies the row, resolving escapes. No escape is shorter than what it stands for. */
  private unescape(): Uint8Array {
    const { scanner, starts, ends } = this;
    let to = 0;
    for (let column = 0; column < this.count; column++) {
      const start = starts[column];
      const end = ends[column];
      this.scratch = withRoom(this.scratch, to + end - start);
      starts[column] = to;
      if (this.escapedInRow[column] === this.row) {
        to += encoder.encodeInto(scanner.stringAt(start - 1, end + 1), this.scratch.subarray(to)).written;
      } else {
        for (let at = start; at < end; at++) this.scratch[to++] = scanner.text[at];
      }
      ends[column] = to;
    }
    return this.scratch;
  }
}

export function notAJob(line: number): InputError {
  return new InputError({
    code: 'not_a_job',
    message: 'Each job must be an object, such as {"id": "A", "processing_time": 5, "due_date": 12}.',
    line,
  });
}

export function repeatedKey(scanner: JsonScanner): InputError {
  return new InputError({
    code: 'repeated_key',
    message: `One object has the key ${quote(scanner.key())} twice. Keep only one.`,
    line: scanner.line,
  });
}
