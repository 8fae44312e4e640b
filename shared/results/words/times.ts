import { formatAmount, MS_PER, type Timeline, type Unit, type Zone } from '../../model/time.ts';
import { counted, grouped, number } from './numbers.ts';

/** What ticks mean. */
export type Scale = Omit<Timeline, 'start'>;

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const PAIRS = Array.from({ length: 60 }, (_, value) => String(value).padStart(2, '0'));
const MAX_DAYS_KEPT = 1000;
const SPACE = '\u00a0';
/** From here on, days say more than hours. */
const HOURS_SHOWN_UP_TO = 48;

/** Working time. It never turns into days, because a day of work has no one length. */
export function workText(ticks: number, { workTicksPerUnit, unit }: Scale): string {
  const amount = ticks / workTicksPerUnit;
  if (unit === undefined) return number(amount);
  return unit === 'days' ? inDays(amount) : inHours(amount * MS_PER[unit]);
}

/** Clock time, as people say it: "12 days", not "298 h". With numeric due dates, hours may be working hours, and stay. */
export function spanText(ticks: number, { ticksPerUnit, unit, zone }: Scale): string {
  if (zone === undefined) return workText(ticks, { ticksPerUnit, workTicksPerUnit: ticksPerUnit, unit });
  return Math.abs(ticks) < HOURS_SHOWN_UP_TO * MS_PER.hours ? inHours(ticks) : inDays(ticks / MS_PER.days);
}

/** The unit in which to give clock times up to `longest`. */
export function spanUnit(longest: number, { ticksPerUnit, unit, zone }: Scale): { name?: Unit; ticks: number } {
  if (zone === undefined) return { name: unit, ticks: ticksPerUnit };
  const name = longest >= HOURS_SHOWN_UP_TO * MS_PER.hours ? 'days' : longest >= MS_PER.hours ? 'hours' : 'minutes';
  return { name, ticks: MS_PER[name] };
}

/** A lateness as text for the `maxLateness` setting: rounded up, so that the setting allows it. */
export function limitText(ticks: number, scale: Scale): string {
  if (scale.zone === undefined || ticks === 0) return formatAmount(ticks, scale.ticksPerUnit);
  const unit = spanUnit(ticks, scale);
  return `${Math.ceil((10 * ticks) / unit.ticks) / 10}${SPACE}${unit.name}`;
}

function inDays(days: number): string {
  const rounded = Math.abs(days) < 1 ? days : Number(days.toFixed(Math.abs(days) < 10 ? 1 : 0));
  return counted(rounded, 'day').replace(' ', SPACE);
}

function inHours(milliseconds: number): string {
  if (milliseconds < 0) return `-${inHours(-milliseconds)}`;
  if (milliseconds === 0) return '0';
  if (milliseconds < MS_PER.minutes) return `${number(milliseconds / MS_PER.seconds)}${SPACE}s`;
  const minutes = Math.round(milliseconds / MS_PER.minutes);
  if (minutes < 60) return `${number(Number((milliseconds / MS_PER.minutes).toFixed(1)))}${SPACE}min`;
  if (minutes >= HOURS_SHOWN_UP_TO * 60 || minutes % 60 === 0) return `${number(Math.round(minutes / 60))}${SPACE}h`;
  return [Math.floor(minutes / 60), 'h', minutes % 60, 'min'].join(SPACE);
}

/** The UTC fields of `wall` are the local ones. */
export function dayText(wall: Date): string {
  return `${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]}`;
}

export function weekdayText(wall: Date): string {
  return `${WEEKDAYS[wall.getUTCDay()]} ${dayText(wall)}`;
}

/** `wall` counts local time as if it were UTC. */
export function clockText(wall: number): string {
  const seconds = ((wall - Math.floor(wall / MS_PER.days) * MS_PER.days) / MS_PER.seconds) | 0;
  const minutes = `${PAIRS[(seconds / 3600) | 0]}:${PAIRS[((seconds / 60) | 0) % 60]}`;
  return seconds % 60 === 0 ? minutes : `${minutes}:${PAIRS[seconds % 60]}`;
}

/** The year is given only where it is not that of the start. */
export function pointText(point: number, timeline: Timeline): string {
  const { zone, ticksPerUnit } = timeline;
  if (zone === undefined) return ticksPerUnit === 1 ? number(point) : grouped(formatAmount(point, ticksPerUnit));
  const wall = point + zone.offsetAt(point);
  return dateText(wall, timeline) + clockText(wall);
}

/** With its year, which no other point of that year then needs. */
export function startText(timeline: Timeline): string {
  return pointText(timeline.start, { ...timeline, start: Number.NaN });
}

/** Midnight is shown as the end of the day before, which is the date that the planner wrote. */
export function deadlineText(point: number, timeline: Timeline): string {
  if (point === Number.POSITIVE_INFINITY) return 'never';
  const wall = timeline.zone && point + timeline.zone.offsetAt(point);
  if (wall === undefined || wall % MS_PER.days !== 0) return pointText(point, timeline);
  return `${dateText(wall - MS_PER.days, timeline)}24:00`;
}

/** A job that does not run has no end. */
export function endText(point: number, timeline: Timeline): string {
  return Number.isNaN(point) ? 'rejected' : deadlineText(point, timeline);
}

/** The days of one start, as they are written before a time. A page names the same few again and again. */
let written: { start: number; zone?: Zone; texts: Map<number, string> } = { start: Number.NaN, texts: new Map() };

function dateText(wall: number, { start, zone }: Timeline): string {
  if (written.start !== start || written.zone !== zone || written.texts.size === MAX_DAYS_KEPT) {
    written = { start, zone, texts: new Map() };
  }
  const day = Math.floor(wall / MS_PER.days);
  const known = written.texts.get(day);
  if (known !== undefined) return known;
  const date = new Date(wall);
  const year = date.getUTCFullYear();
  const isStartYear = year === new Date(start + (start ? (zone?.offsetAt(start) ?? 0) : 0)).getUTCFullYear();
  const text = `${`${weekdayText(date)}${isStartYear ? '' : ` ${year}`}`.replaceAll(' ', SPACE)}, `;
  written.texts.set(day, text);
  return text;
}
