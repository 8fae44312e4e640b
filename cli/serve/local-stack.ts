import { setTimeout as sleep } from 'node:timers/promises';
import { SubscribeCommand } from '@aws-sdk/client-sns';
import { parseEvent } from '../../client/events.ts';
import { QUEUES } from '../../functions/deployment.ts';
import type { PipelineEvent } from '../../functions/events/schema.ts';
import type { QueueHandler } from '../../functions/runtime/middleware.ts';
import { previousOnDisk } from '../earlier-results.ts';
import { pollOnce } from '../embedded/poller.ts';
import { createQueue, type Queues } from '../embedded/resources.ts';
import type { ExtraReply, ExtraRequest } from '../embedded/server/protocol.ts';
import { startServerThread } from '../embedded/server/thread.ts';
import { consumerFor, type EmbeddedStack, startEmbeddedStack } from '../embedded/stack.ts';
import { UsageError } from '../exit.ts';
import { pageHtml } from '../page.ts';
import { Executions } from './executions.ts';
import { printProblem } from './print.ts';

const LONG_POLL_SECONDS = 20;
const PAUSE_AFTER_FAULT_MS = 2000;

export interface LocalStack {
  readonly stack: EmbeddedStack;
  /** Polls every queue until the signal ends it, as Lambda would. */
  run(onEvent: (event: PipelineEvent) => Promise<void>): Promise<unknown>;
}

/** The embedded stack with its server and its searches on other threads, so that neither holds up the rest. */
export async function startLocalStack(port: number, signal: AbortSignal, out?: string): Promise<LocalStack> {
  let executions: Executions | undefined;
  const answerExtra = async (request: ExtraRequest): Promise<ExtraReply> => {
    if (request.operation === 'page') return pageReply();
    return executions?.answer(request) ?? { status: 503, contentType: 'text/plain', body: 'The stack is starting.' };
  };
  const server = await startServerThread({ port, answerExtra }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EADDRINUSE' && error.code !== 'EACCES') throw error;
    throw new UsageError(`Port ${port} is in use or closed to you. Choose another with --port.`);
  });
  const stack = await startEmbeddedStack(server, {
    previousElsewhere: (key) => previousOnDisk({ out }, key),
    searchControl: { signal, threads: 1 },
    watcher: { failed: (key, error) => signal.aborted || printProblem(key, error) },
  });
  executions = new Executions(stack);
  const events = await createQueue(stack.sqs, 'moore-serve-events', QUEUES.light);
  const subscription = { Protocol: 'sqs', Endpoint: events.arn, Attributes: { RawMessageDelivery: 'true' } };
  await stack.sns.send(new SubscribeCommand({ TopicArn: stack.config.topicArn, ...subscription }));

  const poll = async (queue: Queues['light'], handler: QueueHandler): Promise<void> => {
    while (!signal.aborted) {
      await pollOnce(stack.sqs, queue, queue.spec, handler, LONG_POLL_SECONDS).catch(async (error) => {
        if (signal.aborted) return;
        printProblem(queue.url, error);
        await sleep(PAUSE_AFTER_FAULT_MS);
      });
    }
  };
  const run: LocalStack['run'] = (onEvent) => {
    // Two pollers for each lane, so that a file need not wait for another's search.
    const lanes = [...Object.values(stack.queues), stack.queues.light, stack.queues.heavy];
    const announce: QueueHandler = async ({ Records }) => {
      for (const record of Records) await onEvent(parseEvent(record));
      return { batchItemFailures: [] };
    };
    return Promise.all([
      poll(events, announce),
      ...lanes.map((queue) => poll(queue, consumerFor(stack, queue.spec.consumer))),
    ]);
  };
  return { stack, run };
}

function pageReply(): Promise<ExtraReply> {
  return pageHtml().then(
    (body) => ({ status: 200, contentType: 'text/html; charset=utf-8', body }),
    (error: Error) => ({ status: 500, contentType: 'text/plain', body: error.message }),
  );
}
