import * as z from 'zod';

const shift = z.string().regex(/^\s*(?:[01]?\d|2[0-3]):[0-5]\d\s*[-–]\s*(?:(?:[01]?\d|2[0-3]):[0-5]\d|24:00)\s*$/, {
  error: 'write a shift like "08:00-16:30"',
});
const shifts = z.array(shift).max(48).optional();
const header = z.string().min(1).optional();

export const settingsSchema = z
  .strictObject({
    $schema: z.string(),
    start: z.union([z.number(), z.string()]).describe('When the machines are free: a number, or a date and time.'),
    lateJobs: z.enum(['append', 'reject']).describe('Whether late jobs run last, or never.'),
    unit: z.enum(['seconds', 'minutes', 'hours', 'days']).describe('The unit of bare durations and of results.'),
    timeZone: z.string().describe('An IANA name, for dates without an offset and for results.'),
    dateOrder: z.enum(['dmy', 'mdy']).describe('Whether 3/4/2027 has the day or the month first.'),
    decimalMark: z.enum(['.', ',']).describe('The character before the decimals.'),
    hoursPerDay: z.number().positive().max(24).describe('The hours in a duration of one day.'),
    daysPerWeek: z.number().positive().max(7).describe('The days in a duration of one week.'),
    calendar: z
      .strictObject({
        weekly: z
          .strictObject({ mon: shifts, tue: shifts, wed: shifts, thu: shifts, fri: shifts, sat: shifts, sun: shifts })
          .optional(),
        closed: z.array(z.iso.date({ error: 'write a real day like "2027-01-01"' })).optional(),
      })
      .describe('The shifts of each weekday, and the days on which no shift starts.'),
    columns: z
      .strictObject({
        id: header,
        processing_time: header,
        due_date: header,
        machine: header,
        weight: header,
        required: header,
        release_date: header,
      })
      .describe("The file's header for each column."),
    sheet: z.string().describe("The workbook's sheet."),
    timeLimit: z.number().nonnegative().describe('Seconds of search a file, for weights and release dates.'),
  })
  .partial();

export type Settings = z.infer<typeof settingsSchema>;
