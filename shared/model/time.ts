export type Unit = 'seconds' | 'minutes' | 'hours' | 'days';

export const MS_PER: Readonly<Record<Unit, number>> = { seconds: 1e3, minutes: 6e4, hours: 36e5, days: 864e5 };

/** A time zone. Instants are epoch milliseconds; a wall time is the same count as if the zone were UTC. */
export interface Zone {
  readonly name: string;
  offsetAt(instant: number): number;
  /** A repeated wall time is its first occurrence; a skipped one moves forward by the clock change. */
  instantOf(wall: number): number;
}

/**
 * What a file's ticks mean. With dates a tick is a millisecond and a point is an instant;
 * with numbers a tick is the smallest decimal in the file.
 */
export interface Timeline {
  /** When the machines are free, unless they have a start of their own. */
  readonly start: number;
  readonly unit?: Unit;
  /** Ticks in one unit of lateness, or of a numeric point. */
  readonly ticksPerUnit: number;
  /** Ticks in one unit of processing time. It differs only for days, which have `hoursPerDay` of work. */
  readonly workTicksPerUnit: number;
  /** Present exactly when points are dates. */
  readonly zone?: Zone;
}

/** The decimals that results show: all of them for a power of ten, else enough to show a millisecond. */
export function decimalsShown(ticksPerUnit: number): number {
  const exponent = Math.round(Math.log10(ticksPerUnit));
  return Number(`1e${exponent}`) === ticksPerUnit ? exponent : ticksPerUnit > 4e6 ? 8 : 7;
}

/** Ticks as a decimal number of units, exact however large. */
export function formatAmount(ticks: number | bigint, ticksPerUnit: number): string {
  if (ticksPerUnit === 1) return String(ticks);
  const decimals = decimalsShown(ticksPerUnit);
  const size = ticks < 0 ? -BigInt(ticks) : BigInt(ticks);
  const divisor = BigInt(ticksPerUnit);
  const scaled = (2n * size * 10n ** BigInt(decimals) + divisor) / (2n * divisor);
  const digits = String(scaled).padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).replace(/0+$/, '');
  return `${ticks < 0 ? '-' : ''}${digits.slice(0, -decimals)}${fraction && '.'}${fraction}`;
}

/** A point as results write it: a number, or ISO 8601 with the zone's offset. */
export function formatPoint(point: number, { zone, ticksPerUnit }: Pick<Timeline, 'zone' | 'ticksPerUnit'>): string {
  if (zone === undefined) return formatAmount(point, ticksPerUnit);
  const offset = zone.offsetAt(point);
  const wall = new Date(point + offset).toISOString().replace(/(\.000)?Z$/, '');
  return wall + formatOffset(offset);
}

export function formatOffset(offset: number): string {
  return (offset < 0 ? '-' : '+') + new Date(Math.abs(offset)).toISOString().slice(11, 16);
}

/** Also true of a date from another realm, such as Jest's, which `instanceof` misses. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === '[object Date]';
}
