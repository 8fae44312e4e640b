import { type Diagnostics, InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER, type Timeline, type Unit } from '../../model/time.ts';
import { zoneNamed } from '../../model/zone.ts';
import { Amounts } from '../values/amounts.ts';
import { holdsCompactDates, holdsDates, provenDateOrder, readDates, readStart } from '../values/dates.ts';
import { type Decimal, type DecimalMark, POWERS_OF_TEN, parseDecimal, rescale } from '../values/decimal.ts';
import { badLateness, clockLateness, exactLateness, latenessInMilliseconds } from '../values/max-lateness.ts';
import { type InputUnit, workIn } from '../values/units.ts';
import type { ValueColumn } from '../values/value-column.ts';
import type { Cells } from './cells.ts';

export interface TimeContext {
  readonly settings: Settings;
  readonly now: Date;
  readonly markOf: (column: ValueColumn) => DecimalMark;
  readonly diagnostics: Diagnostics;
}

type Start = NonNullable<Settings['start']>;

/** What the file's ticks mean, and the settings' times in those ticks. */
export interface Times {
  readonly timeline: Timeline;
  readonly maxLateness?: number;
  /** `title` names the setting in an error. */
  readonly startOf: (value: Start, title: string) => number;
}

const START_SETTING = 'The start setting';
/** A little under 2^53, so that one tick past the last due date is still exact. */
export const MOST_TICKS = Number.MAX_SAFE_INTEGER - 1;
/** Rounding to fewer decimals than this would change the problem rather than tidy it. */
const FEWEST_ROUNDED_DECIMALS = 3;
const LAST_INSTANT = Date.UTC(9999, 11, 30);

const DATE_NUMBERS = [
  { name: "a spreadsheet's day numbers", from: 43_000, to: 55_000 },
  { name: 'Unix times', from: 1.5e9, to: 2.5e9 },
  { name: 'Unix times', from: 1.5e12, to: 2.5e12 },
];

export function hasDates({ due, release, count }: Cells, { start }: Settings): boolean {
  if (due.emptyCount === count) return typeof start === 'string' || (release !== undefined && holdsDates(release));
  return holdsDates(due) || (typeof start !== 'number' && holdsCompactDates(due));
}

/** Turns durations into milliseconds and dates into instants, in place. */
export function readDatedTimes(cells: Cells, context: TimeContext): Times {
  const { settings, now, markOf } = context;
  const { due, release, latest } = cells;
  const zone = zoneNamed(settings.timeZone ?? 'UTC');
  const points = [due, release, latest].filter((column) => column !== undefined);
  const order = settings.dateOrder ?? provenDateOrder(points) ?? due.header.dateOrder;
  readDates(due, zone, order, 'end');
  if (release) readDates(release, zone, settings.dateOrder ?? provenDateOrder([release]) ?? order, 'start');
  if (latest) readDates(latest, zone, settings.dateOrder ?? provenDateOrder([latest]) ?? order, 'end');
  const processing = new Amounts(cells.processing, markOf(cells.processing), 'down', settings);
  checkLengths(cells.processing);
  toMilliseconds(processing, cells.processing.header.unit ?? settings.unit, settings);

  const startOf = (value: Start, title: string): number => {
    if (typeof value === 'string') return readStart(value, zone, order, title);
    throw badStart(`${title} is a number, but the due dates are dates. Write it like "2027-03-01T08:00".`);
  };
  const uploaded = Math.floor(now.getTime() / 1000) * 1000;
  const start = settings.start === undefined ? uploaded : startOf(settings.start, START_SETTING);
  const lastEnd = greatest(release?.values, start) + totalWork(cells.processing.values);
  if (lastEnd > LAST_INSTANT) {
    const message = 'The work would run past the year 9999. Check the unit of the durations, and the release dates.';
    throw new InputError({ code: 'too_large', message });
  }
  const unit = resultUnit(settings.unit ?? cells.processing.header.unit);
  const timeline = { start, unit, ticksPerUnit: MS_PER[unit], workTicksPerUnit: workIn(unit, settings), zone };
  const maxLateness = settings.maxLateness === undefined ? undefined : clockLateness(settings.maxLateness, unit);
  return { timeline, startOf, maxLateness };
}

