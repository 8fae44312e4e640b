import { checkSettings } from '../model/check-settings.ts';
import type { Settings } from '../model/settings-schema.ts';
import { isDate } from '../model/time.ts';

type MachineSettings = NonNullable<Settings['machines']>[string];

/** Every setting of a job file, with points in time as `Point`. */
export interface OptionsWith<Point> extends Omit<Settings, '$schema' | 'start' | 'machines'> {
  /** When the machines are free. @default 0, or now for dates */
  readonly start?: Point;
  /** By name: a machine's own count, calendar and start. */
  readonly machines?: Readonly<Record<string, Omit<MachineSettings, 'start'> & { readonly start?: Point }>>;
}

export interface ScheduleOptions extends OptionsWith<number> {}
export interface DatedScheduleOptions extends OptionsWith<Date | string> {}
export type AnyOptions = OptionsWith<number | Date | string>;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The options as they would stand in a settings file. */
export function asJsonSettings(options: AnyOptions): unknown {
  const withTextStart = (owner: unknown): unknown => {
    if (!isObject(owner) || !isDate(owner.start)) return owner;
    if (Number.isNaN(owner.start.getTime())) throw new TypeError('start is an invalid Date.');
    return { ...owner, start: owner.start.toISOString() };
  };
  const { machines, timeLimit } = options;
  return withTextStart({
    ...options,
    // JSON has no Infinity.
    ...(timeLimit === Number.POSITIVE_INFINITY && { timeLimit: Number.MAX_SAFE_INTEGER }),
    ...(isObject(machines) && {
      machines: Object.fromEntries(Object.entries(machines).map(([name, own]) => [name, withTextStart(own)])),
    }),
  });
}

/** Throws a `TypeError` that names the wrong option. */
export function settingsOf(options: AnyOptions): Settings {
  if (!isObject(options)) throw new TypeError('The options must be an object, such as { start: 0 }.');
  if (Object.keys(options).length === 0) return {};
  const { settings, problems } = checkSettings(asJsonSettings(options));
  if (problems.length > 0) throw new TypeError(`In the options: ${problems.join(' ')}`);
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
