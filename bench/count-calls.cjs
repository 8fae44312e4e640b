// Preloaded into `moore run`: tallies the requests that reach the emulator, by operation, into $BENCH_CALLS_FILE.
const { subscribe } = require('node:diagnostics_channel');
const { writeFileSync } = require('node:fs');

const calls = {};

function operationOf({ method, url, headers }) {
  if (headers['x-amz-target']) return `SQS ${headers['x-amz-target'].split('.').at(-1)}`;
  const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
  if (pathname === '/') return 'SNS';
  const operation = searchParams.get('x-id') ?? (searchParams.has('list-type') ? 'ListObjectsV2' : method);
  return `S3 ${operation} on ${pathname.split('/')[1]}`;
}

subscribe('http.server.request.start', ({ request }) => {
  const operation = operationOf(request);
  calls[operation] = (calls[operation] ?? 0) + 1;
});
process.on('exit', () => {
  if (Object.keys(calls).length > 0) writeFileSync(process.env.BENCH_CALLS_FILE, JSON.stringify(calls));
});
