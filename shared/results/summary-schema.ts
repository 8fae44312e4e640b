import * as z from 'zod';
import { CHANGES, type Change } from '../model/previous.ts';
import { settingsSchema, unitSchema } from '../model/settings-schema.ts';

const count = z.int().nonnegative();
const status = z.enum(['optimal', 'feasible', 'infeasible', 'unknown', 'invalid']);
const diagnostic = z.object({
  code: z.string(),
  message: z.string(),
  line: count.optional(),
  column: z.string().optional(),
  choices: z.array(settingsSchema).optional().describe('Settings to paste, each of which settles the matter one way.'),
});

const figures = z.object({
  jobs: count,
  onTimeJobs: count,
  lateJobs: count,
  lateWeight: z.number(),
  lowerBound: z.number().describe('No schedule has less late weight.'),
  totalProcessingTime: z.object({ onTime: z.number(), late: z.number(), all: z.number() }),
  onTimeFinish: z.union([z.number(), z.string()]),
  finishIsMinimal: z.boolean(),
  maxLateness: z.number().describe('Over the jobs that run and have a due date; 0 if there are none.'),
  totalTardiness: z.number(),
});

const changeCounts = z.object(
  Object.fromEntries(CHANGES.map((change) => [change, count])) as Record<Change, typeof count>,
);

const orderScore = z.object({ lateJobs: count, maxLateness: z.number() });

export const summarySchema = z.object({
  schemaVersion: z.literal(1),
  status,
  // A result without a schedule has no figures.
  ...figures.partial().shape,
  unit: z.optional(unitSchema),
  machines: z.array(figures.extend({ machine: z.string(), status, solver: z.string() })).optional(),
  comparison: z
    .object({ fileOrder: orderScore, dueDateOrder: orderScore })
    .optional()
    .describe('How the jobs would fare if they ran in these orders instead.'),
  soonestTardiness: z.number().optional().describe('The total tardiness under lateJobs "soonest", if that is less.'),
  changes: changeCounts.optional().describe('How many jobs differ from the previous plan in each way.'),
  nowLateIsMinimal: z.boolean().optional().describe('Proved: with this late weight, no fewer jobs can turn late.'),
  conflict: z
    .object({ machine: z.string().optional(), ids: z.array(z.string()), lines: z.array(count), missesBy: z.number() })
    .optional()
    .describe('Required jobs that cannot all be on time.'),
  files: z.object({
    schedule: z.string().optional(),
    lateness: z.string().optional(),
    frontier: z.string().optional(),
    changes: z.string().optional(),
    previous: z.string().optional(),
    tradeoff: z.string().optional(),
    workbook: z.string().optional(),
    // Its type stays `string`, so that programs which never set `outputs` still compile.
    report: z
      .string()
      .optional()
      .describe('Absent only if the outputs setting leaves it out.') as unknown as z.ZodString,
  }),
  warnings: z.array(diagnostic),
  errors: z.array(diagnostic),
  questions: z.array(diagnostic).optional().describe('What the schedule takes for granted. Absent before 0.3.0.'),
  source: z.object({ key: z.string(), size: count, etag: z.string().optional() }),
  settings: z.optional(settingsSchema).describe('In force, with defaults filled in.'),
  reading: z
    .object({
      format: z.string(),
      gzip: z.boolean(),
      encoding: z.string().optional(),
      separator: z.string().optional(),
      sheet: z.string().optional(),
      headerLine: count,
    })
    .optional(),
  columns: z.record(z.string(), z.string()).optional().describe('The header that was read as each column.'),
  carriedColumns: z.array(z.string()).optional(),
  previous: z
    .object({ key: z.string(), unit: z.optional(unitSchema), carriedColumns: count })
    .optional()
    .describe("Of the plan in files.previous: its job file, its unit, and how many of its columns are the user's own."),
  solver: z.string().optional(),
  version: z.string(),
  run: z.looseObject({ id: z.string() }).optional().describe('The attempt of the pipeline that wrote this result.'),
});

export type Summary = z.infer<typeof summarySchema>;
export type Figures = z.infer<typeof figures>;
