import { InputError, quote } from '../../model/diagnostics.ts';
import { withoutFormulaGuards } from '../../model/text.ts';
import type { Unit } from '../../model/time.ts';
import { cellTexts, textOf } from '../formats/bytes.ts';
import { CsvRows } from '../formats/csv-rows.ts';

/** A previous plan as it is stored: its schedule.csv, with a row added for each job that it rejected. */
export interface PreviousFile {
  readonly bytes: Uint8Array;
  /** The job file that it was made for. */
  readonly key: string;
  readonly unit?: Unit;
  /** How many of the last columns are the user's own, whatever their names. */
  readonly carriedColumns: number;
}

/** Points are instants, or plain numbers in the plan's unit. An empty cell is NaN. */
export interface PreviousRow {
  readonly id: string;
  readonly machine: string;
  readonly machineNumber: number;
  readonly start: number;
  readonly end: number;
  readonly processing: number;
  readonly due: number;
  readonly isLate: boolean;
  readonly promised: number;
}

export interface PreviousRows {
  readonly rows: readonly PreviousRow[];
  readonly unit?: Unit;
  /** Undefined if it has no point at all. */
  readonly isDated?: boolean;
  /** The most that any of its plain numbers has. */
  readonly decimals: number;
}

const NEEDED = ['id', 'start', 'end', 'status'];
const IS_LATE = new Map([
  ['on_time', false],
  ['late', true],
  ['rejected', true],
]);
const MAX_DECIMALS = 9;
const DATE = /^(?:\d{4}|\+\d{6})-\d\d-\d\dT/;
const BYTE_ORDER_MARK_LENGTH = 3;

/** The rows of a CSV file of a result, from its header on. */
export function resultRows(bytes: Uint8Array): CsvRows {
  return new CsvRows(bytes.subarray(bytes[0] === 0xef ? BYTE_ORDER_MARK_LENGTH : 0), ',');
}

/** Throws an InputError if the file is no schedule. */
export function readPreviousRows({ bytes, unit, carriedColumns }: PreviousFile): PreviousRows {
  const table = resultRows(bytes);
  const header = table.next() ? cellTexts(table) : [];
  const indexOf = new Map(header.slice(0, header.length - carriedColumns).map((name, index) => [name, index]));
  const lacking = NEEDED.find((name) => !indexOf.has(name));
  if (lacking !== undefined) throw damaged(`It has no column ${quote(lacking)}.`);
  let isDated: boolean | undefined;
  let decimals = 0;

  const cell = (name: string): string => {
    const index = indexOf.get(name);
    return index === undefined ? '' : textOf(table.bytes, table.starts[index], table.ends[index]);
  };
  const point = (name: string): number => {
    const text = cell(name);
    if (text === '') return Number.NaN;
    isDated ??= DATE.test(text);
    const value = isDated ? (DATE.test(text) ? Date.parse(text) : Number.NaN) : Number(text);
    if (!Number.isFinite(value)) throw damaged(`On line ${table.line}, the ${name} ${quote(text)} cannot be read.`);
    if (!isDated && text.includes('.')) decimals = Math.max(decimals, text.length - 1 - text.indexOf('.'));
    return value;
  };
  const rows: PreviousRow[] = [];
  while (table.next()) {
    const isLate = table.count === header.length ? IS_LATE.get(cell('status')) : undefined;
    if (isLate === undefined) throw damaged(`Line ${table.line} is not a row of a schedule.`);
    rows.push({
      id: withoutFormulaGuards(cell('id')),
      machine: withoutFormulaGuards(cell('machine')),
      machineNumber: Number(cell('machine_number') || 1),
      start: point('start'),
      end: point('end'),
      processing: Number(cell('processing_time')),
      due: point('due_date'),
      isLate,
      promised: point('promised_end'),
    });
  }
  return { rows, unit, isDated, decimals: Math.min(decimals, MAX_DECIMALS) };
}

function damaged(message: string): InputError {
  return new InputError({ code: 'bad_previous', message });
}
