import {
  ChangeMessageVisibilityBatchCommand,
  DeleteMessageBatchCommand,
  type Message,
  ReceiveMessageCommand,
  type SQSClient,
} from '@aws-sdk/client-sqs';
import type { SQSRecord } from 'aws-lambda';
import type { QueueSpec } from '../../functions/deployment.ts';
import type { QueueHandler } from '../../functions/runtime/middleware.ts';
import { lambdaContext } from './context.ts';

export interface Queue {
  readonly url: string;
  readonly arn: string;
}

/**
 * One turn of Lambda's poller: receives a batch, invokes the handler and deletes only the successes. Unlike in Lambda,
 * failures come back at once. Gives the number of messages received.
 */
export async function pollOnce(
  sqs: SQSClient,
  queue: Queue,
  spec: QueueSpec,
  handler: QueueHandler,
  WaitTimeSeconds = 0,
): Promise<number> {
  const QueueUrl = queue.url;
  const { Messages = [] } = await sqs.send(
    new ReceiveMessageCommand({
      QueueUrl,
      MaxNumberOfMessages: spec.batchSize,
      MessageSystemAttributeNames: ['All'],
      WaitTimeSeconds,
    }),
  );
  if (Messages.length === 0) return 0;
  const records = Messages.map((message) => recordOf(message, queue));
  const failed = await failuresOf(records, spec, handler);
  const entries = records.map(({ messageId, receiptHandle }) => ({ Id: messageId, ReceiptHandle: receiptHandle }));
  const successes = entries.filter(({ Id }) => !failed.includes(Id));
  const retries = entries.filter(({ Id }) => failed.includes(Id)).map((entry) => ({ ...entry, VisibilityTimeout: 0 }));
  if (successes.length > 0) await sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries: successes }));
  if (retries.length > 0) await sqs.send(new ChangeMessageVisibilityBatchCommand({ QueueUrl, Entries: retries }));
  return records.length;
}

/** An exception, or an identifier from outside the batch, fails all of it. */
async function failuresOf(Records: SQSRecord[], spec: QueueSpec, handler: QueueHandler): Promise<string[]> {
  const all = Records.map(({ messageId }) => messageId);
  try {
    const { batchItemFailures } = await handler({ Records }, lambdaContext(spec.consumer));
    const failed = batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
    return failed.every((id) => all.includes(id)) ? failed : all;
  } catch {
    return all;
  }
}

function recordOf(message: Message, { arn }: Queue): SQSRecord {
  return {
    messageId: message.MessageId ?? '',
    receiptHandle: message.ReceiptHandle ?? '',
    body: message.Body ?? '',
    attributes: message.Attributes as unknown as SQSRecord['attributes'],
    messageAttributes: {},
    md5OfBody: message.MD5OfBody ?? '',
    eventSource: 'aws:sqs',
    eventSourceARN: arn,
    awsRegion: arn.split(':')[3],
  };
}
