import * as z from 'zod/mini';
import { COLUMN_NAMES, type ColumnName } from './columns.ts';
import { LIMITS } from './size-limits.ts';
import { faultOfStretch } from './stretches.ts';

/** An optional key, with the text that editors show for it. */
function setting<T extends z.ZodMiniType>(type: T, description: string): z.ZodMiniOptional<T> {
  return z.optional(type).check(z.describe(description));
}

const SHIFT = /^\s*(?:[01]?\d|2[0-3]):[0-5]\d\s*[-–]\s*(?:(?:[01]?\d|2[0-3]):[0-5]\d|24:00)\s*$/;
const shift = z.string().check(z.regex(SHIFT, { error: 'write a shift like "08:00-16:30"' }));
const shifts = z.optional(z.array(shift).check(z.maxLength(48)));
const week = z.strictObject({
  mon: shifts,
  tue: shifts,
  wed: shifts,
  thu: shifts,
  fri: shifts,
  sat: shifts,
  sun: shifts,
});
const calendar = z.strictObject({
  weekly: z.optional(week),
  closed: z.optional(z.array(z.iso.date({ error: 'write a real day like "2027-01-01"' }))),
});
const stretches = z.array(
  z
    .string()
    .check(
      z.refine((text) => faultOfStretch(text) === undefined, { error: ({ input }) => faultOfStretch(String(input)) }),
    ),
);
const point = z.union([z.number(), z.string()], { error: 'write a number, or a date like "2027-03-01T08:00"' });
const amount = z.union([z.number().check(z.gte(0)), z.string()], {
  error: 'write a number, or a duration like "90 min"',
});
const poolSize = z.int().check(z.gte(1), z.lte(LIMITS.poolSize));
const machine = z.strictObject({
  count: z.optional(poolSize),
  calendar: z.optional(calendar),
  start: z.optional(point),
  closed: z.optional(stretches),
  open: z.optional(stretches),
});
const header = z.optional(z.nullable(z.string().check(z.minLength(1))));
const columns = z.strictObject(
  Object.fromEntries(COLUMN_NAMES.map((name) => [name, header])) as { [Name in ColumnName]: typeof header },
);

export const unitSchema = z.enum(['seconds', 'minutes', 'hours', 'days']);

export const settingsSchema = z.strictObject({
  $schema: z.optional(z.string()),
  start: setting(point, 'When the machines are free: a number, or a date and time.'),
  lateJobs: setting(
    z.enum(['append', 'soonest', 'last', 'reject']),
    'Whether late jobs run after the others, as soon as they can, as late as their limits allow, or never.',
  ),
  maxLateness: setting(amount, 'How long after its due date a job should end at the latest, in clock time.'),
  unit: setting(unitSchema, 'The unit of bare durations and of results.'),
  dueUnit: setting(unitSchema, 'The unit of due, release and latest dates that are numbers.'),
  defaultProcessingTime: setting(amount, 'The processing time of rows that have none, or "skip" to leave them out.'),
  skipStatuses: setting(z.array(z.string()), 'The statuses of finished rows, which are left out.'),
  runningStatuses: setting(
    z.array(z.string()),
    'The statuses of jobs that are on their machines now, and go on first.',
  ),
  timeZone: setting(z.string(), 'An IANA name, for dates without an offset and for results.'),
  dateOrder: setting(z.enum(['dmy', 'mdy', 'ymd']), 'Whether 03/04/27 has the day, the month or the year first.'),
  decimalMark: setting(z.enum(['.', ',']), 'The character before the decimals.'),
  hoursPerDay: setting(z.number().check(z.positive(), z.lte(24)), 'The hours in a duration of one day.'),
  daysPerWeek: setting(z.number().check(z.positive(), z.lte(7)), 'The days in a duration of one week.'),
  calendar: setting(calendar, 'The shifts of each weekday, and the days on which no shift starts.'),
  closed: setting(stretches, 'Days or stretches in which no machine works, whatever its calendar.'),
  open: setting(stretches, 'Days or stretches in which every machine works besides its calendar.'),
  machineCount: setting(poolSize, 'How many identical machines each machine of the file stands for.'),
  machines: setting(
    z.record(z.string(), machine),
    "By name: a machine's own count, calendar, start, and closed and open time.",
  ),
  columns: setting(columns, "The file's header for each column, or null if it has no such column."),
  sheet: setting(z.string(), "The workbook's sheet."),
  encoding: setting(
    z.string().check(z.minLength(1)),
    'The code page of text that is not Unicode, such as "windows-1250".',
  ),
  timeLimit: setting(
    z.number().check(z.gte(0)),
    'Seconds of search a file, for weights, release dates, limits and pools.',
  ),
  replan: setting(z.boolean(), 'Plan against the last schedule of the same file, and list what changed.'),
  freeze: setting(amount, 'For this much clock time from the start, keep the machines and order of the previous plan.'),
  keepPromises: setting(z.boolean(), "Keep a late job's first planned end as its latest date, from plan to plan."),
  outputs: setting(
    z.array(
      z.enum(['schedule', 'lateness', 'frontier', 'report'], {
        error: 'write "schedule", "lateness", "frontier" or "report"; tradeoff and workbook are settings of their own',
      }),
    ),
    'Which files to write beside the summary. Without it, all four are written.',
  ),
  tradeoff: setting(z.boolean(), 'Also write tradeoff.csv: how many jobs are late under each limit.'),
  workbook: setting(z.boolean(), 'Also write schedule.xlsx.'),
});

export type Settings = z.infer<typeof settingsSchema>;
