import { type Diagnostics, InputError } from '../../model/diagnostics.ts';
import type { Settings } from '../../model/settings-schema.ts';
import { MS_PER, type Timeline, type Unit } from '../../model/time.ts';
import type { SpanTicks } from '../values/clock-spans.ts';
import type { DecimalMark } from '../values/decimal.ts';
import type { InputUnit } from '../values/units.ts';
import type { ValueColumn } from '../values/value-column.ts';

export interface TimeContext {
  readonly settings: Settings;
  readonly now: Date;
  readonly markOf: (column: ValueColumn) => DecimalMark;
  readonly running?: Uint8Array;
  /** Those of a previous plan's numbers, which the ticks must hold too. */
  readonly minDecimals?: number;
  readonly diagnostics: Diagnostics;
}

export type Start = NonNullable<Settings['start']>;

/** What the file's ticks mean, and the settings' times in those ticks. */
export interface Times {
  readonly timeline: Timeline;
  readonly processing: Float64Array;
  readonly spans: SpanTicks;
  /** `title` names the setting in an error. */
  readonly startOf: (value: Start, title: string) => number;
}

export const START_SETTING = 'The start setting';
/** A little under 2^53, so that one tick past the last due date is still exact. */
export const MAX_TICKS = Number.MAX_SAFE_INTEGER - 1;

export function resultUnit(unit: InputUnit | undefined): Unit {
  if (unit === 'milliseconds') return 'seconds';
  return unit !== undefined && unit in MS_PER ? (unit as Unit) : 'hours';
}

export function totalWork(processing: Float64Array): number {
  return processing.reduce((sum, value) => (value > 0 ? sum + value : sum), 0);
}

export function greatest(values: Float64Array, atLeast: number): number {
  return values.reduce((most, value) => (Number.isNaN(value) ? most : Math.max(most, value)), atLeast);
}

export function badStart(message: string): InputError {
  return new InputError({ code: 'bad_settings', message });
}
