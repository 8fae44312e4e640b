import * as z from 'zod';
import { summarySchema } from '../../shared/results/summary-schema.ts';

const count = z.int().nonnegative();
const location = z.object({ bucket: z.string(), key: z.string() });
const envelope = {
  schemaVersion: z.literal(1),
  id: z.string().describe('The same in every delivery of one event.'),
  time: z.string().optional().describe('When the result or digest was made, in ISO 8601. Absent from events of 0.1.0.'),
};

const resultEvent = z.object({
  ...envelope,
  type: z.literal('result'),
  key: z.string().describe('The job file, without the jobs prefix.'),
  etag: z.string().optional().describe('The ETag of the upload that was solved.'),
  correlationId: z.string().optional().describe("The upload's metadata correlation-id, if it had one."),
  revision: z.int().positive().describe('Grows with each new result for the key.'),
  ...summarySchema.pick({
    status: true,
    jobs: true,
    onTimeJobs: true,
    lateJobs: true,
    lateWeight: true,
    totalProcessingTime: true,
    unit: true,
    changes: true,
  }).shape,
  summary: location,
});

const digestEvent = z.object({
  ...envelope,
  type: z.literal('digest'),
  status: z.enum(['complete', 'incomplete']).describe('Whether every file that the run found has been answered.'),
  files: count,
  refusedFiles: count.describe('Answered, but with no schedule.'),
  unansweredFiles: count,
  jobs: count,
  lateJobs: count,
  changes: summarySchema.shape.changes.describe('Added up over the files that were planned against a previous plan.'),
  digest: location,
});

/** A message on the topic. */
export const eventSchema = z.discriminatedUnion('type', [resultEvent, digestEvent]);

export type PipelineEvent = z.infer<typeof eventSchema>;
export type ResultEvent = z.infer<typeof resultEvent>;
export type DigestEvent = z.infer<typeof digestEvent>;
