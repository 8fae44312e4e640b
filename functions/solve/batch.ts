import type { Context, SQSRecord } from 'aws-lambda';
import type { Lane } from '../deployment.ts';
import { Announcer } from '../events/announcer.ts';
import { parseMessage } from '../queue/messages.ts';
import { allFinished } from '../runtime/concurrency.ts';
import { type QueueHandler, queueHandler } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { removeDeadLetter } from '../store/dead-letters.ts';
import { settingsFinder } from '../store/inputs.ts';
import { readSummary } from '../store/results.ts';
import { answerFile, type Task } from './answer.ts';
import { type Delivery, isSuspect, retryLater, sendToHeavyLane, triesOf } from './retries.ts';
import { NeedsHeavyLane, solverFor } from './solver.ts';

export function solveHandler(pipeline: Pipeline, lane: Lane): QueueHandler {
  return queueHandler(pipeline, (records, context) => startBatch(pipeline, lane, records, context));
}

function startBatch(pipeline: Pipeline, lane: Lane, records: SQSRecord[], context: Context): Promise<void>[] {
  const solve = solverFor(pipeline, lane, context);
  const announcer = new Announcer(pipeline);
  const findSettings = settingsFinder(pipeline);
  const deliveries = records.map((record): Delivery => ({ lane, record, messages: [] }));

  const prepared = records.map(async (record, index): Promise<Task[]> => {
    const messages = parseMessage(record.body, pipeline.config);
    const delivery = { lane, record, messages };
    deliveries[index] = delivery;
    if (isSuspect(delivery)) {
      await allFinished(messages.map((message) => sendToHeavyLane(pipeline, message, 'An earlier try was killed.')));
      return [];
    }
    return allFinished(
      messages.map(async (message) => ({
        message,
        basis: { previous: await readSummary(pipeline, message.key), findSettings },
        isRetry: triesOf(delivery) > 1 || lane === 'heavy' || message.redriven === true,
      })),
    );
  });
  // The batch shares one settings lookup, which must not be used until all its summaries have been read. Waiting here
  // also sends the files of a killed invocation to the heavy lane before any solve could kill this one.
  const allPrepared = Promise.allSettled(prepared);

  const run = async (task: Task): Promise<void> => {
    try {
      await answerFile(pipeline, solve, announcer, task);
      if (task.message.redriven) await removeDeadLetter(pipeline, task.message.key);
    } catch (error) {
      if (!(error instanceof NeedsHeavyLane)) throw error;
      await sendToHeavyLane(pipeline, task.message, error.message);
    }
  };
  return prepared.map(async (tasks, index) => {
    await allPrepared;
    try {
      await allFinished((await tasks).map(run));
    } catch (error) {
      await retryLater(pipeline, deliveries[index], error);
    }
  });
}
