import { createServer, request as forward } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { ACCOUNT, REGION } from './resolve.ts';

/** The permissions that AWS would ask of a request. */
function needsOf({ method, url, headers }, body) {
  const service = /\/(\w+)\/aws4_request/.exec(headers.authorization)[1];
  if (service === 'sqs') {
    const action = headers['x-amz-target'].replace('AmazonSQS.', 'sqs:').replace(/Batch$/, '');
    return [{ action, resource: `arn:aws:sqs:${REGION}:${ACCOUNT}:${JSON.parse(body).QueueUrl.split('/').at(-1)}` }];
  }
  if (service === 'sns') {
    const form = new URLSearchParams(String(body));
    return [{ action: `sns:${form.get('Action')}`.replace(/Batch$/, ''), resource: form.get('TopicArn') }];
  }
  const [path, query] = url.split('?');
  const resource = `arn:aws:s3:::${decodeURIComponent(path.slice(1)).replace(/^([^/]+)\/$/, '$1')}`;
  return s3Actions(method, new URLSearchParams(query), headers).map((action) => ({ action, resource }));
}

function s3Actions(method, query, headers) {
  const unknown = [...query.keys()].filter((name) => !['x-id', 'uploads', 'uploadId', 'partNumber'].includes(name));
  if (query.has('list-type')) return ['s3:ListBucket'];
  if (unknown.length > 0 || headers['x-amz-copy-source'] || headers['x-amz-tagging']) return [`s3:Unknown(${unknown})`];
  if (method === 'GET' || method === 'HEAD') return ['s3:GetObject'];
  if (method === 'DELETE') return [query.has('uploadId') ? 's3:AbortMultipartUpload' : 's3:DeleteObject'];
  return headers['if-match'] ? ['s3:PutObject', 's3:GetObject'] : ['s3:PutObject'];
}

/** Stands before the emulator, which has no IAM, and notes what each caller needed. A caller is its access key id. */
export async function startRecorder(endpoint) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const caller = /Credential=([^/]+)/.exec(request.headers.authorization)[1];
    calls.push(...needsOf(request, body).map((need) => ({ caller, ...need })));
    const { expect: _answeredHere, ...headers } = request.headers;
    forward(endpoint, { method: request.method, path: request.url, headers, agent: false }, (answer) => {
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    }).end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return { calls, endpoint: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}
