import { firstAtLeast } from '../core/support/bisect.ts';
import { InputError } from './diagnostics.ts';
import type { Settings } from './settings-schema.ts';
import { LIMITS } from './size-limits.ts';
import { MS_PER, type Zone } from './time.ts';

/** A monotone map between clock time and working time, which is counted from `start`. */
export interface Calendar {
  /** The working time up to a point; negative before `start`. */
  workAt(point: number): number;
  /** The first point at which this much work is done. */
  endOf(work: number): number;
  /** The point at which the work after this much begins. */
  startOf(work: number): number;
  /** Absent if it is always open. */
  readonly periods?: Periods;
}

/** When each open period begins, and the working time before it. `done` ends with the total. */
export interface Periods {
  readonly opens: Float64Array;
  readonly done: Float64Array;
}

export type CalendarSettings = NonNullable<Settings['calendar']>;

/** What the calendar must cover: `work` after the last release, and, within the limit, the last due date. */
export interface Span {
  readonly start: number;
  readonly lastRelease: number;
  readonly lastDue: number;
  readonly work: number;
}

const DAY = MS_PER.days;
const WEEKDAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

export function alwaysOpen(start: number): Calendar {
  const pointAt = (work: number): number => start + work;
  return { workAt: (point) => point - start, endOf: pointAt, startOf: pointAt };
}

/** Lists the open periods once, so that each look-up is a binary search, however many days a job spans. */
export function workingCalendar(settings: CalendarSettings, zone: Zone, span: Span): Calendar {
  const opens: number[] = [];
  const done = [0];
  let closesAt = span.start;
  let workAfterRelease = 0;
  for (const [open, close] of shiftsFrom(settings, zone, span.start)) {
    const from = Math.max(open, closesAt);
    if (close <= from) continue;
    if (from === closesAt && opens.length > 0) done[opens.length] += close - from;
    else done.push(done[opens.push(from) - 1] + close - from);
    closesAt = close;
    workAfterRelease += Math.max(0, close - Math.max(from, span.lastRelease));
    if (workAfterRelease > span.work && close >= span.lastDue) break;
  }
  if (workAfterRelease <= span.work) {
    throw new InputError({
      code: 'calendar_too_short',
      message: `The calendar's shifts cannot hold this work within ${LIMITS.calendarYears} years. Check the shifts, the release dates and the unit of the durations.`,
    });
  }
  return calendarOf(span.start, { opens: Float64Array.from(opens), done: Float64Array.from(done) });
}

export function calendarOf(start: number, periods: Periods): Calendar {
  const { opens, done } = periods;
  return {
    periods,
    workAt(point: number): number {
      if (point < start) return point - start;
      const period = lastAtMost(opens, point);
      if (period < 0) return 0;
      const work = done[period] + point - opens[period];
      // Past the last period all work is done, so any increasing value keeps the map exact.
      return period === opens.length - 1 ? work : Math.min(work, done[period + 1]);
    },
    endOf(work: number): number {
      if (work <= 0) return start + work;
      const period = Math.min(lastAtMost(done, work - 1), opens.length - 1);
      return opens[period] + work - done[period];
    },
    startOf(work: number): number {
      if (work < 0) return start + work;
      const period = Math.min(lastAtMost(done, work), opens.length - 1);
      return opens[period] + work - done[period];
    },
  };
}

/** The index of the last entry that is at most `ticks`, or -1. */
function lastAtMost(ascending: Float64Array, ticks: number): number {
  return firstAtLeast(ascending, ticks + 1) - 1;
}

/** Shifts as instants, by their start, from the day before `start` (a night shift) to the limit. */
function* shiftsFrom({ weekly, closed }: CalendarSettings, zone: Zone, start: number): Generator<[number, number]> {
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
