export const DEFAULT_SCHEDULE = 'cron(0 2 * * ? *)';

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];

export interface Cron {
  readonly expression: string;
  /** Unknown unless the schedule repeats every week. */
  readonly longestGapDays?: number;
}

/** Reads EventBridge's six fields, with or without `cron(...)` around them. Returns nothing for any other text. */
export function parseCron(text: string): Cron | undefined {
  const bare = String(text).replace(/^\s*cron\((.*)\)\s*$/, '$1');
  const fields = bare.trim().toUpperCase().split(/\s+/);
  if (fields.length !== 6 || !fields.every((field) => /^[\dA-Z*?,/#-]+$/.test(field))) return undefined;
  const [minutes, hours, day, month, weekday, year] = fields;
  const inRange =
    within(minutes, 59) && within(hours, 23) && within(day, 31) && within(month, 12) && within(weekday, 7);
  if (!inRange || (day === '?') === (weekday === '?')) return undefined;
  const weekly = month === '*' && year === '*' && (day === '*' || day === '?');
  return { expression: `cron(${fields.join(' ')})`, longestGapDays: weekly ? longestGapDays(weekday) : undefined };
}

function within(field: string, most: number): boolean {
  return (field.match(/\d+/g) ?? []).every((number) => Number(number) <= most);
}

function longestGapDays(weekdays: string): number | undefined {
  if (weekdays === '*' || weekdays === '?') return 1;
  const days = new Set<number>();
  for (const range of weekdays.split(',')) {
    const [first, last = first] = range.split('-').map(weekdayIndex);
    if (first < 0 || last < 0) return undefined;
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  const sorted = [...days].sort((a, b) => a - b);
  return Math.max(...sorted.map((day, index) => (sorted[index + 1] ?? sorted[0] + 7) - day));
}

function weekdayIndex(name: string): number {
  return /^[1-7]$/.test(name) ? Number(name) - 1 : WEEKDAYS.indexOf(name);
}
