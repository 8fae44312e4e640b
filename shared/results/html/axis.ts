import { MS_PER, type Timeline, type Zone } from '../../model/time.ts';
import { grouped } from '../words/numbers.ts';
import { clockText, dayText, weekdayText } from '../words/times.ts';

export interface Axis {
  /** Percent along the axis. Values beyond it stop at its ends. */
  at(value: number): string;
  /** The percent between two values, but never too little to see. */
  between(from: number, to: number): string;
  readonly ticks: Tick[];
}

interface Tick {
  readonly value: number;
  readonly label: string;
}

const { seconds, minutes, hours, days } = MS_PER;
const DATE_STEPS = [
  ...[1, 5, 15, 30].map((count) => count * seconds),
  ...[1, 5, 15, 30].map((count) => count * minutes),
  ...[1, 2, 3, 6, 12].map((count) => count * hours),
  ...[1, 2, 4, 7, 14, 28].map((count) => count * days),
];
const FIRST_MONDAY = 4 * days;
/** Half a pixel each, on the widest page. */
const STEPS = 2000;
const MIN_STEPS = 2;
const PERCENTS = new Array<string | undefined>(STEPS + 1).fill(undefined);

export function numberAxis(from: number, to: number, ticksPerUnit: number, mostTicks: number): Axis {
  const step = roundStep(Math.max(1, (to - from) / mostTicks) / ticksPerUnit);
  const first = Math.ceil(from / ticksPerUnit / step);
  const thousands = Math.min(4, Math.floor(Math.log10(step * 2) / 3));
  const ticks: Tick[] = [];
  for (let index = 0; index <= mostTicks; index++) {
    const rough = (first + index) * step;
    const units = Number.isSafeInteger(rough) ? rough : Number(rough.toPrecision(15));
    if (units * ticksPerUnit <= to) ticks.push({ value: units * ticksPerUnit, label: shortNumber(units, thousands) });
  }
  return axisOf(from, to, ticks);
}

export function timeAxis(to: number, { start, zone, ticksPerUnit }: Timeline, mostTicks: number): Axis {
  if (zone === undefined) return numberAxis(start, to, ticksPerUnit, mostTicks);
  return axisOf(start, to, dateTicks(start, to, zone, mostTicks));
}

function axisOf(from: number, to: number, ticks: Tick[]): Axis {
  const span = to - from || 1;
  const stepAt = (value: number): number => Math.round(STEPS * Math.min(1, Math.max(0, (value - from) / span)));
  return {
    at: (value) => percentOf(stepAt(value)),
    between: (first, last) => percentOf(Math.max(MIN_STEPS, stepAt(last) - stepAt(first))),
    ticks,
  };
}

/** Turning decimals into text is the dearest part of a chart, so each is done once. */
function percentOf(steps: number): string {
  PERCENTS[steps] ??= String((100 * steps) / STEPS);
  return PERCENTS[steps];
}

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function shortNumber(value: number, thousands: number): string {
  if (thousands < 1 || value === 0) return grouped(String(value));
  return `${grouped(String(value / 1000 ** thousands))}${' kMGT'[thousands]}`;
}

function dateTicks(from: number, to: number, zone: Zone, mostTicks: number): Tick[] {
  const least = (to - from) / mostTicks;
  const step = DATE_STEPS.find((candidate) => candidate >= least) ?? Math.ceil(least / days) * days;
  const first = Math.ceil((from + zone.offsetAt(from) - FIRST_MONDAY) / step) * step + FIRST_MONDAY;
  const last = to + zone.offsetAt(to);
  const ticks: Tick[] = [];
  for (let wall = first; wall <= last; wall += step) {
    ticks.push({ value: zone.instantOf(wall), label: dateLabel(new Date(wall), step) });
  }
  return ticks;
}

function dateLabel(wall: Date, step: number): string {
  if (step >= 28 * days) return `${dayText(wall)} ${wall.getUTCFullYear()}`;
  return wall.getTime() % days === 0 ? weekdayText(wall) : clockText(wall.getTime());
}
