import { InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER } from '../../model/time.ts';
import { type DecimalMark, isDecimal, POWERS_OF_TEN, parseDecimal } from './decimal.ts';
import { CLOCK_TIME, type InputUnit, unitOfCell, workIn } from './units.ts';

const CLOCK = /(?:^|\s)(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?:\s*(?:h|hrs?))?$/;
const ISO = /^p(?=.)(?:([\d.,]+)w)?(?:([\d.,]+)d)?(?:t(?=.)(?:([\d.,]+)h)?(?:([\d.,]+)m)?(?:([\d.,]+)s)?)?$/;
const ISO_UNITS: readonly InputUnit[] = ['weeks', 'days', 'hours', 'minutes', 'seconds'];
const PART = /([.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d+)?)\s*(\p{L}+)(?:\.|\([sn]\))?(?:\s*,|\s+and\b)?\s*/uy;
/** How pandas, Python, PostgreSQL and .NET print a span of time. Their day is always 24 hours. */
const PROGRAM_SPAN = /^(\d+)(?: days?,? \+?|[.:])(\d\d?:[0-5]\d:[0-5]\d(?:[.,]\d+)?)$/i;
const LONGEST_TEXT = 100;

export function isProgramSpan(text: string): boolean {
  return PROGRAM_SPAN.test(text);
}

/** Whether text is a duration, under some settings. */
export function isDuration(text: string): boolean {
  try {
    return parseDuration(text, /\d,\d/.test(text) ? ',' : '.', true, CLOCK_TIME) !== undefined;
  } catch (error) {
    // Months, say: a duration, though of no fixed length.
    if (error instanceof InputError) return true;
    throw error;
  }
}

/** Whether a setting's text is a duration, or a number that can stand for one. */
export function isAmountSetting(text: string): boolean {
  return isDuration(text.trim()) || (isDecimal(text.trim(), '.') && Number(text) >= 0);
}

/** The milliseconds, perhaps with a fraction, of `90 min`, `1h 30m`, `1h30`, `1:30` or `PT1H30M`. */
export function parseDuration(
  cell: string,
  mark: DecimalMark,
  clockInMinutes: boolean,
  settings: Settings,
): number | undefined {
  if (cell.length > LONGEST_TEXT) return undefined;
  const span = PROGRAM_SPAN.exec(cell);
  if (span !== null) return +span[1] * MS_PER.days + clockTime(CLOCK.exec(span[2]) as RegExpExecArray, false);
  // MS Project marks an estimate with a question mark.
  const text = cell
    .toLowerCase()
    .replace(/(?<=\p{L})\.? ?\?$/u, '')
    .replace(/^(\d+ ?h) ?([0-5]\d)$/, '$1$2m');
  const iso = ISO.exec(text);
  if (iso !== null) {
    const amounts = iso.slice(1).map((part) => Number(part?.replace(',', '.') ?? 0));
    const total = amounts.reduce(
      (sum, amount, i) => sum + (amount === 0 ? 0 : amount * workIn(ISO_UNITS[i], settings)),
      0,
    );
    return Number.isNaN(total) ? undefined : total;
  }

  const clock = CLOCK.exec(text);
  const parts = clock === null ? text : text.slice(0, clock.index);
  if (clock === null && parts === '') return undefined;
  let total = clock === null ? 0 : clockTime(clock, clockInMinutes);
  for (let at = 0; at < parts.length; at = PART.lastIndex) {
    PART.lastIndex = at;
    const part = PART.exec(parts);
    const amount = part === null ? undefined : parseDecimal(part[1], mark, 'down');
    const word = part?.[2] ?? '';
    // MS Project's "edays" and "ehrs" are elapsed, by the clock.
    const isElapsed = word[0] === 'e';
    const unit = unitOfCell(isElapsed ? word.slice(1) : word);
    if (amount === undefined || unit === undefined) return undefined;
    if (amount.mantissa !== 0)
      total += (amount.mantissa * workIn(unit, isElapsed ? CLOCK_TIME : settings)) / POWERS_OF_TEN[amount.decimals];
  }
  return Number.isNaN(total) ? undefined : total;
}

function clockTime([, first, second, third, fraction]: RegExpExecArray, inMinutes: boolean): number {
  const milliseconds = fraction === undefined ? 0 : Number(`0.${fraction.slice(1)}e3`);
  if (third !== undefined) return +first * MS_PER.hours + +second * MS_PER.minutes + +third * 1000 + milliseconds;
  if (inMinutes) return +first * MS_PER.minutes + +second * 1000 + milliseconds;
  // 1:30.5 is a stopwatch's minutes and seconds, which the header has not confirmed.
  return fraction === undefined ? +first * MS_PER.hours + +second * MS_PER.minutes : Number.NaN;
}
