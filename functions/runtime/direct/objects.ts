import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import {
  GetObjectCommand,
  type GetObjectCommandOutput,
  PutObjectCommand,
  type PutObjectCommandOutput,
} from '@aws-sdk/client-s3';
import { KIB } from '../../../shared/model/size-limits.ts';
import type { Call } from './route.ts';

/** What came of a direct call. All but the first two leave the call to the SDK. */
export type Outcome =
  | { readonly kind: 'done'; readonly output: Partial<GetObjectCommandOutput | PutObjectCommandOutput> }
  | { readonly kind: 'missing' }
  /** Perhaps for the way it was made. */
  | { readonly kind: 'refused' }
  /** It has a checksum that only the SDK can check. */
  | { readonly kind: 'foreign' }
  | { readonly kind: 'undone' };

/** Beyond this, the bytes cost more than the SDK does. */
const MAX_BYTES = 512 * KIB;
const PUT_FIELDS = ['Bucket', 'Key', 'ContentType', 'Body', 'IfMatch', 'IfNoneMatch'];
/** A lost race, a timeout or throttling, which the SDK could have met just as well. */
const PASSING = [404, 408, 409, 412, 429];
const CHECKSUM = 'x-amz-checksum-crc32';
const OTHER_CHECKSUM = /^x-amz-checksum-(?!crc32$|type$)/;
const METADATA = 'x-amz-meta-';

/** Undefined for anything but the GET of a whole object, or the PUT of a small one with nothing unusual. */
export function callFor(command: unknown): Call | undefined {
  if (command instanceof GetObjectCommand) {
    const { Bucket: _, Key: key, ...rest } = command.input;
    return key && Object.keys(rest).length === 0 ? { key, headers: { 'x-amz-checksum-mode': 'ENABLED' } } : undefined;
  }
  if (!(command instanceof PutObjectCommand)) return undefined;
  const { Key: key, Body, ContentType, IfMatch, IfNoneMatch } = command.input;
  const body = typeof Body === 'string' ? Buffer.from(Body) : Body;
  if (!key || !ContentType || !Buffer.isBuffer(body) || body.length > MAX_BYTES) return undefined;
  if (Object.keys(command.input).some((field) => !PUT_FIELDS.includes(field))) return undefined;
  const headers = {
    'content-type': ContentType,
    'x-amz-sdk-checksum-algorithm': 'CRC32',
    [CHECKSUM]: checksumOf(body),
    ...(IfMatch && { 'if-match': IfMatch }),
    ...(IfNoneMatch && { 'if-none-match': IfNoneMatch }),
  };
  return { key, body, headers };
}

/** Rejects if the body breaks off. */
export async function outcomeOf(call: Call, response: IncomingMessage): Promise<Outcome> {
  const { statusCode: status = 500, headers } = response;
  const isFound = status === 200 && call.body === undefined;
  if (isFound && !(Number(headers['content-length']) <= MAX_BYTES)) {
    response.destroy();
    return { kind: 'undone' };
  }
  const body = await bodyOf(response);
  if (status === 404 && call.body === undefined && body.includes('<Code>NoSuchKey</Code>')) return { kind: 'missing' };
  if (status !== 200) return { kind: status < 500 && !PASSING.includes(status) ? 'refused' : 'undone' };
  // S3 can put an error into the body of a 200.
  if (!isFound) return body.length === 0 ? { kind: 'done', output: { ETag: headers.etag } } : { kind: 'undone' };

  const names = Object.keys(headers);
  if (names.some((name) => OTHER_CHECKSUM.test(name))) return { kind: 'foreign' };
  if (headers[CHECKSUM] !== undefined && headers[CHECKSUM] !== checksumOf(body)) return { kind: 'undone' };
  const metadata = names.filter((name) => name.startsWith(METADATA));
  const output = {
    ETag: headers.etag,
    ContentLength: body.length,
    LastModified: new Date(headers['last-modified'] ?? 0),
    Metadata: Object.fromEntries(metadata.map((name) => [name.slice(METADATA.length), String(headers[name])])),
    // A plain stream, which is all that `openObject` needs.
    Body: Readable.from([body]) as GetObjectCommandOutput['Body'],
  };
  return { kind: 'done', output };
}

function bodyOf(response: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  return new Promise((ended, failed) => {
    response
      .on('data', (chunk) => chunks.push(chunk))
      .on('error', failed)
      .on('end', () => ended(Buffer.concat(chunks)));
  });
}

function checksumOf(body: Buffer): string {
  const checksum = Buffer.alloc(4);
  checksum.writeUInt32BE(crc32(body));
  return checksum.toString('base64');
}
