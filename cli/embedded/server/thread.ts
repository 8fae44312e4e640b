import { Worker } from 'node:worker_threads';
import type { FromThread, Server, ServerOptions, ThreadStart, ToThread } from './protocol.ts';
import source from './thread-main.source.ts';

/** The server on a thread of its own, where it answers while this thread reads or solves. */
export function startServerThread({ port, answerExtra }: ServerOptions = {}): Promise<Server> {
  const workerData: ThreadStart = { port, hasExtras: answerExtra !== undefined };
  // The program's own flags are not meant for this script.
  const worker = new Worker(source, { eval: true, execArgv: [], workerData });
  return new Promise((resolve, reject) => {
    worker.once('error', reject).on('message', async (message: FromThread) => {
      if ('endpoint' in message) {
        // From here on, a failure of the thread ends the process: every object has gone with it.
        worker.off('error', reject);
        resolve({ endpoint: message.endpoint, close: async () => void (await worker.terminate()) });
      } else if (answerExtra) {
        worker.postMessage({ id: message.id, reply: await answerExtra(message.request) } satisfies ToThread);
      }
    });
  });
}
