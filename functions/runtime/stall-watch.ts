import type { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Socket } from 'node:net';
import { CONCURRENT_REQUESTS } from './concurrency.ts';

/** Importing node:http as a module would load Node's WebSocket client too, which slows every cold start. */
const PlainAgent: typeof HttpAgent = Object.getPrototypeOf(HttpsAgent);

/** How many times a silent connection is looked at before it is cut. */
const LOOKS = 10;
/** The system takes an upload long before the network has, so each look allows for this much of it: 100 KB/s at 3 s. */
const UPLOAD_BYTES_A_LOOK = 30_000;

interface Progress {
  readonly read: number;
  readonly written: number;
  looksLeft: number;
}

export interface WatchedAgents {
  readonly httpAgent: HttpAgent;
  readonly httpsAgent: HttpsAgent;
}

/**
 * Connections for an SDK client that are cut when they fall silent, whether connecting, awaiting an answer or halfway
 * through a body. The SDK then tries again.
 *
 * The SDK's own timeouts go by the clock, so a solve that held the thread would expire every call under way, answered
 * or not. This counts looks instead: however long the thread was held, that is one look.
 */
export function watchedAgents(silenceMilliseconds: number): WatchedAgents {
  const options = { keepAlive: true, maxSockets: CONCURRENT_REQUESTS };
  const agents = { httpAgent: new PlainAgent(options), httpsAgent: new HttpsAgent(options) };
  // Weakly, so that the watch ends with a client that is no longer used.
  for (const agent of Object.values(agents)) watch(new WeakRef(agent), silenceMilliseconds);
  return agents;
}

function watch(agent: WeakRef<HttpAgent>, silenceMilliseconds: number): void {
  const known = new WeakMap<Socket, Progress>();
  const look = (socket: Socket): void => {
    const { bytesRead: read, bytesWritten: written } = socket;
    const before = known.get(socket);
    if (before?.read !== read || before.written !== written) {
      known.set(socket, { read, written, looksLeft: LOOKS + (written - (before?.written ?? 0)) / UPLOAD_BYTES_A_LOOK });
      // A paused body waits for its reader, not for the service.
    } else if (!socket.isPaused() && --before.looksLeft <= 0) {
      const error = new Error(`The connection was silent for ${silenceMilliseconds} ms.`);
      socket.destroy(Object.assign(error, { code: 'ETIMEDOUT' }));
    }
  };
  const timer = setInterval(() => {
    const inUse = agent.deref()?.sockets;
    if (inUse === undefined) clearInterval(timer);
    for (const sockets of Object.values(inUse ?? {})) sockets?.forEach(look);
  }, silenceMilliseconds / LOOKS).unref();
}
