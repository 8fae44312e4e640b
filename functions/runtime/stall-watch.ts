import type { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Socket } from 'node:net';
import { CONCURRENT_REQUESTS } from './concurrency.ts';

/** Importing node:http as a module would load Node's WebSocket client too, which slows every cold start. */
const PlainAgent: typeof HttpAgent = Object.getPrototypeOf(HttpsAgent);

/** A connection is closed after this many checks in a row without progress. */
const MAX_IDLE_CHECKS = 10;
/**
 * The operating system buffers an upload long before it is sent, so an upload gets one more check for each this many
 * bytes. With a timeout of 3 s, that allows for 100 KB/s.
 */
const UPLOAD_BYTES_PER_CHECK = 30_000;

interface Progress {
  readonly read: number;
  readonly written: number;
  checksLeft: number;
}

export interface WatchedAgents {
  readonly httpAgent: HttpAgent;
  readonly httpsAgent: HttpsAgent;
}

/**
 * HTTP agents that close a connection when it stalls while connecting, awaiting an answer or reading a body. The SDK
 * then tries again.
 *
 * The SDK's own timeouts measure elapsed time, so a solve that blocked the thread would expire every call under way,
 * even an answered one. This counts periodic checks instead, and a blocked thread delays only one check.
 */
export function watchedAgents(silenceMilliseconds: number): WatchedAgents {
  const options = { keepAlive: true, maxSockets: CONCURRENT_REQUESTS };
  const agents = { httpAgent: new PlainAgent(options), httpsAgent: new HttpsAgent(options) };
  // A weak reference lets the timer stop once the client is no longer used.
  for (const agent of Object.values(agents)) watch(new WeakRef(agent), silenceMilliseconds);
  return agents;
}

function watch(agent: WeakRef<HttpAgent>, silenceMilliseconds: number): void {
  const known = new WeakMap<Socket, Progress>();
  const check = (socket: Socket): void => {
    const { bytesRead: read, bytesWritten: written } = socket;
    const before = known.get(socket);
    if (before?.read !== read || before.written !== written) {
      known.set(socket, {
        read,
        written,
        checksLeft: MAX_IDLE_CHECKS + (written - (before?.written ?? 0)) / UPLOAD_BYTES_PER_CHECK,
      });
      // A paused socket is waiting for our reader, so the service has not stalled.
    } else if (!socket.isPaused() && --before.checksLeft <= 0) {
      const error = new Error(`The connection was silent for ${silenceMilliseconds} ms.`);
      socket.destroy(Object.assign(error, { code: 'ETIMEDOUT' }));
    }
  };
  const timer = setInterval(() => {
    const inUse = agent.deref()?.sockets;
    if (inUse === undefined) clearInterval(timer);
    for (const sockets of Object.values(inUse ?? {})) sockets?.forEach(check);
  }, silenceMilliseconds / MAX_IDLE_CHECKS).unref();
}
