import { InputError, quote } from '../../model/diagnostics.ts';
import { MS_PER, type Zone } from '../../model/time.ts';
import { isInClockChange } from '../../model/zone.ts';
import { meansEmpty } from './amounts.ts';
import { type DateOrder, type DateText, midnightOf, parseDateText } from './date-text.ts';
import type { ValueColumn } from './value-column.ts';

const CELLS_SAMPLED = 1000;
/** How databases and ERPs write "no date". */
const ZERO_DATE = /^(?:0+[-./]0+[-./]0+|0001-01-01)(?:[ T][0:]+)?$/;

/** Whether the column is meant to hold dates; its other cells are then errors. */
export function holdsDates(column: ValueColumn): boolean {
  let seen = 0;
  let dates = 0;
  column.someText((text) => {
    if (meansEmpty(text)) return false;
    if (parseDateText(text) !== undefined) dates++;
    return ++seen === CELLS_SAMPLED;
  });
  return dates > 0 && (2 * dates * column.textCount) / seen >= column.plainCount;
}

/** Whether every cell reads as a date like 20270301. */
export function holdsCompactDates(column: ValueColumn): boolean {
  const isCompact = (value: number): boolean => value >= 19_900_101 && value <= 99_991_231 && isRealDay(`${value}`);
  return (
    column.plainCount > 0 &&
    column.values.every((value) => Number.isNaN(value) || value === 0 || isCompact(value)) &&
    column.values.some((value) => value > 0 && value < 21_000_000)
  );
}

function isRealDay(text: string): boolean {
  const date = parseDateText(text);
  return date !== undefined && !Number.isNaN(midnightOf(date, undefined));
}

/** The order that some date in the columns proves, such as 25/9/2027. */
export function provenDateOrder(columns: readonly ValueColumn[]): DateOrder | undefined {
  let order: DateOrder | undefined;
  for (const column of columns) {
    column.someText((text) => {
      const date = text[4] === '-' && text[7] === '-' ? undefined : parseDateText(text);
      if (date?.isOrdered === false && date.month > 12 !== date.day > 12) order ??= date.month > 12 ? 'dmy' : 'mdy';
      return order !== undefined;
    });
  }
  return order;
}

/** Replaces the column's values by instants. A day without a time means its `start` or its `end`. */
export function readDates(column: ValueColumn, zone: Zone, order: DateOrder | undefined, edge: 'start' | 'end'): void {
  const { values } = column;
  let hasAskedForOrder = false;
  let midnights = 0;

  function read(text: string, row: number): void {
    values[row] = Number.NaN;
    const date = parseDateText(text);
    if (meansEmpty(text) || (text[0] === '0' && ZERO_DATE.test(text))) column.markEmpty(row);
    else if (date === undefined) {
      const remedy = 'is not a date, but others in this column are. Write it like 2027-03-01 or 2027-03-01 14:30.';
      column.reject(row, text, 'bad_date', remedy);
    } else if (order === undefined && needsOrder(date)) {
      const remedy = 'may have the day or the month first, and no other date tells. Set dateOrder to "dmy" or "mdy".';
      if (!hasAskedForOrder) column.reject(row, text, 'ambiguous_date', remedy);
      hasAskedForOrder = true;
    } else values[row] = instantOf(date, text, row);
  }

  function instantOf(date: DateText, text: string, row: number): number {
    const wall = midnightOf(date, order) + (date.time ?? (edge === 'end' ? MS_PER.days : 0));
    if (Number.isNaN(wall)) {
      const reading = date.isOrdered || order === undefined ? '' : ` when read as ${order} (see dateOrder)`;
      column.reject(row, text, 'bad_date', `is not a real date and time${reading}. Correct it.`);
      return wall;
    }
    if (date.time === 0) midnights++;
    if (date.hasShortYear) {
      const message = `${quote(text)} was read as the year ${date.year}. Write years with four digits to be sure.`;
      column.warnOnce(row, 'short_year', message);
    }
    if (date.offset !== undefined) return wall - date.offset;
    const instant = zone.instantOf(wall);
    if (date.time !== undefined && isInClockChange(zone, wall, instant)) {
      const message = `A clock change in ${zone.name} skips or repeats ${quote(text)}; it was read by the clock before the change. Add an offset, such as +01:00, to choose.`;
      column.warnOnce(row, 'clock_change', message);
    }
    return instant;
  }

  const zeroIsEmpty = column.plainCount > 0 && holdsCompactDates(column);
  for (let row = 0; column.plainCount > 0 && row < values.length; row++) {
    if (!Number.isNaN(values[row])) read(values[row] === 0 && zeroIsEmpty ? '' : `${values[row]}`, row);
  }
  column.someText(read);
  if (edge === 'end' && midnights > 0 && midnights === values.length - column.emptyCount) {
    const message =
      'Every due date has the time 00:00, and was read as the start of that day. Remove the times if you mean its end.';
    column.warnOnce(0, 'due_at_midnight', message);
  }
}

function needsOrder({ isOrdered, month, day }: DateText): boolean {
  return !isOrdered && month !== day && month <= 12 && day <= 12;
}

/** The `start` setting as an instant. */
export function readStart(text: string, zone: Zone, order: DateOrder | undefined, title: string): number {
  const date = parseDateText(text.trim());
  const isClear = date !== undefined && (order !== undefined || !needsOrder(date));
  const wall = isClear ? midnightOf(date, order ?? (date.month > 12 ? 'dmy' : 'mdy')) + (date.time ?? 0) : Number.NaN;
  if (Number.isNaN(wall)) {
    const message = `${title} ${quote(text)} is not a clear date. Write it like "2027-03-01T08:00".`;
    throw new InputError({ code: 'bad_settings', message });
  }
  return date?.offset === undefined ? zone.instantOf(wall) : wall - date.offset;
}
