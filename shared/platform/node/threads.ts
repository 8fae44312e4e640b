import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { StartThread } from '../../planning/threads/protocol.ts';
import source from './thread-main.source.ts';

export const coreCount: () => number = availableParallelism;

export const startThread: StartThread = (onReply, onFailure) => {
  // The program's own flags, such as --input-type, are not meant for this script.
  const worker = new Worker(source, { eval: true, execArgv: [] }).on('message', onReply).on('error', onFailure);
  return { send: (order) => worker.postMessage(order), close: () => void worker.terminate() };
};
