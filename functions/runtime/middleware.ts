import middy from '@middy/core';
import sqsPartialBatchFailure from '@middy/sqs-partial-batch-failure';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import type { NightlyState } from '../deployment.ts';
import type { Pipeline, Telemetry } from './pipeline.ts';

export type QueueHandler = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;
export type NightlyStep = (state: NightlyState, context: Context) => Promise<NightlyState>;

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

export function nightlyStep({ telemetry }: Pipeline, step: NightlyStep): NightlyStep {
  return middy<NightlyState, NightlyState>()
    .use(observed(telemetry))
    .onError(({ error, event }) => reportFault(telemetry, error, { execution: event.executionName }))
    .handler(step);
}

export function reportFault(telemetry: Telemetry, error: unknown, fields: Record<string, unknown>): void {
  telemetry.error('System fault', { ...fields, error });
  telemetry.measure('systemFaults', 1);
}

function observed(telemetry: Telemetry): middy.MiddlewareObj {
  const end = (): void => telemetry.end();
  return { before: ({ context }) => telemetry.begin(context.awsRequestId), after: end, onError: end };
}
