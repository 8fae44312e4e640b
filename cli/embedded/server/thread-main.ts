import { parentPort, workerData } from 'node:worker_threads';
import type { ExtraReply, ExtraRequest, FromThread, ThreadStart, ToThread } from './protocol.ts';
import { startServer } from './server.ts';

const { port, hasExtras }: ThreadStart = workerData;
const awaited = new Map<number, (reply: ExtraReply) => void>();
let lastId = 0;

function tell(message: FromThread): void {
  parentPort?.postMessage(message);
}

function askParent(request: ExtraRequest): Promise<ExtraReply> {
  tell({ id: ++lastId, request });
  return new Promise((resolve) => awaited.set(lastId, resolve));
}

parentPort?.on('message', ({ id, reply }: ToThread) => {
  awaited.get(id)?.(reply);
  awaited.delete(id);
});
// A failure to listen goes unhandled, and so reaches the parent as the thread's error.
startServer({ port, answerExtra: hasExtras ? askParent : undefined }).then(({ endpoint }) => tell({ endpoint }));
