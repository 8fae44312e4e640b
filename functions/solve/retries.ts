/**
 * Decides what happens to a message that is not answered.
 *
 * When Lambda kills an invocation, its whole batch fails, and the only sign is the messages' receive count. So a light
 * message received more than `LIGHT_RECEIVES` times goes unread to the heavy lane, where it runs alone. Ordinary faults
 * must not have that effect, so a message that fails at its last receive is replaced by a fresh copy, which records the
 * number of tries so far.
 */

import { ChangeMessageVisibilityCommand } from '@aws-sdk/client-sqs';
import type { SQSRecord } from 'aws-lambda';
import { FIRST_RETRY_SECONDS, type Lane, MAX_RECEIVE_COUNT, type SolveMessage } from '../deployment.ts';
import { sendMessages } from '../queue/send.ts';
import { reportFault } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { HandBack } from './solver.ts';

const LIGHT_RECEIVES = 2;

export interface Delivery {
  readonly lane: Lane;
  readonly record: SQSRecord;
  /** Empty if the record could not be parsed. */
  readonly messages: readonly SolveMessage[];
}

export function isSuspect({ lane, record }: Delivery): boolean {
  return lane === 'light' && receivesOf(record) > LIGHT_RECEIVES;
}

/** The number of tries, including the current one. */
export function triesOf({ record, messages }: Delivery): number {
  return (messages[0]?.failedTries ?? 0) + receivesOf(record);
}

export async function sendToHeavyLane(pipeline: Pipeline, message: SolveMessage, reason: string): Promise<void> {
  const { sqs, config, telemetry } = pipeline;
  await sendMessages(sqs, config.heavyQueueUrl, [{ ...message, lane: 'heavy', failedTries: undefined }]);
  telemetry.info('Sent to the heavy lane', { key: message.key, reason });
  telemetry.measure('sentToHeavyLane', 1);
}

/** Arranges the next try. Throws `cause` unless a copy has taken the message's place. */
export async function retryLater(pipeline: Pipeline, delivery: Delivery, cause: unknown): Promise<void> {
  const { sqs, config } = pipeline;
  const { lane, record } = delivery;
  report(pipeline, delivery, cause);
  const firstPause = cause instanceof HandBack ? 0 : (config.firstRetrySeconds ?? FIRST_RETRY_SECONDS);
  const pauseSeconds = firstPause * 2 ** (Math.min(triesOf(delivery), MAX_RECEIVE_COUNT) - 1);
  if (await replaceByCopy(pipeline, delivery, pauseSeconds)) return;

  // Sooner than the visibility timeout, which is sized for a killed invocation.
  const command = new ChangeMessageVisibilityCommand({
    QueueUrl: lane === 'light' ? config.lightQueueUrl : config.heavyQueueUrl,
    ReceiptHandle: record.receiptHandle,
    VisibilityTimeout: pauseSeconds,
  });
  // If this fails too, the message merely waits longer.
  await sqs.send(command).catch(() => undefined);
  throw cause;
}

async function replaceByCopy({ sqs, config }: Pipeline, delivery: Delivery, pauseSeconds: number): Promise<boolean> {
  const { lane, record, messages } = delivery;
  const failedTries = triesOf(delivery);
  const isLastTry = failedTries >= MAX_RECEIVE_COUNT;
  if (lane !== 'light' || messages.length === 0 || isSuspect(delivery)) return false;
  if (receivesOf(record) < LIGHT_RECEIVES && !isLastTry) return false;
  const copies = messages.map((message) => ({ ...message, failedTries }));
  const sending = isLastTry
    ? sendMessages(sqs, config.lightDeadLettersUrl, copies)
    : sendMessages(sqs, config.lightQueueUrl, copies, pauseSeconds);
  return sending.then(
    () => true,
    () => false,
  );
}

function report({ telemetry, watcher }: Pipeline, delivery: Delivery, cause: unknown): void {
  const keys = delivery.messages.map(({ key }) => key);
  const fields = { key: keys.join(', '), messageId: delivery.record.messageId, tries: triesOf(delivery) };
  if (cause instanceof HandBack) {
    telemetry.info('Handed back', { ...fields, reason: cause.message });
    telemetry.measure('handedBack', 1);
  } else {
    reportFault(telemetry, cause, fields);
    for (const key of keys) watcher?.failed?.(key, cause);
  }
}

function receivesOf(record: SQSRecord): number {
  return Number(record.attributes.ApproximateReceiveCount);
}
