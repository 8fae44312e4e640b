import { Agent, createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';

/**
 * Stands before the emulator. `faultFor` may give a request one of these: `silence` never answers, `broken` closes the
 * connection halfway through the body, `frozen` falls silent there, and `corrupt` changes a byte.
 */
export async function startFlakyProxy(endpoint, faultFor) {
  const agent = new Agent({ keepAlive: true });
  const server = createServer((request, response) => {
    const fault = faultFor(request);
    if (fault === 'silence') return;
    const { method, url: path, headers } = request;
    const onward = forward(endpoint, { method, path, headers, agent }, async (answer) => {
      const body = await buffer(answer);
      response.writeHead(answer.statusCode, answer.headers);
      if (fault === 'corrupt') body[0] ^= 1;
      if (fault !== 'broken' && fault !== 'frozen') return response.end(body);
      response.write(body.subarray(0, body.length >> 1), () => fault === 'broken' && response.destroy());
    });
    request.pipe(onward.on('error', () => response.destroy()));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    close() {
      agent.destroy();
      server.closeAllConnections();
      server.close();
    },
  };
}
