import { InputError, quote } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { type DecimalMark, POWERS_OF_TEN, parseDecimal, type Rounding, rescale } from './decimal.ts';
import { parseDuration } from './durations.ts';
import type { ValueColumn } from './value-column.ts';

/** In `decimals`: the value is milliseconds, because the cell named its unit. */
const TIMED = 255;
const MOST_REMEMBERED = 50_000;
/** A weight is a cost, and may be formatted as one. */
const CURRENCY = /^[$€£¥] ?| ?[$€£¥]$/;
const NO_VALUE = /^(?:-*|n\/?a|null|none|nan|nat|\\n)$/i;

/** What exports write in place of an empty cell. */
export function meansEmpty(text: string): boolean {
  return text.length <= 4 && NO_VALUE.test(text);
}

/** A column's exact numbers and durations, which become ticks, in place, once the file's scale is known. */
export class Amounts {
  readonly column: ValueColumn;
  mostDecimals = 0;
  timedCount = 0;
  private readonly rounding: Rounding;
  /** Absent when every cell is a plain whole number. */
  private readonly decimals?: Uint8Array;

  /** Reads the column's texts. Durations are accepted if `durations` gives the settings for them. */
  constructor(column: ValueColumn, mark: DecimalMark, rounding: Rounding, durations?: Settings) {
    this.column = column;
    this.rounding = rounding;
    if (column.textCount === 0) return;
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
      if (known.size < MOST_REMEMBERED) known.set(text, duration);
      column.values[row] = duration;
      decimals[row] = TIMED;
      this.timedCount++;
    });
  }

  /** Whether some cell is a number without a unit of its own. Zero needs none. */
  hasBareNumbers(): boolean {
    return this.column.values.some((value, row) => Math.abs(value) > 0 && this.decimals?.[row] !== TIMED);
  }

  valueAt(row: number): number {
    return this.column.values[row] / POWERS_OF_TEN[this.decimals?.[row] ?? 0];
  }

  /** In units, and close enough to choose a scale by. */
  range(): { least: number; greatest: number; sum: number } {
    const { decimals } = this;
    const { values } = this.column;
    let least = 0;
    let greatest = 0;
    let sum = 0;
    for (let row = 0; row < values.length; row++) {
      const value = decimals === undefined ? values[row] : values[row] / POWERS_OF_TEN[decimals[row]];
      if (value < least) least = value;
      if (value > greatest) greatest = value;
      if (value > 0) sum += value;
    }
    return { least, greatest, sum };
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

  toMilliseconds(perBareUnit: number): void {
    const { values } = this.column;
    let firstRounded = -1;
    for (let row = 0; row < values.length; row++) {
      const decimals = this.decimals?.[row] ?? 0;
      const exact = decimals === TIMED ? values[row] : (values[row] * perBareUnit) / POWERS_OF_TEN[decimals];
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
    try {
      return parseDuration(text, mark, header.clockInMinutes === true, settings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError({ ...error.diagnostic, line: lines[row], column: header.text });
    }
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
