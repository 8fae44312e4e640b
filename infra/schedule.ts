export const DEFAULT_SCHEDULE = 'cron(0 2 * * ? *)';

export interface Recurrence {
  readonly expression: string;
  /** Unknown unless the schedule is a rate, or repeats every week. */
  readonly longestGapHours?: number;
}

interface Field {
  readonly least: number;
  readonly most: number;
  /** For the values from `least` up. */
  readonly names?: readonly string[];
  /** What else it may be, as a whole. A captured group must be one of its values. */
  readonly special?: RegExp;
}

const WEEKDAY: Field = {
  least: 1,
  most: 7,
  names: ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'],
  special: /^(?:\?|L|(\w+)(?:L|#[1-5]))$/,
};
const FIELDS: readonly Field[] = [
  { least: 0, most: 59 },
  { least: 0, most: 23 },
  { least: 1, most: 31, special: /^(?:\?|LW?|L-(\d+)|(\d+)W)$/ },
  { least: 1, most: 12, names: ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'] },
  WEEKDAY,
  { least: 1970, most: 2199 },
];
const HOURS_IN: Record<string, number> = { minute: 1 / 60, hour: 1, day: 24 };

/** Reads a rate, or Scheduler's six fields with or without `cron(...)` around them. Returns nothing for other text. */
export function parseSchedule(text: string): Recurrence | undefined {
  const rate = /^rate\(([1-9]\d*) (minute|hour|day)s?\)$/.exec(String(text).trim());
  if (rate) return { expression: rate[0], longestGapHours: Math.ceil(Number(rate[1]) * HOURS_IN[rate[2]]) };
  const bare = String(text).replace(/^\s*cron\((.*)\)\s*$/, '$1');
  const fields = bare.trim().toUpperCase().split(/\s+/);
  if (fields.length !== FIELDS.length || !fields.every((field, index) => fits(field, FIELDS[index]))) return undefined;
  const [, , day, month, weekday, year] = fields;
  if ((day === '?') === (weekday === '?')) return undefined;
  const isWeekly = month === '*' && year === '*' && (day === '*' || day === '?');
  const gapDays = isWeekly ? longestGapDays(weekday) : undefined;
  return { expression: `cron(${fields.join(' ')})`, longestGapHours: gapDays && 24 * gapDays };
}

function fits(text: string, field: Field): boolean {
  const areValues = (values: (string | undefined)[]): boolean =>
    values.every((value) => value === undefined || numberIn(value, field) !== undefined);
  const special = field.special?.exec(text);
  if (special) return areValues(special.slice(1));
  return text.split(',').every((item) => {
    const range = /^(?:\*|(\w+)(?:-(\w+))?)(?:\/[1-9]\d*)?$/.exec(item);
    return range !== null && areValues(range.slice(1));
  });
}

function numberIn(text: string, { least, most, names = [] }: Field): number | undefined {
  const value = /^\d+$/.test(text) ? Number(text) : least + names.indexOf(text);
  return value >= least && value <= most ? value : undefined;
}

function longestGapDays(weekdays: string): number | undefined {
  if (weekdays === '*' || weekdays === '?') return 1;
  const days = new Set<number>();
  for (const range of weekdays.split(',')) {
    const ends = range.split('-').map((name) => numberIn(name, WEEKDAY));
    const [first, last] = [ends[0], ends.at(-1)];
    if (first === undefined || last === undefined) return undefined;
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  const sorted = [...days].sort((a, b) => a - b);
  return Math.max(...sorted.map((day, index) => (sorted[index + 1] ?? sorted[0] + 7) - day));
}
