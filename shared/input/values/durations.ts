import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER } from '../../model/time.ts';
import { type DecimalMark, POWERS_OF_TEN, parseDecimal } from './decimal.ts';
import { type InputUnit, unitNamed, workIn } from './units.ts';

const CLOCK = /(?:^|\s)(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?(?:\s*(?:h|hrs?))?$/;
const ISO = /^p(?=.)(?:([\d.,]+)w)?(?:([\d.,]+)d)?(?:t(?=.)(?:([\d.,]+)h)?(?:([\d.,]+)m)?(?:([\d.,]+)s)?)?$/;
const ISO_UNITS: readonly InputUnit[] = ['weeks', 'days', 'hours', 'minutes', 'seconds'];
const PART = /([.,]?\d(?:[\d.,' ]*\d)?(?:e[+-]?\d+)?)\s*([a-z]+)\.?(?:\s*,|\s+and\b)?\s*/y;
const LONGEST_TEXT = 100;

/** The milliseconds, perhaps with a fraction, of `90 min`, `1h 30m`, `1h30`, `1:30` or `PT1H30M`. */
export function parseDuration(
  cell: string,
  mark: DecimalMark,
  clockInMinutes: boolean,
  settings: Settings,
): number | undefined {
  if (cell.length > LONGEST_TEXT) return undefined;
  const text = cell.toLowerCase().replace(/^(\d+ ?h) ?([0-5]\d)$/, '$1$2m');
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
    const unit = part === null ? undefined : unitNamed(part[2]);
    if (amount === undefined || unit === undefined) return undefined;
    if (amount.mantissa !== 0) total += (amount.mantissa * workIn(unit, settings)) / POWERS_OF_TEN[amount.decimals];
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
