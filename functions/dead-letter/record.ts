import type { SQSRecord } from 'aws-lambda';
import type { SolveMessage } from '../deployment.ts';
import { parseMessage } from '../queue/messages.ts';
import { type QueueHandler, queueHandler, reportFault } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { recordDeadLetter } from '../store/dead-letters.ts';

/** Turns dead letters into records that `moore status`, the digest and a redrive can find. */
export function deadLetterHandler(pipeline: Pipeline): QueueHandler {
  const { telemetry } = pipeline;
  const store = async (record: SQSRecord): Promise<void> => {
    for (const { key, lane = 'light', force, replaces, runStartedAt } of filesIn(pipeline, record)) {
      try {
        await recordDeadLetter(pipeline, { key, lane, at: new Date().toISOString(), force, replaces, runStartedAt });
      } catch (error) {
        reportFault(telemetry, error, { key });
        throw error;
      }
      telemetry.error('Dead-lettered', { key, lane });
    }
    telemetry.measure('deadLetters', 1);
  };
  return queueHandler(pipeline, (records) => records.map(store));
}

function filesIn({ config, telemetry }: Pipeline, { body, messageId }: SQSRecord): SolveMessage[] {
  try {
    return parseMessage(body, config);
  } catch (error) {
    // The message cannot be retried. If it was about an upload, the nightly sweep will find that file.
    telemetry.error('Dropped a message that names no file', { messageId, error });
    return [];
  }
}
