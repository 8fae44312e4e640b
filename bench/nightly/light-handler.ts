import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pollOnce } from '../../cli/embedded/poller.ts';
import { startServer } from '../../cli/embedded/server/server.ts';
import { startEmbeddedStack } from '../../cli/embedded/stack.ts';
import { submit } from '../../client/submit.ts';
import { listStatuses } from '../../functions/store/status.ts';
import { handlerEnvironment } from '../handler-environment.ts';
import type { Contestant, Sample } from '../measure.ts';
import { startFunction } from './function.ts';

const REQUESTS = 'http.server.request.start';

/** Solves each file once, in full batches, from a cold start. */
export function lightHandler(dist: string, files: string[]): Contestant {
  return { name: 'Light handler', instance: 'uploads', maxRuns: 5, run: () => run(dist, files) };
}

async function run(dist: string, files: string[]): Promise<Sample> {
  const stack = await startEmbeddedStack(await startServer());
  const light = await startFunction(dist, 'light', handlerEnvironment(stack.endpoint, stack.config.topicArn));
  try {
    for (const file of files) await submit(stack, basename(file), readFileSync(file));
    const queue = stack.queues.light;
    let calls = 0;
    // Only the handler signs its requests.
    const count = ({ request }): void => {
      if (request.headers.authorization) calls++;
    };
    subscribe(REQUESTS, count);
    const began = performance.now();
    while ((await pollOnce(stack.sqs, queue, queue.spec, light.invoke)) > 0);
    const ms = performance.now() - began;
    unsubscribe(REQUESTS, count);
    let lateWeight = 0;
    for await (const { key, state, summary } of listStatuses(stack)) {
      if (state !== 'current') throw new Error(`${key} is ${state}.`);
      lateWeight += summary.lateWeight;
    }
    const { cpuMs, peakKb } = light.used;
    const note = `CPU time a file, emulator not counted; ${(calls / files.length).toFixed(1)} calls a file`;
    return { ms, solveMs: cpuMs / files.length, peakKb, lateWeight, note };
  } finally {
    light.stop();
    await stack.close();
  }
}
