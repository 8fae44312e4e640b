/** The settings that hold times mean something only beside a file. Some values, though, suit no file at all. */

import type { Settings } from '../model/settings-schema.ts';
import { midnightOf, parseDateText } from './values/date-text.ts';
import { isAmountSetting } from './values/durations.ts';

type Value = number | string | undefined;

export interface UnreadableSetting {
  /** Like `machines.Mill.start`. */
  readonly path: string;
  readonly value: Value;
  readonly expected: string;
}

export function unreadableTimes(settings: Settings): UnreadableSetting[] {
  const { start, machines = {}, maxLateness, defaultProcessingTime } = settings;
  const starts = [
    ['start', start],
    ...Object.entries(machines).map(([name, own]) => [`machines.${name}.start`, own.start]),
  ];
  const amounts = Object.entries({
    maxLateness,
    defaultProcessingTime: defaultProcessingTime === 'skip' ? undefined : defaultProcessingTime,
  });
  const failing = (entries: Value[][], isReadable: (text: string) => boolean, expected: string): UnreadableSetting[] =>
    entries
      .filter(([, value]) => typeof value === 'string' && !isReadable(value))
      .map(([path, value]) => ({ path: String(path), value, expected }));
  return [
    ...failing(starts, isPoint, 'a number, or a real date like "2027-03-01T08:00"'),
    ...failing(amounts, isAmountSetting, 'a number, or a duration like "90 min"'),
  ];
}

function isPoint(text: string): boolean {
  const date = parseDateText(text.trim());
  const asDates = (['dmy', 'mdy', 'ymd'] as const).map((order) => date && midnightOf(date, order) + (date.time ?? 0));
  return [Number(text), ...asDates].some(Number.isFinite);
}
