import { randomUUID } from 'node:crypto';
import { deadLetterHandler } from '../../functions/dead-letter/record.ts';
import type { FunctionName, NightlyState } from '../../functions/deployment.ts';
import { digestHandler } from '../../functions/digest/digest.ts';
import type { QueueHandler } from '../../functions/runtime/middleware.ts';
import type { Pipeline, Telemetry, Watcher } from '../../functions/runtime/pipeline.ts';
import { solveHandler } from '../../functions/solve/batch.ts';
import { sweepHandler } from '../../functions/sweep/sweep.ts';
import { lambdaContext } from './context.ts';
import { type Emulator, startEmulator } from './emulator.ts';
import { pollOnce } from './poller.ts';
import { createResources, type Queues, type StackOptions } from './resources.ts';

export interface EmbeddedStack extends Emulator, Pipeline {
  readonly queues: Queues;
  /** Polls until every queue is empty. */
  drain(): Promise<void>;
  /** Sweeps, drains and writes a digest. After the drain there is nothing to wait for. */
  runNightly(): Promise<NightlyState>;
}

const ignore = (): void => undefined;
const SILENCE: Telemetry = { info: ignore, error: ignore, measure: ignore, begin: ignore, end: ignore };

/** The deployed pipeline in one process: the real handlers over emulated services. */
export async function startEmbeddedStack(
  options: StackOptions & { readonly telemetry?: Partial<Telemetry>; readonly watcher?: Watcher } = {},
): Promise<EmbeddedStack> {
  const emulator = await startEmulator();
  const { config, queues } = await createResources(emulator, options);
  const pipeline = { ...emulator, config, telemetry: { ...SILENCE, ...options.telemetry }, watcher: options.watcher };

  const drain = async (): Promise<void> => {
    // A queue at a time, so that a long search cannot run down the clock of another invocation.
    // Messages only move forwards through this order, so one pass is enough.
    for (const queue of Object.values(queues)) {
      const handler = consumerFor(pipeline, queue.spec.consumer);
      while ((await pollOnce(emulator.sqs, queue, queue.spec, handler)) > 0);
    }
  };
  const runNightly = async (): Promise<NightlyState> => {
    let state: NightlyState = { executionName: randomUUID(), startedAt: new Date().toISOString() };
    do state = await sweepHandler(pipeline)(state, lambdaContext('sweep'));
    while (!state.done);
    await drain();
    return digestHandler(pipeline)(state, lambdaContext('digest'));
  };
  return { ...pipeline, queues, drain, runNightly };
}

export function consumerFor(pipeline: Pipeline, name: FunctionName): QueueHandler {
  return name === 'light' || name === 'heavy' ? solveHandler(pipeline, name) : deadLetterHandler(pipeline);
}
