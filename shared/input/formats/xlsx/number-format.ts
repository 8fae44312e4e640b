import { unitCode, unitOfCell } from '../../values/units.ts';

/** What a cell's number format makes of its number. */
export type NumberFormat =
  | { kind: 'number'; unitCode?: number }
  | { kind: 'padded'; digits: number }
  | { kind: 'date' | 'date and time' | 'time' | 'elapsed'; showsFraction: boolean };

export const PLAIN: NumberFormat = { kind: 'number' };

const DAY_MS = 86_400_000;
/** 1970-01-01 in each of the two date systems. */
const EPOCH_1900 = 25_569;
const EPOCH_1904 = 24_107;
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
const YEAR_10000_MS = Date.UTC(10_000, 0, 1);
/** So many days are a date whose format shows only the time, not a duration. */
const LONGEST_DURATION_DAYS = 10_000;

/** Stand-ins for the built-in formats, East Asian and Thai ones included. Only their kind matters. */
const BUILT_IN: [code: string, ids: number[]][] = [
  ['y-m-d', [14, 15, 16, 17, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58, 71, 72, 73, 74, 81]],
  ['y-m-d h:mm', [22, 77]],
  ['h:mm:ss', [18, 19, 20, 21, 32, 33, 45, 75, 76, 78]],
  ['[h]:mm:ss', [46, 79]],
  ['mm:ss.0', [47, 80]],
];

export function builtInFormat(id: number): NumberFormat {
  return parseFormat(BUILT_IN.find(([, ids]) => ids.includes(id))?.[0] ?? '');
}

export function parseFormat(code: string): NumberFormat {
  // Literals, padding, colours, conditions and locales say nothing about the kind.
  const [symbols] = code
    .toLowerCase()
    .replace(/"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^[\]]*\]|general|standard|am\/pm|a\/p/g, ' ')
    .split(';');
  if (/^0{2,30}$/.test(code.split(';')[0])) return { kind: 'padded', digits: symbols.length };
  // Digit placeholders mean a number with a bare unit after it, as in `0.0 h`.
  if (/[0#?]/.test(symbols.replace(/(s\]?)[.,]0+/, '$1'))) return numberWithUnit(code);

  const showsFraction = symbols.includes('0');
  if (symbols.includes('[')) return { kind: 'elapsed', showsFraction };
  const showsTime = /[hs]/.test(symbols);
  if (!showsTime) return /[ymd]/.test(symbols) ? { kind: 'date', showsFraction } : numberWithUnit(code);
  // An m beside hours or seconds is minutes. Days with no month, as in `d hh:mm`, count a duration.
  const showsMonth = /[ym]/.test(symbols.replace(/h\W*m+|m+\W*s/g, ''));
  return { kind: showsMonth ? 'date and time' : 'time', showsFraction };
}

/** Such as `0.0 "h"`. An "m" may be metres, and so is not taken. */
function numberWithUnit(code: string): NumberFormat {
  const label = code
    .split(';')[0]
    .replace(/\[[^\]]*\]|[_*].|general|standard|["\\\d#?,\s]/gi, '')
    .replace(/^\.+/, '')
    .replace(/\/.*/, '');
  const unit = label.toLowerCase() === 'm' ? undefined : unitOfCell(label);
  return unit === undefined ? PLAIN : { kind: 'number', unitCode: unitCode(unit) };
}

function clockText(ms: number): string {
  const size = Math.abs(ms);
  const rest = new Date(size % 3_600_000).toISOString().slice(13, size % 1000 === 0 ? 19 : 23);
  return `${ms < 0 ? '-' : ''}${Math.floor(size / 3_600_000)}${rest}`;
}

/** The text that a formatted number stands for, or undefined if it is just a number. */
export function formattedText(value: number, format: NumberFormat, is1904: boolean): string | undefined {
  if (format.kind === 'number') return undefined;
  if (format.kind === 'padded') {
    const isShort = Number.isSafeInteger(value) && value >= 0 && String(value).length < format.digits;
    return isShort ? String(value).padStart(format.digits, '0') : undefined;
  }
  // A fraction of a day is inexact in binary: 14:00 may be stored as 13:59:59.9999.
  const step = format.showsFraction ? 1 : 1000;
  const ms = Math.round((value * DAY_MS) / step) * step;
  if (!Number.isSafeInteger(ms)) return undefined;
  if (format.kind === 'elapsed' || value < 1 || (format.kind === 'time' && value < LONGEST_DURATION_DAYS)) {
    return clockText(ms);
  }
  const epoch = is1904 ? EPOCH_1904 : EPOCH_1900 - (value < FALSE_LEAP_DAY ? 1 : 0);
  const instant = ms - epoch * DAY_MS;
  if (instant >= YEAR_10000_MS) return undefined;
  const iso = new Date(instant).toISOString();
  if (format.kind === 'date' && ms % DAY_MS === 0) return iso.slice(0, 10);
  return iso.slice(0, ms % 1000 === 0 ? 19 : 23);
}
