import { MS_PER } from '../../model/time.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** A date as written. If `isOrdered` is false, `month` and `day` are merely its first and second number. */
export interface DateText {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly isOrdered: boolean;
  readonly hasShortYear: boolean;
  /** Milliseconds into the day; NaN if there is no such time. */
  readonly time?: number;
  readonly offset?: number;
}

const MONTHS = [
  'january januar janvier janv enero ene gennaio gen januari janeiro jän jänner',
  'february februar février févr fév febrero febbraio februari fevereiro fev',
  'march märz mär mrz maerz mars marzo maart mrt março',
  'april avril avr abril abr aprile',
  'may mai mayo maggio mag mei maio',
  'june juni juin junio giugno giu junho',
  'july juli juillet juil julio luglio lug julho',
  'august août aout agosto ago augustus',
  'september sept septembre septiembre settembre set setembro',
  'october oktober okt octobre octubre ottobre ott outubro out',
  'november novembre noviembre novembro',
  'december dezember dez décembre déc diciembre dic dicembre dezembro',
];
const MONTH_OF_NAME = new Map(
  MONTHS.flatMap((names, index) => [names.slice(0, 3), ...names.split(' ')].map((name) => [name, index + 1])),
);

/** Only abbreviations with one meaning: CST, BST and IST have several. */
const ZONE_HOURS = new Map(
  Object.entries({ z: 0, utc: 0, gmt: 0, cet: 1, cest: 2, est: -5, edt: -4, mst: -7, mdt: -6, pst: -8, pdt: -7 }),
);

const PLAIN_ISO = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?$/;
const TIME =
  /(?:t|,? (?:at |um |- )?)(\d{1,2})(?:[:h](\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.? ?m\.?| uhr)?| ?([ap])\.?m\.?)(?: ?([a-z]{1,4}))?(?: ?([+-])(\d\d?)(?::?([0-5]\d))?)?(?: \([^()]*\)|\[[\w/+-]+\])?$/;
const WEEKDAY =
  /^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|mo|di|mi|do|fr|sa|so|(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch)\.?,? /;
/** Results write the end of 9999-12-31 as a day of the year +010000. */
const YEAR_FIRST = /^(\d{4}|\+010000)(?:[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?$/;
const NAMED = /^(?:(\d+)[-/., ]*)?([a-zà-û]{3,})[-/., ]*(?:(\d\d?)[-/., ]+)?(\d+)$/;
const LONGEST_TEXT = 100;

export function parseDateText(cell: string): DateText | undefined {
  if (PLAIN_ISO.test(cell)) return plainIso(cell);
  if (cell.length > LONGEST_TEXT) return undefined;
  const text = cell
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(
      /^(\d{8})[t _]?(\d\d)(\d\d)(\d\d)?(?=$|[z+-])/,
      (_, day, hour, minute, second = '00') => `${day}t${hour}:${minute}:${second}`,
    );
  const clock = TIME.exec(text);
  const date = parseDay((clock === null ? text : text.slice(0, clock.index)).replace(WEEKDAY, ''));
  if (date === undefined) return undefined;
  const [year, month, day, isOrdered] = date;
  const offset = clock === null ? undefined : offsetOf(clock);
  if (Number.isNaN(offset)) return undefined;
  const hasShortYear = year.length === 2;
  return {
    year: hasShortYear ? fullYear(+year) : +year,
    month,
    day,
    isOrdered,
    hasShortYear,
    time: clock ? timeOf(clock) : undefined,
    offset,
  };
}

function fullYear(twoDigits: number): number {
  return twoDigits + (twoDigits < 69 ? 2000 : 1900);
}

/** The commonest spelling, read by position: a large file has millions. */
function plainIso(text: string): DateText {
  const pair = (at: number): number =>
    at < text.length ? (text.charCodeAt(at) - 48) * 10 + text.charCodeAt(at + 1) - 48 : 0;
  const time = text.length > 10 ? timeOfDay(pair(11), pair(14), pair(17) * 1000) : undefined;
  const year = pair(0) * 100 + pair(2);
  return { year, month: pair(5), day: pair(8), isOrdered: true, hasShortYear: false, time, offset: undefined };
}

function parseDay(text: string): [year: string, month: number, day: number, isOrdered: boolean] | undefined {
  const yearFirst = YEAR_FIRST.exec(text);
  if (yearFirst) return [yearFirst[1], +(yearFirst[2] ?? yearFirst[4]), +(yearFirst[3] ?? yearFirst[5]), true];
  const yearLast = YEAR_LAST.exec(text);
  if (yearLast) return [yearLast[3], +yearLast[1], +yearLast[2], false];

  const named = NAMED.exec(text.replace(/(?<=\d)(?:st|nd|rd|th|er)\b| (?:of|de)(?= )/g, ''));
  const month = named === null ? undefined : MONTH_OF_NAME.get(named[2]);
  if (named === null || month === undefined || (named[1] === undefined) === (named[3] === undefined)) return undefined;
  const first = named[1] ?? named[3];
  const [year, day] = first.length === 4 ? [first, named[4]] : [named[4], first];
  return year.length === 2 || year.length === 4 ? [year, month, +day, true] : undefined;
}

function timeOf([, hour, minute = '0', second = '0', fraction = '', half, halfAlone]: RegExpExecArray): number {
  const meridiem = half ?? halfAlone;
  if (meridiem !== undefined && +hour > 12) return Number.NaN;
  const hours = meridiem === undefined ? +hour : (+hour % 12) + (meridiem === 'p' ? 12 : 0);
  return timeOfDay(hours, +minute, +second * 1000 + Math.round(Number(`0.${fraction}0e3`)));
}

function timeOfDay(hours: number, minutes: number, milliseconds: number): number {
  const time = hours * MS_PER.hours + minutes * MS_PER.minutes + milliseconds;
  return minutes < 60 && milliseconds <= 60_000 && time <= MS_PER.days ? time : Number.NaN;
}

/** NaN for a zone that is not understood. */
function offsetOf(clock: RegExpExecArray): number | undefined {
  const [name, sign, hours, minutes = '0'] = clock.slice(7);
  const named = name === undefined ? undefined : (ZONE_HOURS.get(name) ?? Number.NaN) * MS_PER.hours;
  if (sign === undefined) return named;
  if ((named !== undefined && named !== 0) || +hours > 18) return Number.NaN;
  return (sign === '-' ? -1 : 1) * (+hours * MS_PER.hours + +minutes * MS_PER.minutes);
}

/** The wall time at which the day begins; NaN if there is no such day. */
export function midnightOf(date: DateText, order: DateOrder | undefined): number {
  if (!date.isOrdered && order === 'ymd') {
    const turned = { ...date, year: fullYear(date.month), month: date.day, day: date.year % 100, isOrdered: true };
    return date.hasShortYear ? midnightOf(turned, order) : Number.NaN;
  }
  const isSwapped = !date.isOrdered && order === 'dmy';
  const month = isSwapped ? date.day : date.month;
  const day = isSwapped ? date.month : date.day;
  if (date.year < 1000 || month < 1 || month > 12 || day < 1) return Number.NaN;
  const midnight = Date.UTC(date.year, month - 1, day);
  return day <= 28 || midnight < Date.UTC(date.year, month, 1) ? midnight : Number.NaN;
}
