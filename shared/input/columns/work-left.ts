// A job that has been begun takes only the time that it has left.
import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER } from '../../model/time.ts';
import { counted } from '../remedies.ts';
import type { Done } from '../rows/row-states.ts';
import { Amounts, TIMED } from '../values/amounts.ts';
import { refuseNegative, shareOneUnit } from '../values/arithmetic.ts';
import { POWERS_OF_TEN } from '../values/decimal.ts';
import type { Cells } from './cells.ts';
import { noteCombined } from './combined.ts';
import type { TimeContext } from './times.ts';

/** A third of a plain number is cut after this many more decimals. */
const MAX_ADDED_DECIMALS = 3;

/** The remaining times, if some job has one that can be set beside `whole`. Bare numbers have its unit. */
export function readRemaining(
  { remaining_time: column }: Cells,
  whole: Amounts,
  rowUnits: Uint8Array | undefined,
  { settings, markOf }: TimeContext,
): Amounts | undefined {
  if (column === undefined) return undefined;
  try {
    const remaining = new Amounts(column, markOf(column), 'down', settings);
    if (rowUnits !== undefined && column.header.unit === undefined) remaining.takeRowUnits(rowUnits, settings);
    refuseNegative(column, 'A remaining time');
    remaining.unit ??= whole.bareUnit(settings);
    // Throws if one of the two lacks the unit that it would take to compare them.
    if (!shareOneUnit([whole, remaining], settings)) {
      for (const part of [whole, remaining]) part.millisecondsOf(part.bareUnit(settings), settings);
    }
    return column.values.some((value) => !Number.isNaN(value)) ? remaining : undefined;
  } catch (error) {
    if (!(error instanceof InputError) || column.unread === undefined) throw error;
    column.unread.report(error.diagnostic, 'the column is not used');
    return undefined;
  }
}

/** Takes the share that is done off each length, unless the job has a remaining time. */
export function takeOffDone(
  total: Amounts,
  done: ReadonlyMap<number, Done>,
  remaining: Amounts | undefined,
  diagnostics: Diagnostics,
): void {
  const { values } = total.column;
  const shortened = new Map<Done['name'], { title: string; count: number }>();
  for (const [row, { share, name, title }] of done) {
    if (!(values[row] > 0) || (remaining !== undefined && remaining.column.values[row] >= 0)) continue;
    shorten(total, row, 1 - share);
    shortened.set(name, { title, count: (shortened.get(name)?.count ?? 0) + 1 });
  }
  for (const [name, { title, count }] of shortened) {
    const reading = `The work that ${quote(title)} shows as done is taken off ${counted(count, 'job', 'jobs')}`;
    noteCombined(title, reading, undoOf(total, name), diagnostics);
  }
}

/** Exact where the product has few digits. Otherwise it is rounded up: to a second, or to some more decimals. */
function shorten(total: Amounts, row: number, left: number): void {
  const value = total.column.values[row];
  const isWhole = (number: number): boolean =>
    Math.abs(number - Math.round(number)) <= 1e-12 * value * POWERS_OF_TEN[MAX_ADDED_DECIMALS];
  if (total.decimalsAt(row) === TIMED) {
    const seconds = Math.ceil((value * left) / MS_PER.seconds) * MS_PER.seconds;
    total.setTimed(row, isWhole(value * left) ? Math.round(value * left) : Math.min(value, seconds));
    return;
  }
  let added = 0;
  while (added < MAX_ADDED_DECIMALS && !isWhole(value * left * POWERS_OF_TEN[added])) added++;
  const mantissa = value * left * POWERS_OF_TEN[added];
  total.setDecimal(row, isWhole(mantissa) ? Math.round(mantissa) : Math.ceil(mantissa), total.decimalsAt(row) + added);
}

/** Both must be timed, or in one unit. */
export function replaceByRemaining(total: Amounts, remaining: Amounts, diagnostics: Diagnostics): void {
  const { values, header } = remaining.column;
  let replaced = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    const decimals = remaining.decimalsAt(row);
    replaced += +(values[row] !== total.column.values[row] || decimals !== total.decimalsAt(row));
    if (decimals === TIMED) total.setTimed(row, values[row]);
    else total.setDecimal(row, values[row], decimals);
  }
  if (replaced === 0) return;
  const inUnit = header.unit === undefined && remaining.unit !== undefined ? `, in ${remaining.unit},` : '';
  const reading = `${quote(header.text)}${inUnit} is the work that is left, and replaces the time of ${counted(replaced, 'job', 'jobs')}`;
  noteCombined(header.text, reading, undoOf(total, 'remaining_time'), diagnostics);
}

/** Undefined for a program's jobs. */
function undoOf({ column }: Amounts, name: Done['name'] | 'remaining_time'): Settings['columns'] {
  return column.header.index === undefined ? undefined : { [name]: null };
}
