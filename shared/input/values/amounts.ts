import { InputError, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { offering } from '../remedies.ts';
import { type DecimalMark, MAX_DECIMALS, POWERS_OF_TEN, parseDecimal, type Rounding, rescale } from './decimal.ts';
import { isProgramSpan, parseDuration } from './durations.ts';
import { meansEmpty } from './empty.ts';
import { CLOCK_TIME, type InputUnit, unitOfCode, workIn } from './units.ts';
import type { ValueColumn } from './value-column.ts';

/** In `decimals`: the value is milliseconds, because the cell named its unit. */
export const TIMED = 255;
const MAX_REMEMBERED = 50_000;
/** A weight is a cost, and may be formatted as one. */
const CURRENCY = /^[$€£¥] ?| ?[$€£¥]$/;
const WHOLE_DAYS = /^\d+ days?$/;
const UNIT_CHOICES: Settings[] = [
  { unit: 'hours' },
  { unit: 'minutes' },
  { unit: 'seconds' },
  { unit: 'days', hoursPerDay: 8 },
];

/** A column's exact numbers and durations, which become ticks, in place, once the file's scale is known. */
export class Amounts {
  readonly column: ValueColumn;
  /** The unit of bare numbers, as far as the file tells. */
  unit: InputUnit | undefined;
  mostDecimals = 0;
  timedCount = 0;
  readonly rounding: Rounding;
  /** Absent when every cell is a plain whole number. */
  private decimals?: Uint8Array;
  private hasProgramSpans?: boolean;

  /** Reads the column's texts. Durations are accepted if `durations` gives the settings for them. */
  constructor(column: ValueColumn, mark: DecimalMark, rounding: Rounding, durations?: Settings) {
    this.column = column;
    this.rounding = rounding;
    this.unit = column.header.unit;
    if (column.textCount > 0) this.readTexts(mark, durations);
    if (durations !== undefined && column.rowUnits !== undefined) this.takeRowUnits(column.rowUnits, durations);
  }

  private readTexts(mark: DecimalMark, durations: Settings | undefined): void {
    const { column, rounding } = this;
    const decimals = new Uint8Array(column.values.length);
    this.decimals = decimals;
    const known = new Map<string, number>();
    column.someText((text, row, isNumber) => {
      let duration = known.get(text);
      const number =
        duration === undefined
          ? parseDecimal(durations ? text : text.replace(CURRENCY, ''), isNumber ? '.' : mark, rounding)
          : undefined;
      if (number !== undefined) {
        if (!Number.isSafeInteger(number.mantissa)) {
          return column.reject(row, text, 'too_large', 'is too large to hold exactly. Use a larger unit.');
        }
        if (number.rounded) this.warnRounded(row, quote(text));
        column.values[row] = number.mantissa;
        decimals[row] = number.decimals;
        this.mostDecimals = Math.max(this.mostDecimals, number.decimals);
        return;
      }
      duration ??= durations && this.durationOf(text, row, mark, durations);
      if (duration === undefined) return this.rejectText(text, row, mark, durations !== undefined);
      if (known.size < MAX_REMEMBERED) known.set(text, duration);
      column.values[row] = duration;
      decimals[row] = TIMED;
      this.timedCount++;
    });
  }

  /** Whether some cell is a number without a unit of its own. Zero needs none. */
  hasBareNumbers(): boolean {
    return this.column.values.some((_, row) => this.isBare(row));
  }

  isBare(row: number): boolean {
    return Math.abs(this.column.values[row]) > 0 && this.decimals?.[row] !== TIMED;
  }

  bareUnit(settings: Settings): InputUnit | undefined {
    return this.unit ?? this.column.header.impliedUnit ?? settings.unit;
  }

  /** Gives bare numbers the units of their rows. If all have the same, it is as if the header named it. */
  takeRowUnits(codes: Uint8Array, settings: Settings): void {
    const { values } = this.column;
    const used = new Set<number>();
    for (let row = 0; row < values.length; row++) if (this.isBare(row)) used.add(codes[row]);
    if (used.size === 1 && !used.has(0)) this.unit = unitOfCode([...used][0]);
    for (let row = 0; used.size > 1 && row < values.length; row++) {
      if (codes[row] !== 0 && this.isBare(row))
        this.setTimed(row, this.inMilliseconds(row, workIn(unitOfCode(codes[row]), settings)));
    }
  }

  /** Makes every value milliseconds, perhaps with a fraction, so that columns in different units can be added. */
  toTimed(unit: InputUnit | undefined, settings: Settings): void {
    const perUnit = this.millisecondsOf(unit, settings);
    for (let row = 0; row < this.column.values.length; row++) {
      if (!Number.isNaN(this.column.values[row])) this.setTimed(row, this.inMilliseconds(row, perUnit));
    }
  }

  decimalsAt(row: number): number {
    return this.decimals?.[row] ?? 0;
  }

  setTimed(row: number, milliseconds: number): void {
    this.decimals ??= new Uint8Array(this.column.values.length);
    if (this.decimals[row] !== TIMED) this.timedCount++;
    this.decimals[row] = TIMED;
    this.column.values[row] = milliseconds;
  }

  /** A result with too many digits is cut, as a cell's would be. */
  setDecimal(row: number, mantissa: number, decimals: number): void {
    const isExact = Number.isSafeInteger(mantissa) && decimals <= MAX_DECIMALS;
    const cut = isExact ? undefined : parseDecimal(String(mantissa / 10 ** decimals), '.', this.rounding);
    if (cut?.rounded) this.warnRounded(row, 'This value');
    this.decimals ??= new Uint8Array(this.column.values.length);
    this.column.values[row] = cut?.mantissa ?? mantissa;
    this.decimals[row] = cut?.decimals ?? decimals;
    this.mostDecimals = Math.max(this.mostDecimals, this.decimals[row]);
  }

  private inMilliseconds(row: number, perBareUnit: number): number {
    const decimals = this.decimalsAt(row);
    const value = this.column.values[row];
    return decimals === TIMED ? value : (value * perBareUnit) / POWERS_OF_TEN[decimals];
  }

  millisecondsOf(unit: InputUnit | undefined, settings: Settings): number {
    if (!this.hasBareNumbers()) return 1;
    if (unit !== undefined) return workIn(unit, settings);
    const { text: column, index } = this.column.header;
    // A program's jobs have no header, and their dates are told by their type.
    const remedy =
      index === undefined
        ? 'If the due dates are plain numbers, pass them as numbers and not as text. Otherwise set unit'
        : `If the due dates are plain numbers, set start to 0. Otherwise write the unit in the header, like "${column} (min)", or set unit`;
    const message = `Beside dates or times with units, these numbers need a unit too. ${remedy}`;
    throw new InputError({ code: 'missing_unit', column, ...offering(message, UNIT_CHOICES) });
  }

  valueAt(row: number): number {
    return this.column.values[row] / POWERS_OF_TEN[this.decimals?.[row] ?? 0];
  }

  /** In units, and close enough to choose a scale by. */
  range(): { least: number; greatest: number; sum: number } {
    const { decimals } = this;
    const { values } = this.column;
    const range = { least: 0, greatest: 0, sum: 0 };
    for (let row = 0; row < values.length; row++) {
      const value = decimals === undefined ? values[row] : values[row] / POWERS_OF_TEN[decimals[row]];
      if (value < range.least) range.least = value;
      if (value > range.greatest) range.greatest = value;
      if (value > 0) range.sum += value;
    }
    return range;
  }

  toScale(scale: number): void {
    const { values } = this.column;
    if (scale === 0 && this.mostDecimals === 0) return;
    let firstRounded = -1;
    for (let row = 0; row < values.length; row++) {
      const decimals = this.decimals?.[row] ?? 0;
      if (decimals > scale && firstRounded < 0) firstRounded = row;
      values[row] = rescale(values[row], decimals, scale, this.rounding);
    }
    if (firstRounded >= 0) this.warnRounded(firstRounded, 'This value');
  }

  toMilliseconds(unit: InputUnit | undefined, settings: Settings): void {
    const perBareUnit = this.millisecondsOf(unit, settings);
    const { values } = this.column;
    let firstRounded = -1;
    for (let row = 0; row < values.length; row++) {
      const exact = this.inMilliseconds(row, perBareUnit);
      values[row] = Math.round(exact);
      // Within the twelve digits that are trusted, two thirds of an hour is 40 minutes.
      if (!(Math.abs(exact - values[row]) > Math.abs(exact) * 1e-11)) continue;
      values[row] = this.rounding === 'up' ? Math.ceil(exact) : Math.floor(exact);
      if (firstRounded < 0) firstRounded = row;
    }
    if (firstRounded >= 0) this.warnRounded(firstRounded, 'This value, in milliseconds,');
  }

  private durationOf(text: string, row: number, mark: DecimalMark, settings: Settings): number | undefined {
    const { header, lines } = this.column;
    const isSpan = WHOLE_DAYS.test(text) && this.holdsProgramSpans();
    if (!header.clockInMinutes && (header.unit === 'minutes' || header.unit === 'seconds') && /^\d+:\d\d$/.test(text)) {
      const message = `${quote(text)} was read as hours and minutes. For minutes and seconds, write (mm:ss) in the header.`;
      this.column.warnOnce(row, 'unclear_duration', message);
    }
    try {
      return parseDuration(
        header.clockInDays ? text.replace(/^\d+:\d+:\d+$/, '$&:00') : text,
        mark,
        header.clockInMinutes === true,
        isSpan ? CLOCK_TIME : settings,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({ ...error.diagnostic, line: lines[row], column: header.text });
    }
  }

  /** Beside "1 day 02:00:00", the same program's "2 days" are 48 hours. */
  private holdsProgramSpans(): boolean {
    if (this.hasProgramSpans !== undefined) return this.hasProgramSpans;
    let isFound = false;
    this.column.someText((text) => {
      isFound = isProgramSpan(text);
      return isFound;
    });
    this.hasProgramSpans = isFound;
    return isFound;
  }

  private rejectText(text: string, row: number, mark: DecimalMark, mayBeDuration: boolean): void {
    const example = `"2${mark}5"${mayBeDuration ? ', "90 min" or "1:30"' : ''}`;
    if (meansEmpty(text)) this.column.markEmpty(row);
    else this.column.reject(row, text, 'bad_number', `cannot be read as a number. Write it like ${example}.`);
  }

  private warnRounded(row: number, what: string): void {
    const message = `${what} has more digits than can be held, so it and any like it were rounded ${this.rounding}. Round them yourself to choose otherwise.`;
    this.column.warnOnce(row, 'rounded', message);
  }
}
