import { ChangeMessageVisibilityCommand } from '@aws-sdk/client-sqs';
import type { Context, SQSRecord } from 'aws-lambda';
import type { Lane, SolveMessage } from '../deployment.ts';
import { removeDeadLetter } from '../queue/dead-letters.ts';
import { parseMessage, sendMessages } from '../queue/messages.ts';
import { allFinished } from '../runtime/concurrency.ts';
import { type QueueHandler, queueHandler, reportFault } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { settingsFinder } from '../store/inputs.ts';
import { readSummary } from '../store/results.ts';
import { answerFile, type Task } from './answer.ts';
import { HandBack, NeedsHeavyLane, solverFor } from './solver.ts';

/**
 * A file that kills its invocation takes its batch with it, and nothing says which file it was. After this many
 * tries, each goes unread to the heavy lane, where it runs alone.
 */
const LIGHT_TRIES = 2;
const FIRST_RETRY_SECONDS = 30;

export function solveHandler(pipeline: Pipeline, lane: Lane): QueueHandler {
  return queueHandler(pipeline, (records, context) => startBatch(pipeline, lane, records, context));
}

function startBatch(pipeline: Pipeline, lane: Lane, records: SQSRecord[], context: Context): Promise<void>[] {
  const solve = solverFor(pipeline, lane, context);
  const findSettings = settingsFinder(pipeline);
  const keysOf: string[][] = records.map(() => []);

  const prepare = async (message: SolveMessage, tries: number): Promise<(SolveMessage & Task)[]> => {
    if (lane === 'light' && tries > LIGHT_TRIES) {
      await sendToHeavyLane(pipeline, message, 'Its earlier tries did not finish.');
      return [];
    }
    const basis = { previous: await readSummary(pipeline, message.key), findSettings };
    return [{ ...message, basis, isRetry: tries > 1 || lane === 'heavy' || message.redriven === true }];
  };
  const prepared = records.map(async (record, index) => {
    const messages = parseMessage(record.body, pipeline.config);
    keysOf[index] = messages.map(({ key }) => key);
    return (await allFinished(messages.map((message) => prepare(message, triesOf(record))))).flat();
  });
  // The batch shares its view of the settings, which must be no older than any of its summaries.
  // Waiting here also gets suspects away before anything that could kill the invocation starts.
  const allPrepared = Promise.allSettled(prepared);

  const run = async ({ redriven, ...task }: SolveMessage & Task): Promise<void> => {
    try {
      await answerFile(pipeline, solve, task);
      if (redriven) await removeDeadLetter(pipeline, task.key);
    } catch (error) {
      if (!(error instanceof NeedsHeavyLane)) throw error;
      await sendToHeavyLane(pipeline, { key: task.key, redriven }, error.message);
    }
  };
  return records.map(async (record, index) => {
    await allPrepared;
    try {
      await allFinished((await prepared[index]).map(run));
    } catch (error) {
      await handBack(pipeline, lane, record, keysOf[index], error);
      throw error;
    }
  });
}

function triesOf(record: SQSRecord): number {
  return Number(record.attributes.ApproximateReceiveCount);
}

async function sendToHeavyLane(pipeline: Pipeline, message: SolveMessage, reason: string): Promise<void> {
  await sendMessages(pipeline.sqs, pipeline.config.heavyQueueUrl, [{ ...message, lane: 'heavy' }]);
  pipeline.telemetry.info('Sent to the heavy lane', { key: message.key, reason });
  pipeline.telemetry.measure('sentToHeavyLane', 1);
}

/** Has the message come back sooner than its visibility timeout, which is sized for a killed invocation. */
async function handBack(
  pipeline: Pipeline,
  lane: Lane,
  record: SQSRecord,
  keys: string[],
  cause: unknown,
): Promise<void> {
  const { sqs, config, telemetry } = pipeline;
  const fields = { key: keys.join(', '), messageId: record.messageId, tries: triesOf(record) };
  if (cause instanceof HandBack) {
    telemetry.info('Handed back', { ...fields, reason: cause.message });
    telemetry.measure('handedBack', 1);
  } else {
    reportFault(telemetry, cause, fields);
    for (const key of keys) pipeline.watcher?.failed?.(key, cause);
  }
  const command = new ChangeMessageVisibilityCommand({
    QueueUrl: lane === 'light' ? config.lightQueueUrl : config.heavyQueueUrl,
    ReceiptHandle: record.receiptHandle,
    VisibilityTimeout: cause instanceof HandBack ? 0 : FIRST_RETRY_SECONDS * 2 ** (triesOf(record) - 1),
  });
  // If this fails too, the message merely waits longer.
  await sqs.send(command).catch(() => undefined);
}
