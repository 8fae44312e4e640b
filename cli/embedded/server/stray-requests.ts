import type { IncomingMessage } from 'node:http';
import { LOCAL_STACK } from '../../../client/local-stack.ts';

/** S3 gives a POST its meaning by one of these in the query. */
const S3_OPERATION = /[?&](?:delete|uploads|uploadId)(?:[=&]|$)/;
/** The top, or a queue's own address. */
const SERVICE_PATH = /^\/(?:\d{12}\/[^/]+\/?)?(?:\?|$)/;

/** The emulator would take any such POST for S3's DeleteObjects. */
export function isStrayPost({ method, url = '', headers }: IncomingMessage): boolean {
  const type = headers['content-type'] ?? '';
  const isToS3 = S3_OPERATION.test(url) || type.startsWith('multipart/form-data');
  const isToOthers = SERVICE_PATH.test(url) && /x-amz-json|x-www-form-urlencoded/.test(type);
  return method === 'POST' && !isToS3 && !isToOthers;
}

export function strayPostAdvice({ headers: { host } }: IncomingMessage): string {
  const { jobsBucket, resultsBucket } = LOCAL_STACK;
  return [
    'This is no request of S3, SQS or SNS, and the local stack has no other API.',
    'To solve a file, upload it, and then read its summary:',
    `  curl -T orders.csv http://${host}/${jobsBucket}/orders.csv`,
    `  curl http://${host}/${resultsBucket}/orders.csv/summary.json`,
    '',
  ].join('\n');
}
