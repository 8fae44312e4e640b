import { randomUUID } from 'node:crypto';
import { deadLetterHandler } from '../../functions/dead-letter/record.ts';
import type { FunctionName } from '../../functions/deployment.ts';
import type { NightlyState } from '../../functions/nightly/steps.ts';
import type { S3Sender } from '../../functions/runtime/bucket-clients.ts';
import type { QueueHandler } from '../../functions/runtime/middleware.ts';
import type { Pipeline, Telemetry, Watcher } from '../../functions/runtime/pipeline.ts';
import { solveHandler } from '../../functions/solve/batch.ts';
import { connectEmulator, type Emulator } from './emulator.ts';
import { runNight, stepInvoker } from './night.ts';
import { pollOnce } from './poller.ts';
import { createResources, type Queues, type StackOptions } from './resources.ts';
import type { Server } from './server/protocol.ts';

export interface EmbeddedStack extends Emulator, Pipeline {
  readonly queues: Queues;
  /** Polls until every queue is empty. */
  drain(): Promise<void>;
  /** A whole nightly run, which drains the queues itself. After that there is nothing to wait for. */
  runNightly(start?: Partial<NightlyState>): Promise<NightlyState>;
}

export interface EmbeddedOptions extends StackOptions {
  readonly telemetry?: Partial<Telemetry>;
  readonly watcher?: Watcher;
  /** In place of the emulator's buckets. */
  readonly s3?: S3Sender;
}

const ignore = (): void => undefined;
const SILENCE: Telemetry = { info: ignore, error: ignore, measure: ignore, begin: ignore, end: ignore };

/** The deployed pipeline in one process: the real handlers over emulated services. Closing it closes the server. */
export async function startEmbeddedStack(server: Server, options: EmbeddedOptions = {}): Promise<EmbeddedStack> {
  const { telemetry, watcher, s3, ...stackOptions } = options;
  const emulator = connectEmulator(server);
  const { config, queues } = await createResources(emulator, stackOptions);
  const pipeline = { ...emulator, s3: s3 ?? emulator.s3, config, telemetry: { ...SILENCE, ...telemetry }, watcher };

  const drain = async (): Promise<void> => {
    // A queue at a time, so that a long search cannot run down the clock of another invocation.
    // Messages only move forwards through this order, so one pass is enough.
    for (const queue of Object.values(queues)) {
      const handler = consumerFor(pipeline, queue.spec.consumer);
      while ((await pollOnce(emulator.sqs, queue, queue.spec, handler)) > 0);
    }
  };
  const runNightly = (start?: Partial<NightlyState>): Promise<NightlyState> => {
    const state = { executionName: randomUUID(), startedAt: new Date().toISOString(), waitSeconds: 0, ...start };
    return runNight(stepInvoker(pipeline), state, drain);
  };
  return { ...pipeline, queues, drain, runNightly };
}

export function consumerFor(pipeline: Pipeline, name: FunctionName): QueueHandler {
  return name === 'light' || name === 'heavy' ? solveHandler(pipeline, name) : deadLetterHandler(pipeline);
}
