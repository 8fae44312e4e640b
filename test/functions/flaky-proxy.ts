import { Agent, createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

/**
 * Stands before the emulator. `faultFor` may give a request one of these: `silence` never answers, `unanswered` takes
 * effect first, `broken` closes the connection halfway through the body, `frozen` falls silent there, and `corrupt`
 * changes a byte. A number delays the answer by so many milliseconds, and an object is an answer of its own.
 */
export async function startFlakyProxy(endpoint, faultFor) {
  const agent = new Agent({ keepAlive: true });
  let live = new WeakSet();
  const server = createServer((request, response) => {
    if (!live.has(request.socket)) return proxy.callsOnDeadConnections++;
    const fault = faultFor(request);
    if (fault === 'silence') return;
    if (fault?.status) return request.resume().on('end', () => response.writeHead(fault.status, fault.headers).end());
    const { method, url: path, headers } = request;
    const onward = forward(endpoint, { method, path, headers, agent }, async (answer) => {
      const body = await buffer(answer);
      if (fault === 'unanswered') return;
      if (typeof fault === 'number') await sleep(fault);
      response.writeHead(answer.statusCode, answer.headers);
      if (fault === 'corrupt') body[0] ^= 1;
      if (fault !== 'broken' && fault !== 'frozen') return response.end(body);
      response.write(body.subarray(0, body.length >> 1), () => fault === 'broken' && response.destroy());
    });
    request.pipe(onward.on('error', () => response.destroy()));
  });
  server.keepAliveTimeout = 0;
  server.on('connection', (socket) => live.add(socket));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const proxy = {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    callsOnDeadConnections: 0,
    /** No connection that is open now gets another answer, and none is told, as when a function has been frozen. */
    killConnections() {
      live = new WeakSet();
    },
    close() {
      agent.destroy();
      server.closeAllConnections();
      server.close();
    },
  };
  return proxy;
}
