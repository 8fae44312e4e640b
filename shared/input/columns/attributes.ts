import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import type { TextColumn } from '../../model/text-column.ts';
import { Amounts } from '../values/amounts.ts';
import { type DecimalMark, POWERS_OF_TEN } from '../values/decimal.ts';
import { meansEmpty } from '../values/empty.ts';
import type { ValueColumn } from '../values/value-column.ts';
import { NO, YES } from '../values/yes-no.ts';
import { findRepeats } from './repeats.ts';
import { MAX_TICKS } from './times.ts';

const REPEATS_NAMED = 10;

/** Makes the weights whole, in place, and returns the factor. */
export function readWeights(column: ValueColumn, mark: DecimalMark): number {
  const { values } = column;
  const amounts = new Amounts(column, mark, 'up');
  const total = amounts.range().sum + column.emptyCount;
  let scale = amounts.mostDecimals;
  while (scale >= 0 && total * POWERS_OF_TEN[scale] > MAX_TICKS * (scale > 0 ? 0.999 : 1)) scale--;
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
    else if (!NO.test(text) && !meansEmpty(text)) reject(text, row);
  });
  return required;
}

export function warnOfRepeatedIds(
  ids: TextColumn,
  lines: Uint32Array,
  machineOfRow: Uint32Array | undefined,
  column: string,
  diagnostics: Diagnostics,
): void {
  let repeats = 0;
  findRepeats(ids, (row, first) => {
    if (++repeats > REPEATS_NAMED) return;
    const advice =
      machineOfRow?.[row] === machineOfRow?.[first]
        ? 'Each row counts as a job; check that neither is a copy.'
        : 'Each row counts as a job of its own. If they are operations of one order, their sequence is not modelled.';
    const message = `The id ${quote(ids.textAt(row))} is also on line ${lines[first]}. ${advice}`;
    diagnostics.warn({ code: 'repeated_id', message, line: lines[row], column });
  });
  if (repeats > REPEATS_NAMED) {
    const message = `${repeats - REPEATS_NAMED} more rows repeat an id. Each counts as a job of its own.`;
    diagnostics.warn({ code: 'repeated_id', message, column });
  }
}
