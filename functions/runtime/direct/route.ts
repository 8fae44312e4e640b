import type { IncomingMessage } from 'node:http';
import { request } from 'node:https';
import aws4 from 'aws4';
import type { WatchedAgents } from '../stall-watch.ts';

/** How the SDK reached a bucket. */
export interface Route {
  readonly protocol: string;
  readonly hostname: string;
  readonly port?: number;
  /** The path up to the key. */
  readonly base: string;
  readonly region: string;
  readonly headers: Readonly<Record<'host' | 'user-agent', string>>;
}

/** As the SDK hands it to the network. */
export interface SignedRequest extends Pick<Route, 'protocol' | 'hostname' | 'port'> {
  readonly path: string;
  readonly headers: Record<string, string>;
}

export interface Call {
  readonly key: string;
  readonly headers: Record<string, string>;
  /** With a body it is a PUT, and without one a GET. */
  readonly body?: Buffer;
}

/** Directory buckets and multi-region access points sign in other ways. */
const PLAIN_SIGNATURE = /^AWS4-HMAC-SHA256 Credential=[^/]+\/\d{8}\/([^/]+)\/s3\/aws4_request/;

/** Undefined unless `send` would have made the same request for this key. */
export function routeOf({ protocol, hostname, port, path, headers }: SignedRequest, key: string): Route | undefined {
  const region = PLAIN_SIGNATURE.exec(headers.authorization ?? '')?.[1];
  if (region === undefined || !path.endsWith(`/${pathOf(key)}`)) return undefined;
  const base = path.slice(0, -pathOf(key).length);
  return {
    protocol,
    hostname,
    port,
    base,
    region,
    headers: { host: headers.host, 'user-agent': headers['user-agent'] },
  };
}

/** Signs a call, body and all, and sends it once. */
export function send(
  { protocol, hostname, port, base, region, headers }: Route,
  { key, body, headers: own }: Call,
  credentials: aws4.Credentials,
  agents: WatchedAgents,
): Promise<IncomingMessage> {
  // By this Lambda notices a loop of functions.
  const traceId = process.env._X_AMZN_TRACE_ID;
  const [method, operation] = body ? ['PUT', 'PutObject'] : ['GET', 'GetObject'];
  const target = { protocol, hostname, port, method, path: `${base}${pathOf(key)}?x-id=${operation}` };
  const all = { ...headers, ...own, ...(traceId && { 'x-amzn-trace-id': traceId }) };
  const signed = aws4.sign({ ...target, service: 's3', region, body, headers: all }, credentials);
  // Given a plain agent, node:https speaks plain HTTP too. Importing node:http would slow every cold start.
  const agent = protocol === 'https:' ? agents.httpsAgent : agents.httpAgent;
  return new Promise((answered, failed) => {
    request({ ...target, agent, headers: signed.headers }, answered)
      .on('error', failed)
      .end(body);
  });
}

function pathOf(key: string): string {
  const escaped = (sign: string): string => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(key)
    .replace(/[!'()*]/g, escaped)
    .replaceAll('%2F', '/');
}
