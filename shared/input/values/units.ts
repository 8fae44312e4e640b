import { InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER, type Unit } from '../../model/time.ts';
import { offering } from '../remedies.ts';

/** Files may use more units than results do. */
export type InputUnit = Unit | 'weeks' | 'milliseconds' | (typeof INCONVERTIBLE)[number];

/** Of no fixed length, or finer than a tick. They serve only where a whole file uses the one unit. */
const INCONVERTIBLE = ['months', 'years', 'shifts', 'microseconds', 'nanoseconds'] as const;

export const CLOCK_TIME = { hoursPerDay: 24, daysPerWeek: 7 };
export const OFFICE_TIME = { hoursPerDay: 8, daysPerWeek: 5 };

const SPELLINGS: Record<InputUnit, string> = {
  months: 'month months monate mois meses',
  years: 'yr yrs year years jahre',
  shifts: 'shift shifts schichten',
  microseconds: 'µs μs us usec microseconds',
  nanoseconds: 'ns nanoseconds',
  milliseconds: 'ms msec millis millisecond milliseconds',
  seconds:
    's sec secs second seconds sek sekunde sekunden seconde secondes segundos secondi seconden sekunder seg сек 秒',
  minutes:
    'm min mins minute minutes mn minuten minutos minuti minuto minuut minutter minuter minut minuty мин минут 分钟 分',
  hours:
    'h hr hrs hour hours std stunde stunden heure heures hora horas ore uur uren hur timmar godz godzin godziny час часов ч 小时',
  days: 'd day days tag tage jour jours dia dias giorni dagen tagen dage dager dagar dni дней 天',
  weeks: 'w wk wks week weeks woche wochen semaine semaines semana semanas',
};

const UNIT_OF_WORD = new Map(
  Object.entries(SPELLINGS).flatMap(([unit, words]) => words.split(' ').map((word) => [word, unit as InputUnit])),
);

export function unitNamed(word: string): InputUnit | undefined {
  return UNIT_OF_WORD.get(word);
}

/** The end of a unit such as "min/pc". */
export const PER_PIECE = / ?(?:\/| per ) ?\p{L}+\.?$/iu;

/** The unit that a cell such as "Min." or "HOUR(S)" names. */
export function unitOfCell(text: string): InputUnit | undefined {
  const word = text.trim().toLowerCase();
  return unitNamed(word) ?? unitNamed(word.replace(/\.$|\([sn]\)$/, '').replace('í', 'i'));
}

const UNITS = Object.keys(SPELLINGS) as InputUnit[];

/** A unit as a number from 1 to 15, for typed arrays. */
export const unitCode = (unit: InputUnit): number => UNITS.indexOf(unit) + 1;
export const unitOfCode = (code: number): InputUnit => UNITS[code - 1];

export function hasFixedLength(unit: InputUnit): boolean {
  return !(INCONVERTIBLE as readonly string[]).includes(unit);
}

/** The milliseconds of work in a unit. A day may mean 8 hours or 24, so it is never assumed. */
export function workIn(unit: InputUnit, { hoursPerDay, daysPerWeek }: Settings): number {
  if (unit === 'milliseconds') return 1;
  if (unit === 'seconds' || unit === 'minutes' || unit === 'hours') return MS_PER[unit];
  if (unit !== 'days' && unit !== 'weeks') {
    const message = `Times in ${unit} cannot be converted. Write every time in that unit as a plain number, or use seconds, minutes or hours.`;
    throw new InputError({ code: 'unclear_duration', message });
  }
  const days = unit === 'weeks' ? daysPerWeek : 1;
  if (hoursPerDay !== undefined && days !== undefined)
    return Math.max(1, Math.round(days * hoursPerDay * MS_PER.hours));
  const missing = [hoursPerDay ? [] : 'hoursPerDay (such as 8 or 24)', days ? [] : 'daysPerWeek (such as 5 or 7)'];
  const choices = [OFFICE_TIME, CLOCK_TIME].map((time) => ({
    ...(hoursPerDay === undefined && { hoursPerDay: time.hoursPerDay }),
    ...(days === undefined && { daysPerWeek: time.daysPerWeek }),
  }));
  const message = `A duration in ${unit} can mean working time or clock time. Set ${missing.flat().join(' and ')}`;
  throw new InputError({ code: 'unclear_duration', ...offering(message, choices) });
}
