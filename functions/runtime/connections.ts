import type { ClientRequest, Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import type { Socket } from 'node:net';
import { CONCURRENT_REQUESTS } from './concurrency.ts';
import { silenceLimit } from './silence-limits.ts';

/** Importing node:http as a module would load Node's WebSocket client too, which slows every cold start. */
const PlainAgent: typeof HttpAgent = Object.getPrototypeOf(HttpsAgent);

/** How many checks fit into the limit for an ordinary first try. */
const CHECKS_A_LIMIT = 10;
/**
 * The operating system buffers an upload long before it is sent, so an upload gets one more check for each this many
 * bytes. With a limit of 3 s, that allows for 100 KB/s.
 */
const UPLOAD_BYTES_PER_CHECK = 30_000;
/** Lambda drops the idle connections of a frozen function, which learns of that only by using one. */
const MAX_IDLE_MILLISECONDS = 4000;

/** Node hands every request to this method of its agent, but leaves it out of the types. */
type RequestTaker = HttpAgent & { addRequest(request: ClientRequest, ...rest: unknown[]): void };

interface Call {
  readonly limitMilliseconds: number;
  read: number;
  written: number;
  checksLeft: number;
}

export interface WatchedAgents {
  readonly httpAgent: HttpAgent;
  readonly httpsAgent: HttpsAgent;
}

/** HTTP agents that keep connections for reuse, but none that has stalled or may be dead. The SDK then tries again. */
export function watchedAgents(silenceMilliseconds: number): WatchedAgents {
  const options = { keepAlive: true, maxSockets: CONCURRENT_REQUESTS };
  const agents = { httpAgent: new PlainAgent(options), httpsAgent: new HttpsAgent(options) };
  for (const agent of Object.values(agents)) {
    closeStalled(agent, silenceMilliseconds);
    closeIdle(agent);
  }
  return agents;
}

/**
 * Closes a connection that stalls while connecting, awaiting an answer or reading a body.
 *
 * The SDK's own timeouts measure elapsed time, so a solve that blocked the thread would expire every call under way,
 * even an answered one. This counts periodic checks instead, and a blocked thread delays only one check.
 */
function closeStalled(agent: HttpAgent, silenceMilliseconds: number): void {
  const period = silenceMilliseconds / CHECKS_A_LIMIT;
  const calls = new Map<Socket, Call>();
  let timer: NodeJS.Timeout | undefined;
  const checkAll = (): void => {
    for (const [socket, call] of calls) check(socket, call, period);
    timer = calls.size > 0 ? timer?.refresh() : undefined;
  };
  beforeEachRequest(agent, (request) => {
    request.once('socket', (socket) => {
      const limitMilliseconds = silenceLimit(request, silenceMilliseconds);
      const call = { limitMilliseconds, read: -1, written: socket.bytesWritten ?? 0, checksLeft: 0 };
      calls.set(socket, call);
      request.once('close', () => calls.get(socket) === call && calls.delete(socket));
      timer ??= setTimeout(checkAll, period).unref();
    });
  });
}

function check(socket: Socket, call: Call, period: number): void {
  const { bytesRead: read, bytesWritten: written } = socket;
  if (call.read !== read || call.written !== written) {
    const checksLeft = call.limitMilliseconds / period + (written - call.written) / UPLOAD_BYTES_PER_CHECK;
    Object.assign(call, { read, written, checksLeft });
    // A paused socket is waiting for our reader, so the service has not stalled.
  } else if (!socket.isPaused() && --call.checksLeft <= 0) {
    const error = new Error(`The connection was silent for ${call.limitMilliseconds} ms.`);
    socket.destroy(Object.assign(error, { code: 'ETIMEDOUT' }));
  }
}

/** Looks at the clock just before a connection would be reused, as no timer runs while a function is frozen. */
function closeIdle(agent: HttpAgent): void {
  const idleSince = new WeakMap<Socket, number>();
  const closeIfIdleBy = (time: number): void => {
    for (const sockets of Object.values(agent.freeSockets)) {
      for (const socket of sockets ?? []) if ((idleSince.get(socket) ?? 0) <= time) socket.destroy();
    }
  };
  agent.on('free', (socket: Socket) => idleSince.set(socket, Date.now()));
  beforeEachRequest(agent, (request) => {
    closeIfIdleBy(Date.now() - MAX_IDLE_MILLISECONDS);
    // Connections die together, and each dead one would cost the call another of its tries.
    request.once('error', () => closeIfIdleBy(Number.POSITIVE_INFINITY));
  });
}

function beforeEachRequest(agent: HttpAgent, listener: (request: ClientRequest) => void): void {
  const { addRequest } = agent as RequestTaker;
  (agent as RequestTaker).addRequest = (request, ...rest): void => {
    listener(request);
    addRequest.call(agent, request, ...rest);
  };
}
