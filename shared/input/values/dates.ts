import { InputError, quote } from '../../model/diagnostics.ts';
import { MS_PER, type Zone } from '../../model/time.ts';
import { isInClockChange } from '../../model/zone.ts';
import { offering } from '../remedies.ts';
import { meansNoDate, numberedDates, unixInstant } from './date-columns.ts';
import { hasDots, type OrderKnown } from './date-order.ts';
import { type DateOrder, type DateText, midnightOf, parseDateText } from './date-text.ts';
import type { ValueColumn } from './value-column.ts';

export interface DateReading extends OrderKnown {
  readonly zone: Zone;
  /** What a day without a time means. */
  readonly edge: 'start' | 'end';
  /** The time of day from another column, for a date that has none. */
  readonly timeOf?: (row: number) => number | undefined;
}

/** Replaces the column's values by instants. */
export function readDates(column: ValueColumn, { zone, order, excludesDots, edge, timeOf }: DateReading): void {
  const { values, header } = column;
  const numbered = numberedDates(column);
  const mixture = new Mixture();
  let hasAskedForOrder = false;
  let midnights = 0;

  function read(cell: string, row: number): void {
    values[row] = Number.NaN;
    const text = numbered === undefined ? cell : spelledOut(cell, header.datePattern);
    const instant = numbered === 'unix' ? unixInstant(Number(cell.replace(',', '.'))) : undefined;
    const date = instant === undefined ? parseDateText(text) : undefined;
    if (instant !== undefined) values[row] = instant;
    else if ((date === undefined || !(date.year > 1 && date.month > 0 && date.month < 99)) && meansNoDate(text))
      column.markEmpty(row);
    else if (date === undefined) {
      const remedy = 'is not a date, but others in this column are. Write it like 2027-03-01 or 2027-03-01 14:30.';
      column.reject(row, cell, 'bad_date', remedy);
    } else if (needsOrder(date) && (order === undefined || (excludesDots && hasDots(text)))) {
      const remedy =
        'may have the day or the month first, and no date written like it tells. Set dateOrder to "dmy" or "mdy"';
      const { message, choices } = offering(remedy, [{ dateOrder: 'dmy' }, { dateOrder: 'mdy' }]);
      if (!hasAskedForOrder) column.reject(row, cell, 'ambiguous_date', message, choices);
      hasAskedForOrder = true;
    } else values[row] = instantOf(date, cell, row);
  }

  function timeIn({ time, offset }: DateText, row: number): number | undefined {
    if (time !== undefined && time !== 0) return time;
    const given = offset === undefined ? timeOf?.(row) : undefined;
    if (given !== undefined || header.midnightIsWholeDay) return given;
    if (time === 0) midnights++;
    return time;
  }

  function instantOf(date: DateText, text: string, row: number): number {
    const time = timeIn(date, row);
    const midnight = midnightOf(date, order);
    const wall = midnight + (time ?? (edge === 'end' ? MS_PER.days : 0));
    if (Number.isNaN(wall)) {
      const source = order === header.dateOrder ? 'as the header says; see dateOrder' : 'see dateOrder';
      const reading = date.isOrdered || order === undefined ? '' : ` when read as ${order} (${source})`;
      column.reject(row, text, 'bad_date', `is not a real date and time${reading}. Correct it.`);
      return wall;
    }
    mixture.add(date, text, row);
    if (date.hasShortYear && !column.hasWarned('short_year')) {
      const message = `${quote(text)} was read as the year ${new Date(midnight).getUTCFullYear()}. Write years with four digits to be sure.`;
      column.warnOnce(row, 'short_year', message);
    }
    if (date.offset !== undefined) return wall - date.offset;
    const instant = zone.instantOf(wall);
    if (time !== undefined && isInClockChange(zone, wall, instant)) {
      const message = `A clock change in ${zone.name} skips or repeats ${quote(text)}; it was read by the clock before the change. Add an offset, such as +01:00, to choose.`;
      column.warnOnce(row, 'clock_change', message);
    }
    return instant;
  }

  for (let row = 0; column.plainCount > 0 && row < values.length; row++) {
    if (!Number.isNaN(values[row])) read(`${values[row]}`, row);
  }
  column.someText(read);
  mixture.warnIfHalfConverted(column);
  if (numbered === 'unix')
    column.warnOnce(
      0,
      'unix_times',
      'These numbers were read as Unix times. If they are plain numbers, set start to a number: {"start": 0}.',
      [{ start: 0 }],
    );
  if (
    edge === 'end' &&
    midnights > 0 &&
    midnights === values.length - column.emptyCount - (column.asapRows?.length ?? 0)
  ) {
    const message =
      'Every due date has the time 00:00, and was read as the start of that day. Remove the times if you mean its end.';
    column.warnOnce(0, 'due_at_midnight', message);
  }
}

/** A number in a column of dates, as `parseDateText` knows it. Spreadsheets drop a leading 0 and add ".0". */
function spelledOut(cell: string, pattern: string | undefined): string {
  const digits = cell.replace(/^(\d+)[.,]0+$/, '$1');
  if (/^0+$/.test(digits)) return '';
  if (pattern === undefined || !/^\d+$/.test(digits) || meansNoDate(digits) || pattern === 'yyyymmdd') return digits;
  const padded = digits.padStart(pattern.length, '0');
  return padded.length > pattern.length ? digits : `${padded.slice(0, 2)}-${padded.slice(2, 4)}-${padded.slice(4)}`;
}

/**
 * A spreadsheet set to the other order converts the dates that it can, swapping day and month, and leaves the rest
 * as text. Its mark: no converted date has a day past 12, and every unconverted one has.
 */
class Mixture {
  private converted?: { text: string; row: number };
  private unconverted?: string;
  private isRefuted = false;

  add({ isOrdered, month, day }: DateText, text: string, row: number): void {
    if (isOrdered ? day > 12 : month <= 12 && day <= 12) this.isRefuted = true;
    else if (!isOrdered) this.unconverted ??= text;
    else if (month !== day && text[4] === '-') this.converted ??= { text, row };
  }

  warnIfHalfConverted(column: ValueColumn): void {
    const { converted, unconverted } = this;
    if (this.isRefuted || converted === undefined || unconverted === undefined) return;
    const message = `A spreadsheet seems to have converted only some of these dates, and may have swapped their day and month: compare ${quote(converted.text)} with ${quote(unconverted)}. They were read as they stand. Check them against the source, or use the original export.`;
    column.warnOnce(converted.row, 'half_converted_dates', message);
  }
}

function needsOrder({ isOrdered, month, day }: DateText): boolean {
  return !isOrdered && month !== day && month <= 12 && day <= 12;
}

/** A `start` setting as an instant. `title` names it in an error. */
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
