// The settings that are a length of clock time.
import { InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { type Decimal, parseDecimal } from './decimal.ts';
import { parseDuration } from './durations.ts';
import { CLOCK_TIME, hasFixedLength, type InputUnit, OFFICE_TIME, workIn } from './units.ts';

const SPAN_SETTINGS = ['maxLateness', 'freeze'] as const;

export interface Span {
  readonly name: (typeof SPAN_SETTINGS)[number];
  readonly value: number | string;
}

/** Those that are set, in ticks. */
export type SpanTicks = Partial<Record<Span['name'], number>>;

const MAX_EXACT_DECIMALS = 9;

export function spansIn(settings: Settings): Span[] {
  return SPAN_SETTINGS.flatMap((name) => (settings[name] === undefined ? [] : { name, value: settings[name] }));
}

export function spanTicks(settings: Settings, ticksOf: (span: Span) => number): SpanTicks {
  const ticks: SpanTicks = {};
  for (const span of spansIn(settings)) {
    const value = ticksOf(span);
    if (!Number.isSafeInteger(value)) throw tooLarge(span);
    ticks[span.name] = value;
  }
  return ticks;
}

/** Rounded to the nearest, so that a figure copied from a result means the same. */
export function spanInMilliseconds(span: Span, perUnit: number, days: Settings): number {
  const number = numberIn(span);
  return Math.round(number === undefined ? durationIn(span, days) : number * perUnit);
}

/** Beside plain numbers, which are all in `unit`. */
export function exactSpan(span: Span, unit: InputUnit | undefined, settings: Settings): Decimal {
  const exact = parseDecimal(String(numberIn(span) ?? durationInUnits(span, unit, settings)), '.', 'up');
  if (exact !== undefined && Number.isSafeInteger(exact.mantissa)) return exact;
  throw tooLarge(span);
}

function durationInUnits(span: Span, unit: InputUnit | undefined, settings: Settings): number {
  if (unit === undefined || !hasFixedLength(unit)) {
    durationIn(span, CLOCK_TIME);
    throw badSpan(span, "is a duration, but the file's times are plain numbers. Write a number, or set unit.");
  }
  const [units, otherwise] = [CLOCK_TIME, OFFICE_TIME]
    .map((days) => ({ ...days, ...settings }))
    .map((days) => durationIn(span, days) / workIn(unit, days));
  if (units !== otherwise) {
    throw badSpan(span, `depends on the length of a day. Write a number of ${unit}, or set hoursPerDay.`);
  }
  if (Number(units.toFixed(MAX_EXACT_DECIMALS)) === units) return units;
  throw badSpan(span, `is no exact number of ${unit}, the unit of the due dates. Write it as a number.`);
}

function numberIn({ value }: Span): number | undefined {
  return typeof value === 'number' || /^\s*\d+(?:\.\d+)?\s*$/.test(value) ? Number(value) : undefined;
}

function durationIn(span: Span, days: Settings): number {
  let duration: number | undefined;
  try {
    duration = parseDuration(String(span.value).trim(), '.', false, days);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw badSpan(span, `is unclear. ${error.message}`);
  }
  if (duration === undefined) throw badSpan(span, 'is not a duration. Write it like 8, "90 min" or "20 days".');
  return duration;
}

function tooLarge(span: Span): InputError {
  return badSpan(
    span,
    `is too large. ${span.name === 'freeze' ? 'Shorten it.' : 'Leave it out to allow any lateness.'}`,
  );
}

function badSpan({ name, value }: Span, problem: string): InputError {
  return new InputError({ code: 'bad_settings', message: `The ${name} setting ${JSON.stringify(value)} ${problem}` });
}
