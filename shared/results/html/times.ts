import { formatAmount, MS_PER, type Timeline } from '../../model/time.ts';
import { grouped, number } from './markup.ts';

const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const SYMBOLS = { seconds: 's', minutes: 'min', hours: 'h', days: 'd' };

export function withUnit(amount: number, unit: Timeline['unit']): string {
  return unit === undefined ? number(amount) : `${number(amount)}\u00a0${SYMBOLS[unit]}`;
}

export function workText(ticks: number, { workTicksPerUnit, unit }: Timeline): string {
  return withUnit(ticks / workTicksPerUnit, unit);
}

/** The UTC fields of `wall` are the local ones. */
export function dayText(wall: Date): string {
  return `${wall.getUTCDate()} ${MONTHS[wall.getUTCMonth()]}`;
}

export function weekdayText(wall: Date): string {
  return `${WEEKDAYS[wall.getUTCDay()]} ${dayText(wall)}`;
}

export function clockText(wall: Date): string {
  return wall
    .toISOString()
    .slice(-13, -1)
    .replace(/(:00)?\.000$/, '');
}

export function pointText(point: number, { zone, ticksPerUnit }: Timeline): string {
  if (zone === undefined) return grouped(formatAmount(point, ticksPerUnit));
  const wall = new Date(point + zone.offsetAt(point));
  return `${weekdayText(wall)} ${wall.getUTCFullYear()}, ${clockText(wall)}`;
}

/** Midnight is shown as the end of the day before, which is the date that the planner wrote. */
export function deadlineText(point: number, timeline: Timeline): string {
  if (point === Number.POSITIVE_INFINITY) return 'never';
  const wall = timeline.zone && point + timeline.zone.offsetAt(point);
  if (wall === undefined || wall % MS_PER.days !== 0) return pointText(point, timeline);
  const day = new Date(wall - MS_PER.days);
  return `${weekdayText(day)} ${day.getUTCFullYear()}, 24:00`;
}
