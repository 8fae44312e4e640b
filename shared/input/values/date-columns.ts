import { midnightOf, parseDateText } from './date-text.ts';
import { meansEmpty } from './empty.ts';
import type { ValueColumn } from './value-column.ts';

/** How a column of numbers spells dates: as 20270301, or as seconds or milliseconds since 1970. */
export type NumberedDates = 'compact' | 'unix';

const CELLS_SAMPLED = 1000;
const TEXTS_TRIED = 20;
/** Seven digits: a compact date that has lost one. */
const SMALLEST_TYPO = 1e6;
const SMALLEST_DATE = 1e7;
const UNIX_SECONDS = { from: 1.5e9, to: 2.5e9 };
/** How databases and ERPs write "no date". */
const NO_DATE =
  /^(?:(?:0+[-./]0+[-./]0+|0001-01-01|9999-99-99|99[./]99[./]9999)(?:[ T][0:]+)?|9{8}|9{12}|9{14}|never)$/i;

export function meansNoDate(text: string): boolean {
  return meansEmpty(text) || NO_DATE.test(text);
}

/** Whether the column is meant to hold dates written as such; its other cells are then errors. */
export function holdsDates(column: ValueColumn): boolean {
  let seen = 0;
  let dates = 0;
  column.someText((text) => {
    if (meansEmpty(text)) return false;
    if (parseDateText(text) !== undefined) dates++;
    // A column of text alone is settled by its first date.
    return ++seen === CELLS_SAMPLED || (dates > 0 && column.plainCount === 0);
  });
  return dates > 0 && (2 * dates * column.textCount) / seen >= column.plainCount;
}

/** Judged by most of the cells, so that one typo is an error and does not turn the rest into numbers. */
export function numberedDates(column: ValueColumn): NumberedDates | undefined {
  if (column.header.datePattern !== undefined) return 'compact';
  const sample = sampleNumbers(column);
  if (sample.every((value) => value < SMALLEST_DATE)) return undefined;
  const numbers = sample.filter((value) => !isFarFuture(value));
  const others = numbers.filter((value) => !isCompactDate(value));
  const dates = numbers.length - others.length;
  const areAllDateShaped = dates > 0 && others.every((value) => /^20[0-4]\d(?:0\d|1[0-3])[0-3]\d$/.test(String(value)));
  if (
    dates > others.length ||
    areAllDateShaped ||
    (dates > 0 && dates === others.length && others.every((value) => value >= SMALLEST_TYPO))
  ) {
    return 'compact';
  }
  // Under "Due (µs)" they count from some other start.
  if (![undefined, 'seconds', 'milliseconds'].includes(column.header.unit)) return undefined;
  const instants = numbers.filter((value) => unixInstant(value) !== undefined).length;
  return 2 * instants > numbers.length ? 'unix' : undefined;
}

export function unixInstant(value: number): number | undefined {
  // Seconds, milliseconds, microseconds or nanoseconds.
  const milliseconds = value < 1e11 ? value * 1000 : value / (value < 1e14 ? 1 : value < 1e17 ? 1e3 : 1e6);
  return milliseconds >= UNIX_SECONDS.from * 1000 && milliseconds <= UNIX_SECONDS.to * 1000
    ? Math.round(milliseconds)
    : undefined;
}

/** Numbers above 0 from all over the column: the first in each of many stretches. */
function sampleNumbers(column: ValueColumn): number[] {
  const { values } = column;
  const numbers: number[] = [];
  const step = Math.ceil(values.length / CELLS_SAMPLED);
  for (let from = 0; column.plainCount > 0 && from < values.length; from += step) {
    let row = from;
    while (row < from + step - 1 && !(values[row] > 0)) row++;
    if (values[row] > 0) numbers.push(values[row]);
  }
  let tried = 0;
  column.someText((text) => {
    if (/^\d+(?:[.,]\d+)?$/.test(text)) numbers.push(Number(text.replace(',', '.')));
    else if (!meansEmpty(text)) tried++;
    return tried === TEXTS_TRIED || numbers.length >= 2 * CELLS_SAMPLED;
  });
  return column.textCount > 0 ? numbers.filter((value) => value > 0) : numbers;
}

function yearOf(value: number): number {
  // Most large numbers have no month in their fifth and sixth digits, and need no parsing.
  const mayBeDate = value >= SMALLEST_DATE && Number(String(value).slice(4, 6)) <= 12;
  const date = mayBeDate && Number.isInteger(value) ? parseDateText(String(value)) : undefined;
  return date === undefined || Number.isNaN(midnightOf(date, undefined) + (date.time ?? 0)) ? Number.NaN : date.year;
}

function isCompactDate(value: number): boolean {
  const year = yearOf(Math.floor(value));
  return year >= 1990 && year < 2100;
}

/** Such as 99991231, which is no evidence either way. */
function isFarFuture(value: number): boolean {
  return value >= 2.1e7 && (NO_DATE.test(String(value)) || yearOf(value) >= 2100);
}
