import { parentPort } from 'node:worker_threads';
import type { Serve } from '../thread.ts';

export const serve: Serve = (handle) => {
  parentPort?.on('message', (request) => handle(request, (reply) => parentPort?.postMessage(reply)));
};
