/** Direct calls, held against what the SDK sends and makes of the same answers. */
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { GetObjectCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bucketClients } from '../../functions/runtime/bucket-clients.ts';
import { clientOptions } from '../../functions/runtime/client-options.ts';
import { routeOf } from '../../functions/runtime/direct/route.ts';
import { withDirectCalls } from '../../functions/runtime/direct/sender.ts';
import { openObject } from '../../functions/store/download.ts';
import { readSummary } from '../../functions/store/results.ts';
import { drain, startStack, upload, WORKED_EXAMPLE } from './support.ts';

const CREDENTIALS = { accessKeyId: 'test', secretAccessKey: 'test', sessionToken: 'token' };
const AT = { Bucket: 'jobs', Key: 'a.csv' };
const FOUND = {
  etag: '"e"',
  'last-modified': 'Mon, 01 Mar 2027 09:00:00 GMT',
  'x-amz-meta-correlation-id': 'order-7',
  'x-amz-checksum-crc32': 'NSRBwg==',
  'x-amz-checksum-type': 'FULL_OBJECT',
};
const errorOf = (status, code) => ({ status, headers: {}, body: `<Error><Code>${code}</Code></Error>` });
const put = (more = {}) => new PutObjectCommand({ ...AT, ContentType: 'text/csv', Body: 'abc', ...more });

function directClients(endpoint, region = 'eu-west-1') {
  const options = { ...clientOptions(300), endpoint, region, credentials: { ...CREDENTIALS }, forcePathStyle: true };
  const s3 = bucketClients(options, (client) => withDirectCalls(client, options.requestHandler));
  onTestFinished(() => s3.destroy());
  return s3;
}

/** A bucket in which every key holds "abc", unless `answerTo` says otherwise. The client has made its first call. */
async function startBucket(answerTo = (_) => undefined) {
  const requests = [];
  let isReady = false;
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const seen = { method, url, headers, body: await buffer(request), isDirect: !headers['amz-sdk-request'] };
    requests.push(seen);
    const usual = method === 'GET' ? { headers: FOUND, body: 'abc' } : { headers: { etag: '"e"' }, body: '' };
    const { status = 200, fault, body, headers: own } = { ...usual, ...(isReady && answerTo(seen)) };
    if (fault === 'silence') return;
    response.writeHead(status, { 'content-length': body.length + (fault ? 1 : 0), ...own });
    if (fault) response.write(body, () => response.destroy());
    else response.end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close().closeAllConnections());
  const endpoint = `http://127.0.0.1:${server.address().port}`;
  const s3 = directClients(endpoint);
  const sdk = new S3Client({ endpoint, region: 'eu-west-1', credentials: { ...CREDENTIALS }, forcePathStyle: true });
  await s3.send(put());
  isReady = true;
  requests.length = 0;
  return { s3, sdk, requests, ways: () => requests.splice(0).map(({ isDirect }) => (isDirect ? 'direct' : 'SDK')) };
}

