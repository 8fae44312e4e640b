import type { ColumnName } from '../../shared/model/columns.ts';
import type { Settings } from '../../shared/model/settings-schema.ts';
import type { Summary } from '../../shared/results/summary.ts';

export type Columns = NonNullable<Settings['columns']>;
/** Replaces these keys; `undefined` removes one. */
export type Change = (change: Settings) => void;

/** These decide which rows are jobs. After a change to one, a marked row may be another job. */
export const ROW_SETTINGS: readonly (keyof Settings)[] = [
  'sheet',
  'columns',
  'skipStatuses',
  'defaultProcessingTime',
  'encoding',
];

export function withoutUndefined<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}

/** Gives the header a new meaning, or none, and takes its old one away. */
export function reassigned(
  chosen: Columns,
  read: Summary['columns'] = {},
  header: string,
  name: ColumnName | '',
): Columns {
  const before = Object.entries({ ...read, ...chosen }).filter(([, text]) => text === header);
  return { ...chosen, ...Object.fromEntries(before.map(([old]) => [old, null])), ...(name && { [name]: header }) };
}

/** For _settings.json. A start date would pin every later night to today, so those are left out. */
export function nightlySettings(chosen: Settings, inForce: Settings = {}): Settings {
  const undated = <T extends Pick<Settings, 'start'>>(owner: T): T =>
    withoutUndefined({ ...owner, start: typeof owner.start === 'number' ? owner.start : undefined });
  const machines = Object.entries(chosen.machines ?? {}).map(([name, own]) => [name, undated(own)]);
  const timeZone = typeof inForce.start === 'string' ? inForce.timeZone : chosen.timeZone;
  return undated({ ...chosen, timeZone, machines: chosen.machines && Object.fromEntries(machines) });
}

/** A number where the text is one. */
export function numberOrText(text: string): number | string | undefined {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  return Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}

export function listOf(text: string): string[] {
  return text
    .split(/[,;\n]/)
    .map((item) => item.trim())
    .filter(Boolean);
}
