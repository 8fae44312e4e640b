import type { IncomingMessage, ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { buildApp } from 'fauxqs';
import { MIB } from '../../../shared/model/size-limits.ts';
import { listInKeyOrder } from './list-order.ts';
import type { ExtraReply, ExtraRequest, Server, ServerOptions } from './protocol.ts';
import { translateSqsQueries } from './sqs-query.ts';
import { isStrayPost, strayPostAdvice } from './stray-requests.ts';

/** A name that ends in .localhost is how some clients address a bucket or a queue. */
const OWN_HOST = /^(?:127\.0\.0\.1|(?:[\w-]+\.)*localhost)(?::\d+)?$/i;
const STEP_FUNCTIONS_TARGET = /^AWSStepFunctions\.(\w+)$/;

/** The emulator's own limit, at which it answers in a form that S3's clients cannot read. */
const MAX_BODY_BYTES = 11 * MIB;
const TOO_LARGE: ExtraReply = {
  status: 400,
  contentType: 'application/xml',
  body: '<Error><Code>EntityTooLarge</Code><Message>The local stack takes up to 11 MiB in one request. Upload the file in parts, as moore submit does.</Message></Error>',
};

/** S3, SQS and SNS in memory, reachable only from this machine, and not from other sites' pages in its browsers. */
export async function startServer({ port = 0, answerExtra }: ServerOptions = {}): Promise<Server> {
  const app = buildApp({ logger: false });
  listInKeyOrder(app);
  translateSqsQueries(app);
  const [services] = app.server.listeners('request');
  app.server.removeAllListeners('request').on('request', (request: IncomingMessage, response: ServerResponse) => {
    if (isForeign(request)) {
      const body = 'This stack answers only at 127.0.0.1 or localhost, and not to pages of other sites.\n';
      return send(response, { status: 403, contentType: 'text/plain', body });
    }
    const refusal = refusalOf(request);
    // Answered sooner, a client that is still sending would see only a broken connection.
    if (refusal) return void request.resume().on('end', () => send(response, refusal));
    // A script or image tag sends no Origin.
    response.setHeader('cross-origin-resource-policy', 'same-origin');
    const operation = extraOperation(request);
    if (!operation || !answerExtra) return services(request, response);
    text(request)
      .then((body) => answerExtra({ operation, body }))
      .then(
        (reply) => send(response, reply),
        () => response.destroy(),
      );
  });
  const endpoint = await app.listen({ port, host: '127.0.0.1' });
  return { endpoint, close: () => app.close() };
}

/** A foreign Host is a site whose name has been pointed at this machine. */
function isForeign({ headers: { host = '', origin } }: IncomingMessage): boolean {
  return !OWN_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`);
}

function refusalOf(request: IncomingMessage): ExtraReply | undefined {
  if (isStrayPost(request)) return { status: 404, contentType: 'text/plain', body: strayPostAdvice(request) };
  return request.method === 'PUT' && Number(request.headers['content-length']) > MAX_BODY_BYTES ? TOO_LARGE : undefined;
}

function extraOperation({ method, url, headers }: IncomingMessage): ExtraRequest['operation'] | undefined {
  // Signed, the same request asks S3 for its buckets.
  if (method === 'GET' && url === '/' && headers.authorization === undefined) return 'page';
  return STEP_FUNCTIONS_TARGET.exec(String(headers['x-amz-target']))?.[1];
}

function send(response: ServerResponse, { status, contentType, body }: ExtraReply): void {
  response.writeHead(status, { 'content-type': contentType }).end(body);
}