/** What S3 does with a request: it signs the named headers again. The signer is the SDK's. */
async function signatureFor(sdk, { method, url, headers, body }) {
  const [path, query] = url.split('?');
  const names = /SignedHeaders=([^,]+)/.exec(headers.authorization)[1].split(';');
  const request = {
    method,
    path,
    body,
    query: Object.fromEntries(new URLSearchParams(query)),
    headers: Object.fromEntries(names.map((name) => [name, headers[name]])),
  };
  const signingDate = new Date(headers['x-amz-date'].replace(/(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:'));
  return (await (await sdk.config.signer()).sign(request, { signingDate })).headers.authorization;
}

test('a direct call has the address, the headers and a signature that the SDK would give it', async () => {
  const { s3, sdk, requests } = await startBucket();
  vi.stubEnv('AWS_LAMBDA_FUNCTION_NAME', 'solve').stubEnv('_X_AMZN_TRACE_ID', 'Root=1-2-3');
  onTestFinished(() => void vi.unstubAllEnvs());
  const part = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('..', '.', '', "a+b %2F!'()*?#&=", '%'));
  const key = fc.array(part, { maxLength: 4 }).map((parts) => `${parts.join('/')}x`);
  const more = fc.constantFrom(undefined, {}, { IfMatch: '"e"' }, { IfNoneMatch: '*' }, { Body: Buffer.from('Öl') });
  const OWN = /^(?:amz-sdk-.*|x-amz-user-agent|user-agent|x-amz-date|authorization|connection)$/;
  const essenceOf = ({ method, url, body, headers }) => ({
    request: [method, url, body],
    headers: Object.fromEntries(Object.entries(headers).filter(([name]) => !OWN.test(name))),
  });
  await fc.assert(
    fc.asyncProperty(key, more, async (Key, fields) => {
      for (const sender of [s3, sdk]) {
        if (fields) await sender.send(put({ Key, ...fields }));
        else await (await openObject(sender, { ...AT, Key })).read();
      }
      const [direct, usual] = requests.splice(0);
      expect([direct.isDirect, essenceOf(direct)]).toEqual([true, essenceOf(usual)]);
      expect(direct.headers.authorization).toBe(await signatureFor(sdk, direct));
    }),
    { seed: 1, numRuns: 120 },
  );
});

test.each([
  ['jobs', {}, { hostname: 'jobs.s3.eu-west-1.amazonaws.com', base: '/' }],
  ['my.jobs', {}, { hostname: 's3.eu-west-1.amazonaws.com', base: '/my.jobs/' }],
  ['jobs', { region: 'cn-north-1' }, { hostname: 'jobs.s3.cn-north-1.amazonaws.com.cn', region: 'cn-north-1' }],
  ['jobs--euw1-az1--x-s3', { disableS3ExpressSessionAuth: true }, undefined],
])('the route to the bucket %s with %j is taken from the SDK’s request', async (Bucket, options, expected) => {
  let route: unknown;
  // Nothing is sent.
  const handle = async (request) => {
    route = routeOf(request, 'a b.csv');
    return { response: { statusCode: 200, headers: {} } };
  };
  const usual = { region: 'eu-west-1', credentials: { ...CREDENTIALS }, ignoreConfiguredEndpointUrls: true };
  await new S3Client({ ...usual, ...options, requestHandler: { handle } }).send(put({ Bucket, Key: 'a b.csv' }));
  expect(route).toEqual(expected && expect.objectContaining({ protocol: 'https:', ...expected }));
});

test('an object reads the same either way, and so does a missing one', async () => {
  const { s3, sdk, ways } = await startBucket(({ url }) => url.includes('none') && errorOf(404, 'NoSuchKey'));
  const [direct, usual] = [await openObject(s3, AT), await openObject(sdk, AT)];
  const factsOf = async ({ etag, size, uploadedAt, correlationId, read }) => [
    etag,
    size,
    uploadedAt,
    correlationId,
    await read(),
  ];
  expect(await factsOf(direct)).toEqual(await factsOf(usual));
  expect(direct.correlationId).toBe('order-7');
  expect(await openObject(s3, { ...AT, Key: 'none' })).toBeUndefined();
  expect(ways()).toEqual(['direct', 'SDK', 'direct']);
});

test.each([
  ['throttling', errorOf(503, 'SlowDown'), 'direct'],
  ['a 200 with the wrong body', { ...errorOf(200, 'InternalError'), headers: FOUND }, 'direct'],
  ['silence', { fault: 'silence' }, 'direct'],
  ['a body that breaks off', { fault: 'broken' }, 'direct'],
  ['a refused signature', errorOf(403, 'SignatureDoesNotMatch'), 'SDK'],
  ['a redirect', errorOf(301, 'PermanentRedirect'), 'SDK'],
])('after %s the SDK repeats the call', async (_, answer, nextWay) => {
  for (const call of [(s3) => s3.send(put()), async (s3) => (await openObject(s3, AT)).read()]) {
    let isFirst = true;
    const { s3, ways } = await startBucket(() => {
      const given = isFirst && answer;
      isFirst = false;
      return given;
    });
    await call(s3);
    await call(s3);
    expect(ways()).toEqual(['direct', 'SDK', nextWay]);
  }
});

test.each([
  [errorOf(403, 'InvalidObjectState'), /archived/],
  [errorOf(404, 'NoSuchBucket'), { name: 'NoSuchBucket' }],
  [{ body: 'abd' }, /checksum/i],
])('%j is the SDK’s to explain, and later calls are direct again', async (answer, expected) => {
  const { s3, ways } = await startBucket(({ method }) => method === 'GET' && answer);
  const failure = await openObject(s3, AT)
    .then((object) => object.read())
    .catch((error) => error);
  expect(failure).toMatchObject(expected instanceof RegExp ? { message: expect.stringMatching(expected) } : expected);
  await s3.send(put());
  expect(ways()).toEqual(['direct', 'SDK', 'direct']);
});

test('a lost race stays one', async () => {
  const { s3 } = await startBucket(() => errorOf(412, 'PreconditionFailed'));
  await expect(s3.send(put({ IfNoneMatch: '*' }))).rejects.toMatchObject({ $metadata: { httpStatusCode: 412 } });
});

test('large bodies, other fields and other checksums are left to the SDK', async () => {
  const large = 'x'.repeat(600_000);
  const sha1 = { 'x-amz-checksum-sha1': 'qZk+NkcGgWq6PiVxeFDCbJzQ2J0=' };
  const { s3, ways } = await startBucket(
    ({ url }) => (url.includes('large') && { body: large, headers: {} }) || (url.includes('sha') && { headers: sha1 }),
  );
  await s3.send(put({ Body: large }));
  await s3.send(put({ Metadata: { a: 'b' } }));
  await (await s3.send(new GetObjectCommand({ ...AT, Range: 'bytes=0-2' }))).Body.transformToString();
  expect(ways()).toEqual(['SDK', 'SDK', 'SDK']);
  for (const Key of ['large', 'sha', 'sha']) await (await openObject(s3, { ...AT, Key })).read();
  await s3.send(put());
  expect(ways()).toEqual(['direct', 'SDK', 'direct', 'SDK', 'SDK', 'direct']);
});

test('the pipeline answers new and replaced files over direct calls', async () => {
  const stack = await startStack();
  onTestFinished(() => stack.close());
  const pipeline = { ...stack, s3: directClients(stack.endpoint, 'us-east-1') };
  const keys = ['a.csv', 'b c+ä (1).csv'];
  for (const [revision, text] of [WORKED_EXAMPLE, 'p,d\n1,1', 'p,d\n1,1\n1,1'].entries()) {
    for (const key of keys) await upload(stack, key, text);
    await drain(pipeline);
    for (const key of keys) {
      const { summary } = await readSummary(stack, key);
      expect([summary.run.revision, summary.jobs]).toEqual([revision + 1, [4, 1, 2][revision]]);
    }
  }
});
