import { InputError, quote } from '../../model/diagnostics.ts';
import type { Unit } from '../../model/time.ts';
import { isAmount } from '../headers/sample.ts';
import { offering } from '../remedies.ts';
import { Amounts } from '../values/amounts.ts';
import { exactSpan, type SpanTicks, spanInMilliseconds, spansIn, spanTicks } from '../values/clock-spans.ts';
import { parseDateText } from '../values/date-text.ts';
import { type Decimal, POWERS_OF_TEN, parseDecimal, rescale } from '../values/decimal.ts';
import { meansEmpty } from '../values/empty.ts';
import { workIn } from '../values/units.ts';
import type { ValueColumn } from '../values/value-column.ts';
import { type Cells, pointsOf } from './cells.ts';
import { readLengths } from './lengths.ts';
import {
  badStart,
  greatest,
  MAX_TICKS,
  resultUnit,
  START_SETTING,
  type Start,
  type TimeContext,
  type Times,
  totalWork,
} from './times.ts';

/** Rounding to fewer decimals than this would change the problem rather than tidy it. */
const MIN_ROUNDED_DECIMALS = 3;
const DATE_NUMBERS = [
  { name: "a spreadsheet's day numbers", from: 43_000, to: 55_000 },
  { name: 'Unix times', from: 1.5e9, to: 2.5e9 },
  { name: 'Unix times', from: 1.5e12, to: 2.5e12 },
];

/** Turns numbers into ticks, in place: of the smallest decimal or, where units differ, of a millisecond. */
export function readNumericTimes(cells: Cells, context: TimeContext): Times {
  const { settings, markOf, minDecimals = 0, diagnostics } = context;
  const start = numericStart(settings.start ?? 0, START_SETTING, cells.due_date);
  const machines = Object.values(settings.machines ?? {});
  // A start that is no number is refused later, and only if its machine has jobs.
  const starts = [start, ...machines.map((own) => Number(own.start)).filter(Number.isFinite)];
  if ([settings, ...machines].some(({ calendar, closed, open }) => calendar ?? closed?.length ?? open?.length)) {
    const message =
      'The calendar and any closed or open time were not used, because the due dates are numbers. Write them as dates to use those.';
    diagnostics.warn({ code: 'calendar_unused', message });
  }
  const processing = readLengths(cells, context, false);
  const points = pointsOf(cells).map(
    ({ spec, column }) => new Amounts(column, markOf(column), spec.edge === 'end' ? 'up' : 'down', settings),
  );
  const [due] = points;
  if (settings.start === undefined) warnIfMeantAsDates(due, processing);
  const all = [processing, ...points];

  const named = settings.unit ?? processing.unit ?? (settings.dueUnit === undefined ? due.unit : undefined);
  if (named !== undefined && (settings.unit ?? processing.unit) === undefined && processing.hasBareNumbers()) {
    const borrowed = `These numbers have no unit, so they were read as ${named}, like the due dates. If they are not, set`;
    const { message, choices } = offering(borrowed, [{ unit: named === 'hours' ? 'minutes' : 'hours' }]);
    processing.column.warnOnce(0, 'missing_unit', message, choices);
  }
  for (const amounts of points) amounts.unit = settings.dueUnit ?? amounts.unit;
  for (const amounts of points.filter(isEnd)) amounts.unit ??= due.unit;
  const isUniform = all.every(({ unit, timedCount }) => timedCount === 0 && (unit ?? named) === named);
  const timesOf = (
    ticksOf: (value: number) => number,
    ticksPerUnit: number,
    unit: Unit | undefined,
    spans: SpanTicks,
  ): Times => ({
    timeline: { start: ticksOf(start), unit, ticksPerUnit, workTicksPerUnit: ticksPerUnit },
    processing: processing.column.values,
    startOf: (value, title) => ticksOf(numericStart(value, title, cells.due_date)),
    spans,
  });
  if (isUniform) {
    const decimalsOfSpans = spansIn(settings).map((span) => exactSpan(span, named, settings).decimals);
    const scale = toCommonScale(starts, Math.max(minDecimals, ...decimalsOfSpans), processing, points);
    const spans = spanTicks(settings, (span) => {
      const { mantissa, decimals } = exactSpan(span, named, settings);
      return rescale(mantissa, decimals, scale, 'up');
    });
    const ticksOf = (value: number): number => rescale(exactly(value).mantissa, exactly(value).decimals, scale, 'down');
    return timesOf(ticksOf, POWERS_OF_TEN[scale], named === resultUnit(named) ? named : undefined, spans);
  }

  for (const amounts of all) amounts.toMilliseconds(amounts.unit ?? named, settings);
  const unit = resultUnit(named);
  const ticksOf = (value: number): number => Math.round(value * workIn(named ?? unit, settings));
  const reach = points.reduce((sum, { column }) => sum + greatest(column.values.map(Math.abs), 0), 0);
  const farthestStart = Math.max(...starts.map((value) => Math.abs(ticksOf(value))));
  if (totalWork(processing.column.values) + reach + farthestStart > MAX_TICKS) throw tooLarge();
  const perUnit = workIn(unit, settings);
  return timesOf(
    ticksOf,
    perUnit,
    unit,
    spanTicks(settings, (span) => spanInMilliseconds(span, perUnit, settings)),
  );
}

