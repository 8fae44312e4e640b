import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { StartThread } from '../thread.ts';

export const coreCount: () => number = availableParallelism;

export const startThread: StartThread = (script, onReply, onFailure) => {
  // The program's own flags, such as --input-type, are not meant for this script.
  const worker = new Worker(script, { eval: true, execArgv: [] }).on('message', onReply).on('error', onFailure);
  return { send: (request) => worker.postMessage(request), close: () => void worker.terminate() };
};
