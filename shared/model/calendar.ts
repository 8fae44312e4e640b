import { type Calendar, calendarOf } from '../core/support/calendar.ts';
import { InputError } from './diagnostics.ts';
import type { Settings } from './settings-schema.ts';
import { LIMITS } from './size-limits.ts';
import { type Interval, intervalsOf } from './stretches.ts';
import { MS_PER, type Zone } from './time.ts';

type CalendarSettings = NonNullable<Settings['calendar']>;

/** A machine works when its calendar or `open` says so, unless `closed` does. */
export type Hours = Pick<Settings, 'calendar' | 'closed' | 'open'>;

/** What the calendar covers, after the last release. */
export interface Span {
  readonly start: number;
  readonly lastRelease: number;
  readonly lastDue: number;
  /** The most work that one machine could be given, which is covered as far as the limit on years allows. */
  readonly work: number;
  /** The work that must fit within that limit. In a pool it is less, as the machines share it. */
  readonly minWork: number;
}

const DAY = MS_PER.days;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

/** Lists the open periods once, so that each look-up is a binary search, however many days a job spans. */
export function workingCalendar(hours: Hours, zone: Zone, span: Span): Calendar {
  const extra = intervalsOf(hours.open ?? [], zone);
  const downtime = intervalsOf(hours.closed ?? [], zone);
  const opens: number[] = [];
  const done = [0];
  let closesAt = span.start;
  let workAfterRelease = 0;
  for (const [open, close] of without(downtime, merged(shiftsFrom(hours.calendar ?? {}, zone, span.start), extra))) {
    const from = Math.max(open, closesAt);
    if (close <= from) continue;
    if (from === closesAt && opens.length > 0) done[opens.length] += close - from;
    else done.push(done[opens.push(from) - 1] + close - from);
    closesAt = close;
    workAfterRelease += Math.max(0, close - Math.max(from, span.lastRelease));
    if (workAfterRelease > span.work && close >= span.lastDue) break;
  }
  if (workAfterRelease <= span.minWork) {
    throw new InputError({
      code: 'calendar_too_short',
      message: `The calendar's shifts cannot hold this work within ${LIMITS.calendarYears} years. Check the shifts, the release dates and the unit of the durations.`,
    });
  }
  return calendarOf(span.start, { opens: Float64Array.from(opens), done: Float64Array.from(done) });
}

/** Both, by their start. */
function* merged(shifts: Iterable<Interval>, extra: readonly Interval[]): Generator<Interval> {
  let next = 0;
  for (const shift of shifts) {
    while (next < extra.length && extra[next][0] <= shift[0]) yield extra[next++];
    yield shift;
  }
  yield* extra.slice(next);
}

/** The parts of the intervals that no gap covers. Both come by their start. */
function* without(gaps: readonly Interval[], intervals: Iterable<Interval>): Generator<Interval> {
  let first = 0;
  for (let [from, to] of intervals) {
    while (first < gaps.length && gaps[first][1] <= from) first++;
    for (let at = first; at < gaps.length && gaps[at][0] < to; at++) {
      if (from < gaps[at][0]) yield [from, gaps[at][0]];
      from = Math.max(from, gaps[at][1]);
    }
    if (from < to) yield [from, to];
  }
}

/** Shifts as instants, by their start, from the day before `start` (a night shift) to the limit. */
function* shiftsFrom({ weekly, closed }: CalendarSettings, zone: Zone, start: number): Generator<Interval> {
  const week = WEEKDAYS.map((day) =>
    (weekly === undefined ? ['00:00-24:00'] : (weekly[day] ?? [])).map(parseShift).sort((a, b) => a[0] - b[0]),
  );
  const closedDays = new Set(closed?.map(Date.parse));
  const first = (Math.floor((start + zone.offsetAt(start)) / DAY) - 1) * DAY;
  for (let day = first; day < first + LIMITS.calendarYears * 365.25 * DAY; day += DAY) {
    if (closedDays.has(day)) continue;
    for (const [from, to] of week[new Date(day).getUTCDay()]) {
      yield [zone.instantOf(day + from), zone.instantOf(day + to)];
    }
  }
}

function parseShift(shift: string): [number, number] {
  const [from, to] = shift.split(/[-–]/).map((time) => {
    const [hours, minutes] = time.split(':').map(Number);
    return hours * MS_PER.hours + minutes * MS_PER.minutes;
  });
  return [from, to > from ? to : to + DAY];
}
