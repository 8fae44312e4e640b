import { InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER } from '../../model/time.ts';
import { type Decimal, parseDecimal } from './decimal.ts';
import { parseDuration } from './durations.ts';
import { CLOCK_TIME, hasFixedLength, type InputUnit, OFFICE_TIME, workIn } from './units.ts';

type Lateness = NonNullable<Settings['maxLateness']>;

const MAX_EXACT_DECIMALS = 9;

/** Beside dates. Rounded to the nearest millisecond, so that a figure copied from a result means the same. */
export function clockLateness(value: Lateness, unit: keyof typeof MS_PER): number {
  return latenessInMilliseconds(value, MS_PER[unit], CLOCK_TIME);
}

export function latenessInMilliseconds(value: Lateness, perUnit: number, days: Settings): number {
  const number = numberIn(value);
  const milliseconds = Math.round(number === undefined ? durationIn(value, days) : number * perUnit);
  if (!Number.isSafeInteger(milliseconds))
    throw badLateness(value, 'is too large. Leave it out to allow any lateness.');
  return milliseconds;
}

/** Beside plain numbers, which are all in `unit`. */
export function exactLateness(value: Lateness, unit: InputUnit | undefined, settings: Settings): Decimal {
  const exact = parseDecimal(String(numberIn(value) ?? durationInUnits(value, unit, settings)), '.', 'up');
  if (exact !== undefined && Number.isSafeInteger(exact.mantissa)) return exact;
  throw badLateness(value, 'is too large. Leave it out to allow any lateness.');
}

function durationInUnits(value: Lateness, unit: InputUnit | undefined, settings: Settings): number {
  if (unit === undefined || !hasFixedLength(unit)) {
    durationIn(value, CLOCK_TIME);
    throw badLateness(value, "is a duration, but the file's times are plain numbers. Write a number, or set unit.");
  }
  const [units, otherwise] = [CLOCK_TIME, OFFICE_TIME]
    .map((days) => ({ ...days, ...settings }))
    .map((days) => durationIn(value, days) / workIn(unit, days));
  if (units !== otherwise) {
    throw badLateness(value, `depends on the length of a day. Write a number of ${unit}, or set hoursPerDay.`);
  }
  if (Number(units.toFixed(MAX_EXACT_DECIMALS)) === units) return units;
  throw badLateness(value, `is no exact number of ${unit}, the unit of the due dates. Write it as a number.`);
}

function numberIn(value: Lateness): number | undefined {
  return typeof value === 'number' || /^\s*\d+(?:\.\d+)?\s*$/.test(value) ? Number(value) : undefined;
}

function durationIn(value: Lateness, days: Settings): number {
  let duration: number | undefined;
  try {
    duration = parseDuration(String(value).trim(), '.', false, days);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw badLateness(value, `is unclear. ${error.message}`);
  }
  if (duration === undefined) throw badLateness(value, 'is not a duration. Write it like 8, "90 min" or "20 days".');
  return duration;
}

export function badLateness(value: Lateness, problem: string): InputError {
  return new InputError({
    code: 'bad_settings',
    message: `The maxLateness setting ${JSON.stringify(value)} ${problem}`,
  });
}