/** Whether jobs end by these points, rather than start from them. */
function isEnd({ rounding }: Amounts): boolean {
  return rounding === 'up';
}

function numericStart(value: Start, title: string, due: ValueColumn): number {
  if (Number.isFinite(Number(value))) return Number(value);
  if (parseDateText(String(value).trim()) === undefined) {
    throw badStart(
      `${title} ${quote(String(value))} is neither a number nor a date like "2027-03-01T08:00". Correct it.`,
    );
  }
  let unread: string | undefined;
  due.someText((text) => {
    if (!meansEmpty(text) && !isAmount(text)) unread = text;
    return unread !== undefined;
  });
  throw badStart(
    unread === undefined
      ? `${title} is a date, but the due dates are numbers. Format the column as dates, or make start a number.`
      : `${title} is a date, but due dates such as ${quote(unread)} are not. Write them like 2027-03-01.`,
  );
}

function exactly(value: number): Decimal {
  if (Number.isSafeInteger(value)) return { mantissa: value || 0, decimals: 0, rounded: false };
  return parseDecimal(String(value), '.', 'down') ?? { mantissa: 0, decimals: 0, rounded: false };
}

/** Without a `start`, a time of day, a spreadsheet's day number or a Unix time would count from 0 unnoticed. */
function warnIfMeantAsDates(due: Amounts, processing: Amounts): void {
  const { column } = due;
  const warn = (row: number, looksLike: string): void => {
    const message = `The due dates look like ${looksLike}, but were read as times after 0. Write them as dates, or set start to a number: {"start": 0}.`;
    column.warnOnce(row, 'dates_as_numbers', message, [{ start: 0 }]);
  };
  column.someText((text, row) => {
    if (text.includes(':')) warn(row, 'times of day');
    return true;
  });
  const row = column.values.findIndex((value) => !Number.isNaN(value));
  if (row < 0 || due.timedCount > 0) return;
  const first = due.valueAt(row);
  const kind = DATE_NUMBERS.find(({ from, to }) => first >= from && first <= to);
  if (kind && (processing.timedCount > 0 || processing.range().sum < kind.from / 2)) warn(row, kind.name);
}

function toCommonScale(
  starts: readonly number[],
  leastDecimals: number,
  processing: Amounts,
  points: readonly Amounts[],
): number {
  const all = [processing, ...points];
  const needed = Math.max(
    leastDecimals,
    ...starts.map((start) => exactly(start).decimals),
    ...all.map(({ mostDecimals }) => mostDecimals),
  );
  const dues = points.filter(isEnd).map((amounts) => amounts.range());
  const releases = points.filter((amounts) => !isEnd(amounts)).map((amounts) => amounts.range().greatest);
  const lastEnd = Math.max(...starts, 0, ...releases) + processing.range().sum;
  const span =
    Math.max(lastEnd, ...dues.map((range) => range.greatest)) -
    Math.min(...starts, ...dues.map((range) => range.least));
  // The span of decimals is itself rounded, hence the margin.
  const room = needed === 0 ? MAX_TICKS : MAX_TICKS * 0.999;
  let scale = needed;
  while (scale >= 0 && span * POWERS_OF_TEN[scale] > room) scale--;
  if (scale < Math.min(needed, MIN_ROUNDED_DECIMALS)) throw tooLarge();
  for (const amounts of all) amounts.toScale(scale);
  return scale;
}

function tooLarge(): InputError {
  const message =
    'The times, with their decimals, add up to more than 2^53 and cannot be held exactly. Use a larger unit or fewer decimals, and leave a due date empty to mean "never".';
  return new InputError({ code: 'too_large', message });
}