/** Turns numbers into ticks, in place: of the smallest decimal or, where units differ, of a millisecond. */
export function readNumericTimes(cells: Cells, { settings, markOf, diagnostics }: TimeContext): Times {
  const start = numericStart(settings.start ?? 0, START_SETTING);
  const machines = Object.values(settings.machines ?? {});
  // A start that is no number is refused later, and only if its machine has jobs.
  const starts = [start, ...machines.map((own) => Number(own.start)).filter(Number.isFinite)];
  if ([settings, ...machines].some(({ calendar }) => calendar !== undefined)) {
    const message = 'The calendar was not used, because the due dates are numbers. Write them as dates to use it.';
    diagnostics.warn({ code: 'calendar_unused', message });
  }
  const processing = new Amounts(cells.processing, markOf(cells.processing), 'down', settings);
  const due = new Amounts(cells.due, markOf(cells.due), 'up', settings);
  const release = cells.release && new Amounts(cells.release, markOf(cells.release), 'down', settings);
  const latest = cells.latest && new Amounts(cells.latest, markOf(cells.latest), 'up', settings);
  checkLengths(cells.processing);
  if (settings.start === undefined) warnIfMeantAsDates(due, processing);
  const points = [due, release, latest].filter((amounts) => amounts !== undefined);
  const all = [processing, ...points];

  const named = settings.unit ?? cells.processing.header.unit ?? cells.due.header.unit;
  const isUniform = all.every(({ column, timedCount }) => timedCount === 0 && (column.header.unit ?? named) === named);
  const timesOf = (
    ticksOf: (value: number) => number,
    ticksPerUnit: number,
    unit?: Unit,
    maxLateness?: number,
  ): Times => ({
    timeline: { start: ticksOf(start), unit, ticksPerUnit, workTicksPerUnit: ticksPerUnit },
    startOf: (value, title) => ticksOf(numericStart(value, title)),
    maxLateness,
  });
  const limit = settings.maxLateness;
  if (isUniform) {
    const lateness = limit === undefined ? undefined : exactLateness(limit, named, settings);
    const scale = toCommonScale(starts, lateness?.decimals ?? 0, processing, points, release);
    const latenessTicks = lateness && rescale(lateness.mantissa, lateness.decimals, scale, 'up');
    if (limit !== undefined && !Number.isSafeInteger(latenessTicks)) throw badLateness(limit, 'is too large.');
    const ticksOf = (value: number): number => rescale(exactly(value).mantissa, exactly(value).decimals, scale, 'down');
    return timesOf(ticksOf, POWERS_OF_TEN[scale], named === resultUnit(named) ? named : undefined, latenessTicks);
  }

  for (const amounts of all) toMilliseconds(amounts, amounts.column.header.unit ?? named, settings);
  const unit = resultUnit(named);
  const ticksOf = (value: number): number => Math.round(value * workIn(named ?? unit, settings));
  const reach = points.reduce((sum, { column }) => sum + greatest(column.values.map(Math.abs), 0), 0);
  const farthestStart = Math.max(...starts.map((value) => Math.abs(ticksOf(value))));
  if (totalWork(cells.processing.values) + reach + farthestStart > MOST_TICKS) throw tooLarge();
  const perUnit = workIn(unit, settings);
  return timesOf(
    ticksOf,
    perUnit,
    unit,
    limit === undefined ? limit : latenessInMilliseconds(limit, perUnit, settings),
  );
}

function numericStart(value: Start, title: string): number {
  if (Number.isFinite(Number(value))) return Number(value);
  throw badStart(
    `${title} is a date, but the due dates are numbers. Format the column as dates, or make start a number.`,
  );
}

function exactly(value: number): Decimal {
  return parseDecimal(String(value), '.', 'down') ?? { mantissa: 0, decimals: 0, rounded: false };
}

/** Without a `start`, a time of day, a spreadsheet's day number or a Unix time would count from 0 unnoticed. */
function warnIfMeantAsDates(due: Amounts, processing: Amounts): void {
  const { column } = due;
  const warn = (row: number, looksLike: string): void => {
    const message = `The due dates look like ${looksLike}, but were read as times after 0. Write them as dates, or set start to a number.`;
    column.warnOnce(row, 'dates_as_numbers', message);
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
  release: Amounts | undefined,
): number {
  const all = [processing, ...points];
  const needed = Math.max(
    leastDecimals,
    ...starts.map((start) => exactly(start).decimals),
    ...all.map(({ mostDecimals }) => mostDecimals),
  );
  const dues = points.filter((amounts) => amounts !== release).map((amounts) => amounts.range());
  const lastEnd = Math.max(...starts, release?.range().greatest ?? 0) + processing.range().sum;
  const span =
    Math.max(lastEnd, ...dues.map((range) => range.greatest)) -
    Math.min(...starts, ...dues.map((range) => range.least));
  // The span of decimals is itself rounded, hence the margin.
  const room = needed === 0 ? MOST_TICKS : MOST_TICKS * 0.999;
  let scale = needed;
  while (scale >= 0 && span * POWERS_OF_TEN[scale] > room) scale--;
  if (scale < Math.min(needed, FEWEST_ROUNDED_DECIMALS)) throw tooLarge();
  for (const amounts of all) amounts.toScale(scale);
  return scale;
}

function toMilliseconds(amounts: Amounts, bareUnit: InputUnit | undefined, settings: Settings): void {
  const needsUnit = amounts.hasBareNumbers();
  if (needsUnit && bareUnit === undefined) {
    const column = amounts.column.header.text;
    throw new InputError({
      code: 'missing_unit',
      message: `Beside dates or times with units, these numbers need a unit too. Set unit (such as "hours"), or write it in the header, like "${column} (min)". If the due dates are plain numbers, set start to 0.`,
      column,
    });
  }
  amounts.toMilliseconds(needsUnit && bareUnit !== undefined ? workIn(bareUnit, settings) : 1);
}

function checkLengths(column: ValueColumn): void {
  const { values } = column;
  for (let row = 0; row < values.length; row++) {
    if (values[row] < 0) column.error(row, 'negative_time', 'A processing time cannot be negative. Write 0 or more.');
  }
  for (const row of column.emptyRows) {
    column.error(row, 'missing_time', 'The processing time is missing. Fill it in, or delete the row.');
  }
}

function resultUnit(unit: InputUnit | undefined): Unit {
  if (unit === 'milliseconds') return 'seconds';
  return unit !== undefined && unit in MS_PER ? (unit as Unit) : 'hours';
}

export function totalWork(processing: Float64Array): number {
  return processing.reduce((sum, value) => (value > 0 ? sum + value : sum), 0);
}

export function greatest(values: Float64Array | undefined, atLeast: number): number {
  return values?.reduce((most, value) => (Number.isNaN(value) ? most : Math.max(most, value)), atLeast) ?? atLeast;
}

function badStart(message: string): InputError {
  return new InputError({ code: 'bad_settings', message });
}

function tooLarge(): InputError {
  const message =
    'The times, with their decimals, add up to more than 2^53 and cannot be held exactly. Use a larger unit or fewer decimals, and leave a due date empty to mean "never".';
  return new InputError({ code: 'too_large', message });
}
