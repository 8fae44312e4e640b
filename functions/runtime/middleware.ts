import middy from '@middy/core';
import sqsPartialBatchFailure from '@middy/sqs-partial-batch-failure';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { AFTER_UPGRADE, type NightlyState, type StepEvent, type StepHandler, type StepName } from '../nightly/steps.ts';
import type { Pipeline, Telemetry } from './pipeline.ts';

export type QueueHandler = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;
type Step = (pipeline: Pipeline, state: NightlyState, context: Context) => Promise<NightlyState>;

/** `start` gives a promise for each record, in order. Only the messages whose promises reject are delivered again. */
export function queueHandler(
  { telemetry }: Pipeline,
  start: (records: SQSRecord[], context: Context) => Promise<void>[],
): QueueHandler {
  const handler = middy<SQSEvent, unknown>()
    .use(observed(telemetry))
    // Its logger would print whole records; the handlers log their own failures, by key.
    .use(sqsPartialBatchFailure({ logger: () => undefined }))
    .onError(({ error }) => reportFault(telemetry, error, {}))
    .handler((event, context) => Promise.allSettled(start(event.Records, context)));
  return handler as QueueHandler;
}

/** A function that does some of the nightly run's steps. */
export function stepHandler(pipeline: Pipeline, steps: Partial<Record<StepName, Step>>): StepHandler {
  const { telemetry } = pipeline;
  return middy<StepEvent, NightlyState>()
    .use(observed(telemetry))
    .onError(({ error, event }) => {
      reportFault(telemetry, error, {
        step: event.step,
        execution: event.state?.executionName,
        part: event.state?.part,
      });
    })
    .handler(({ step, state }, context) => {
      const run = steps[step];
      if (run === undefined) throw new Error(`There is no step "${step}". ${AFTER_UPGRADE}`);
      return run(pipeline, state, context);
    });
}

export function reportFault(telemetry: Telemetry, error: unknown, fields: Record<string, unknown>): void {
  telemetry.error('System fault', { ...fields, error });
  telemetry.measure('systemFaults', 1);
}

function observed(telemetry: Telemetry): middy.MiddlewareObj {
  const end = (): void => telemetry.end();
  return { before: ({ context }) => telemetry.begin(context.awsRequestId), after: end, onError: end };
}
