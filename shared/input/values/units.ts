import { InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER, type Unit } from '../../model/time.ts';

/** Files may use more units than results do. */
export type InputUnit = Unit | 'weeks' | 'milliseconds' | (typeof INCONVERTIBLE)[number];

/** Of no fixed length, or finer than a tick. They serve only where a whole file uses the one unit. */
const INCONVERTIBLE = ['months', 'years', 'shifts', 'microseconds', 'nanoseconds'] as const;

const SPELLINGS: Record<InputUnit, string> = {
  months: 'month months monate mois meses',
  years: 'yr yrs year years jahre',
  shifts: 'shift shifts schichten',
  microseconds: 'µs μs us usec microseconds',
  nanoseconds: 'ns nanoseconds',
  milliseconds: 'ms msec millis millisecond milliseconds',
  seconds: 's sec secs second seconds sek sekunde sekunden seconde secondes segundos',
  minutes: 'm min mins minute minutes mn minuten minutos minuti',
  hours: 'h hr hrs hour hours std stunde stunden heure heures hora horas ore uur',
  days: 'd day days tag tage jour jours dia dias giorni dagen',
  weeks: 'w wk wks week weeks woche wochen semaine semaines semana semanas',
};

const UNIT_OF_WORD = new Map(
  Object.entries(SPELLINGS).flatMap(([unit, words]) => words.split(' ').map((word) => [word, unit as InputUnit])),
);

export function unitNamed(word: string): InputUnit | undefined {
  return UNIT_OF_WORD.get(word);
}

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
  throw new InputError({
    code: 'unclear_duration',
    message: `A duration in ${unit} can mean working time or clock time. Set ${missing.flat().join(' and ')}.`,
  });
}
