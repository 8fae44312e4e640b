import { type Diagnostics, InputError, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER } from '../../model/time.ts';
import { zoneNamed } from '../../model/zone.ts';
import { spanInMilliseconds, spanTicks } from '../values/clock-spans.ts';
import { holdsDates, numberedDates } from '../values/date-columns.ts';
import { dateOrders, refuseIfYearFirst } from '../values/date-order.ts';
import { type DateReading, readDates, readStart } from '../values/dates.ts';
import { meansEmpty } from '../values/empty.ts';
import { parseTimeOfDay } from '../values/time-of-day.ts';
import { CLOCK_TIME, workIn } from '../values/units.ts';
import type { ValueColumn } from '../values/value-column.ts';
import { type Cells, pointsOf, type TextCells } from './cells.ts';
import { noteCombined } from './combined.ts';
import { readLengths } from './lengths.ts';
import {
  badStart,
  greatest,
  resultUnit,
  START_SETTING,
  type Start,
  type TimeContext,
  type Times,
  totalWork,
} from './times.ts';

const LAST_INSTANT = Date.UTC(9999, 11, 30);
/** Numeric due dates as large as Unix times come with this much work. */
const WORK_OF_LARGE_NUMBERS = 7.5e8;

/** `wasDated` decides for jobs that have no point in time at all. */
export function hasDates(cells: Cells, { start, unit }: Settings, wasDated = false): boolean {
  const { due_date: due, release_date: release, fixed_start: fixed, processing_time: processing, count } = cells;
  if (holdsDates(due)) return true;
  const numbered = typeof start === 'number' ? undefined : numberedDates(due);
  if (numbered === 'compact') return true;
  if (numbered === 'unix') {
    // In seconds, and with release dates to start from, they serve as numbers just as well.
    const worksAsNumbers = release !== undefined && (processing?.header.unit ?? unit ?? 'seconds').endsWith('seconds');
    return (
      typeof start === 'string' || (!worksAsNumbers && (processing?.roughSum(0, count) ?? 0) < WORK_OF_LARGE_NUMBERS)
    );
  }
  let isEmpty = due.plainCount === 0;
  due.someText((text) => {
    isEmpty &&= meansEmpty(text);
    return !isEmpty;
  });
  const startsOnDate = start === undefined ? wasDated : typeof start === 'string' && Number.isNaN(Number(start));
  return isEmpty && (startsOnDate || [release, fixed].some((column) => column !== undefined && holdsDates(column)));
}

/** Turns durations into milliseconds and dates into instants, in place. */
export function readDatedTimes(cells: Cells, context: TimeContext): Times {
  const { settings, now, diagnostics } = context;
  const due = cells.due_date;
  const zone = zoneNamed(settings.timeZone ?? 'UTC');
  const points = pointsOf(cells);
  const orders = dateOrders(
    points.map(({ column }) => column),
    settings,
  );
  points.forEach(({ spec, column }, at) => {
    const times = spec.timeOfDay && cells[spec.timeOfDay];
    const timeOf = times && timesOfDay(times, column, diagnostics);
    readDates(column, { ...orders[at], zone, edge: spec.edge, timeOf });
  });
  const lengths = readLengths(cells, context, true);
  lengths.toMilliseconds(lengths.bareUnit(settings), settings);
  const processing = lengths.column.values;

  const startOf = (value: Start, title: string): number => {
    if (typeof value === 'string') return readStart(value, zone, orders[0].order, title);
    throw badStart(`${title} is a number, but the due dates are dates. Write it like "2027-03-01T08:00".`);
  };
  const uploaded = Math.floor(now.getTime() / 1000) * 1000;
  const start = settings.start === undefined ? uploaded : startOf(settings.start, START_SETTING);
  if (settings.dateOrder === undefined && due.header.dateOrder === undefined && due.hasWarned('short_year')) {
    refuseIfYearFirst(due, orders[0].order, new Date(start).getUTCFullYear());
  }
  const starts = points.filter(({ spec }) => spec.edge === 'start');
  const lastStart = starts.reduce((last, { column }) => greatest(column.values, last), start);
  if (lastStart + totalWork(processing) > LAST_INSTANT) {
    const message = 'The work would run past the year 9999. Check the unit of the durations, and the release dates.';
    throw new InputError({ code: 'too_large', message });
  }
  const unit = resultUnit(settings.unit ?? lengths.unit);
  const timeline = { start, unit, ticksPerUnit: MS_PER[unit], workTicksPerUnit: workIn(unit, settings), zone };
  const spans = spanTicks(settings, (span) => spanInMilliseconds(span, MS_PER[unit], CLOCK_TIME));
  return { timeline, processing, startOf, spans };
}

/** A time is read only when its row's date has none. */
function timesOfDay({ title, texts }: TextCells, dates: ValueColumn, diagnostics: Diagnostics): DateReading['timeOf'] {
  const known = new Map<string, number | undefined>();
  return (row) => {
    const text = texts.textAt(row).trim();
    if (meansEmpty(text)) return undefined;
    if (known.size === 0)
      noteCombined(
        title,
        `${quote(title)} gives the time of day of ${quote(dates.header.text)}`,
        undefined,
        diagnostics,
      );
    const time = known.get(text) ?? parseTimeOfDay(text);
    if (known.size < MS_PER.days / 1000) known.set(text, time);
    if (time !== undefined) return time;
    const message = `${quote(text)} is not a time of day. Write it like 14:30, or leave it empty.`;
    diagnostics.error({ code: 'bad_date', message, line: dates.lines[row], column: title });
    return undefined;
  };
}
