import { setTimeout as sleep } from 'node:timers/promises';
import { SendMessageBatchCommand, type SQSClient } from '@aws-sdk/client-sqs';
import type { SolveMessage } from '../deployment.ts';
import { groupsOf, mapConcurrently } from '../runtime/concurrency.ts';
import { asciiJson } from '../runtime/json.ts';

const BATCH_ENTRIES = 10;
const CONCURRENT_BATCHES = 10;
const SEND_ATTEMPTS = 4;

/** Sends every message or throws. */
export async function sendMessages(
  sqs: SQSClient,
  QueueUrl: string,
  messages: readonly SolveMessage[],
  DelaySeconds?: number,
): Promise<void> {
  await mapConcurrently([...groupsOf(messages, BATCH_ENTRIES)], CONCURRENT_BATCHES, async (batch) => {
    let Entries = batch.map((message, index) => ({
      Id: `${index}`,
      MessageBody: asciiJson(message),
      MessageGroupId: tenantOf(message),
      DelaySeconds,
    }));
    for (let attempt = 1; ; attempt++) {
      // A batch can fail in part under a status of 200, which the SDK does not retry.
      const { Failed = [] } = await sqs.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length === 0) return;
      if (attempt === SEND_ATTEMPTS) throw new Error(`SQS refused ${Failed.length} messages: ${Failed[0].Code}.`);
      Entries = Entries.filter(({ Id }) => Failed.some((failure) => failure.Id === Id));
      await sleep(25 * 2 ** attempt);
    }
  });
}

/** SQS's fair queues deliver messages of a busy group last, so an upload, which has no group, overtakes these. */
function tenantOf({ runStartedAt, redriven }: SolveMessage): string | undefined {
  return runStartedAt !== undefined || redriven ? 'bulk' : undefined;
}
