import type { SolveMessage } from '../deployment.ts';
import { redriveDeadLetters } from '../queue/dead-letters.ts';
import { sendMessages } from '../queue/messages.ts';
import { type NightlyStep, nightlyStep } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { walkStatuses } from '../store/walk.ts';

const MESSAGES_A_SEND = 500;

/** Enqueues every file that has no current result. Enqueuing one twice costs little and changes nothing. */
export function sweepHandler(pipeline: Pipeline): NightlyStep {
  const { sqs, config, telemetry } = pipeline;
  return nightlyStep(pipeline, async (state, context) => {
    let enqueued = state.cursor === undefined ? (await redriveDeadLetters(pipeline)).length : 0;
    const waiting: SolveMessage[] = [];
    const send = (): Promise<void> => {
      enqueued += waiting.length;
      return sendMessages(sqs, config.lightQueueUrl, waiting.splice(0));
    };
    const progress = await walkStatuses(pipeline, state.cursor, context, async (file) => {
      if (file.state === 'pending' || file.state === 'stale') waiting.push({ key: file.key });
      if (waiting.length === MESSAGES_A_SEND) await send();
      return true;
    });
    await send();
    telemetry.measure('nightlyEnqueued', enqueued);
    telemetry.info('Swept', { execution: state.executionName, enqueued, ...progress });
    return { ...state, ...progress, enqueued: (state.enqueued ?? 0) + enqueued };
  });
}
