import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import { LIMITS } from '../../model/size-limits.ts';
import type { TextColumn } from '../../model/text-column.ts';
import { Amounts } from '../values/amounts.ts';
import { type DecimalMark, POWERS_OF_TEN } from '../values/decimal.ts';
import type { ValueColumn } from '../values/value-column.ts';
import { findRepeats } from './repeats.ts';
import { MOST_TICKS } from './times.ts';

const YES = /^(?:yes|y|true|t|x|1[.,]0+|ja|wahr|oui|vrai|s[ií]|✓|✔)$/i;
const NO = /^(?:no|n|false|f|-?|0[.,]0+|nein|falsch|non|faux)$/i;
const REPEATS_NAMED = 10;

/** Makes the weights whole, in place, and returns the factor. */
export function readWeights(column: ValueColumn, mark: DecimalMark): number {
  const { values } = column;
  const amounts = new Amounts(column, mark, 'up');
  const total = amounts.range().sum + column.emptyCount;
  let scale = amounts.mostDecimals;
  while (scale >= 0 && total * POWERS_OF_TEN[scale] > MOST_TICKS * (scale > 0 ? 0.999 : 1)) scale--;
  if (scale < 0) {
    const message = 'The weights add up to more than 2^53 and cannot be held exactly. Scale them down.';
    throw new InputError({ code: 'too_large', message, column: column.header.text });
  }
  amounts.toScale(scale);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) values[row] = POWERS_OF_TEN[scale];
    if (values[row] < 0) column.error(row, 'bad_weight', 'A weight cannot be negative. Leave it empty for 1.');
  }
  return POWERS_OF_TEN[scale];
}

export function readRequired(column: ValueColumn): Uint8Array {
  const reject = (text: string, row: number): void =>
    column.reject(
      row,
      text,
      'bad_required',
      'is neither yes nor no. Write yes, true, 1 or x; or no, false, 0 or nothing.',
    );
  const required = new Uint8Array(column.values.length);
  for (let row = 0; row < required.length; row++) {
    if (column.values[row] > 1) reject(`${column.values[row]}`, row);
    else required[row] = column.values[row];
  }
  column.someText((text, row) => {
    if (YES.test(text)) required[row] = 1;
    else if (!NO.test(text)) reject(text, row);
  });
  return required;
}

export interface MachineNames {
  /** In order of first appearance. */
  readonly names: string[];
  readonly ofRow: Uint32Array;
}

/** Differences that nobody can see do not make another machine. */
export function tidyName(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

export function readMachineNames(
  cells: TextColumn,
  lines: Uint32Array,
  column: string,
  diagnostics: Diagnostics,
): MachineNames {
  const firstRow = new Int32Array(cells.count).fill(-1);
  findRepeats(cells, (row, first) => {
    firstRow[row] = first;
  });
  const ofRow = new Uint32Array(cells.count);
  const numbers = new Map<string, number>();
  const spellings = new Map<string, string>();
  for (let row = 0; row < cells.count; row++) {
    if (firstRow[row] >= 0) {
      ofRow[row] = ofRow[firstRow[row]];
      continue;
    }
    const name = tidyName(cells.textAt(row));
    ofRow[row] = numbers.get(name) ?? numbers.size;
    if (numbers.has(name)) continue;
    numbers.set(name, numbers.size);
    const place = { line: lines[row], column };
    if (numbers.size > LIMITS.machines) {
      const message = `The file has more than ${LIMITS.machines} machines. Check the machine column, or split the file.`;
      throw new InputError({ code: 'too_many_machines', message, ...place });
    }
    const likeness = name
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[\u0300-\u036f]|(?<!\d)[ ._-]|[ ._-](?!\d)/g, '');
    const twin = spellings.get(likeness);
    spellings.set(likeness, name);
    if (twin !== undefined) {
      const message = `${quote(name)} and ${quote(twin)} were scheduled as two machines. If they are one, spell them alike.`;
      diagnostics.warn({ code: 'similar_machines', message, ...place });
    } else if (name === '') {
      const message =
        'Jobs with an empty machine were scheduled together, as one more machine. Fill it in to place them.';
      diagnostics.warn({ code: 'empty_machine', message, ...place });
    }
  }
  return { names: [...numbers.keys()], ofRow };
}

export function warnOfRepeatedIds(ids: TextColumn, lines: Uint32Array, column: string, diagnostics: Diagnostics): void {
  let repeats = 0;
  findRepeats(ids, (row, first) => {
    if (++repeats > REPEATS_NAMED) return;
    const message = `The id ${quote(ids.textAt(row))} is also on line ${lines[first]}. Both jobs were scheduled; delete one if it is a copy.`;
    diagnostics.warn({ code: 'repeated_id', message, line: lines[row], column });
  });
  if (repeats > REPEATS_NAMED) {
    const message = `${repeats - REPEATS_NAMED} more rows repeat an id. All were scheduled; delete any that are copies.`;
    diagnostics.warn({ code: 'repeated_id', message, column });
  }
}
