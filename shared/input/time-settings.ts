/** The settings that hold times mean something only beside a file. Some values, though, suit no file at all. */

import type { Settings } from '../model/settings-schema.ts';
import { midnightOf, parseDateText } from './values/date-text.ts';
import { isAmountSetting } from './values/durations.ts';

export interface UnreadableSetting {
  /** Like `machines.Mill.start`. */
  readonly path: string;
  readonly value: string;
  readonly expected: string;
}

const POINT = { isReadable: isPoint, expected: 'a number, or a real date like "2027-03-01T08:00"' };
const AMOUNT = { isReadable: isAmountSetting, expected: 'a number, or a duration like "90 min"' };

export function* unreadableTimes(settings: Settings): Generator<UnreadableSetting> {
  const { start, machines = {}, maxLateness, freeze, defaultProcessingTime } = settings;
  yield* check('start', start, POINT);
  for (const [name, own] of Object.entries(machines)) yield* check(`machines.${name}.start`, own.start, POINT);
  yield* check('maxLateness', maxLateness, AMOUNT);
  yield* check('freeze', freeze, AMOUNT);
  if (defaultProcessingTime !== 'skip') yield* check('defaultProcessingTime', defaultProcessingTime, AMOUNT);
}

function* check(path: string, value: unknown, { isReadable, expected }: typeof POINT): Generator<UnreadableSetting> {
  if (typeof value === 'string' && !isReadable(value)) yield { path, value, expected };
}

function isPoint(text: string): boolean {
  const date = parseDateText(text.trim());
  const asDates = (['dmy', 'mdy', 'ymd'] as const).map((order) => date && midnightOf(date, order) + (date.time ?? 0));
  return [Number(text), ...asDates].some(Number.isFinite);
}
