import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import type { StoreConfig } from '../../functions/runtime/config.ts';
import { fingerprints } from '../../functions/store/inputs.ts';
import { formatSummary, type Summary } from '../../shared/results/summary.ts';

const CONFIG: StoreConfig = { jobsBucket: 'jobs', jobsPrefix: '', resultsBucket: 'results', resultsPrefix: '' };

const JOB = { etag: '"0123456789abcdef0123456789abcdef"', size: 1300, uploadedAt: new Date('2025-01-01T00:00:00Z') };
const [INPUT] = fingerprints(CONFIG, JOB, undefined);
const PAGE = 1000;

interface Answer {
  readonly status?: number;
  readonly headers?: Record<string, string | number>;
  readonly body?: string | Buffer;
}

const MISSING: Answer = { status: 404, body: '<Error><Code>NoSuchKey</Code></Error>' };
const jobKey = (file: number): string =>
  `nightly/plant-${`${Math.floor(file / 100)}`.padStart(5, '0')}/orders-${`${file}`.padStart(7, '0')}.csv`;
const fileOf = (text: string): number => Number(/orders-(\d+)/.exec(text)?.[1] ?? -1);

/**
 * As much of S3, SQS and SNS as the nightly steps use, for a bucket too large for the emulator. Job files and summaries
 * are made up on request, 100 to a folder, and a file counts as solved as soon as it is enqueued.
 */
export class LargeBucket {
  /** By kind, since it was last cleared. */
  readonly calls = new Map<string, number>();
  private readonly stored = new Map<string, Buffer>();
  private readonly uploads = new Map<string, Buffer[]>();
  private readonly isSolved: Uint8Array;
  private readonly summary: Summary;
  private readonly server = createServer(async (request, response) => {
    const { status = 200, headers, body } = this.answer(request, await buffer(request));
    response.writeHead(status, headers).end(body);
  });

  constructor(files: number, summary: Summary) {
    this.isSolved = new Uint8Array(files);
    this.summary = summary;
  }

  async listen(): Promise<string> {
    await new Promise<void>((listening) => this.server.listen(0, '127.0.0.1', listening));
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  read(key: string): Buffer | undefined {
    return this.stored.get(key);
  }

  private answer({ method, url, headers }: IncomingMessage, body: Buffer): Answer {
    const { pathname, searchParams: query } = new URL(url, 'http://127.0.0.1');
    const [, bucket, ...path] = decodeURIComponent(pathname).split('/');
    const kind = bucket === '' ? (headers['x-amz-target'] ? 'SQS' : 'SNS') : query.has('list-type') ? 'LIST' : method;
    this.calls.set(kind, (this.calls.get(kind) ?? 0) + 1);
    const key = path.join('/');
    if (kind === 'SNS') return { body: '<PublishResponse><PublishResult/></PublishResponse>' };
    if (kind === 'SQS') return this.enqueue(body);
    if (kind === 'LIST') return bucket === CONFIG.jobsBucket ? this.listJobs(query) : this.listStored(query);
    if (kind === 'GET' || kind === 'HEAD') return this.get(key, headers.range);
    if (kind === 'DELETE') this.stored.delete(key);
    else if (query.has('uploads')) {
      this.uploads.set(key, []);
      return { body: '<InitiateMultipartUploadResult><UploadId>1</UploadId></InitiateMultipartUploadResult>' };
    } else if (query.has('partNumber')) this.uploads.get(key).push(body);
    else this.stored.set(key, kind === 'POST' ? Buffer.concat(this.uploads.get(key).splice(0)) : body);
    return { headers: { etag: '"stored"' }, body: kind === 'POST' ? '<CompleteMultipartUploadResult/>' : '' };
  }

  private enqueue(body: Buffer): Answer {
    for (const { MessageBody } of JSON.parse(`${body}`).Entries) this.isSolved[fileOf(MessageBody)] = 1;
    return { body: '{"Successful":[],"Failed":[]}' };
  }

  private get(key: string, range: string | undefined): Answer {
    const whole = this.isSolved[fileOf(key)] ? this.summaryOf(fileOf(key)) : this.stored.get(key);
    if (whole === undefined) return MISSING;
    const [first, last] = range?.match(/\d+/g).map(Number) ?? [0, whole.length];
    const body = whole.subarray(first, last + 1);
    return {
      headers: { etag: '"stored"', 'content-length': body.length, 'last-modified': JOB.uploadedAt.toUTCString() },
      body,
    };
  }

  private summaryOf(file: number): Buffer {
    const source = { ...this.summary.source, key: jobKey(file) };
    const run = { id: '1-0123456789ab', revision: 1, input: INPUT };
    return Buffer.from(formatSummary({ ...this.summary, lateJobs: (file * 7919) % 41, source, run }));
  }

  private listJobs(query: URLSearchParams): Answer {
    const first = fileOf(resumedAfter(query)) + 1;
    const length = Math.min(PAGE + 1, this.isSolved.length - first);
    return listing(
      Array.from({ length }, (_, offset) => jobKey(first + offset)),
      JOB.uploadedAt,
    );
  }

  private listStored(query: URLSearchParams): Answer {
    const [prefix, after] = [query.get('prefix'), resumedAfter(query)];
    return listing([...this.stored.keys()].filter((key) => key.startsWith(prefix) && key > after).sort(), new Date());
  }
}

function resumedAfter(query: URLSearchParams): string {
  return query.get('continuation-token') ?? query.get('start-after') ?? '';
}

function listing(keys: string[], modified: Date): Answer {
  const facts = `<ETag>${JOB.etag}</ETag><Size>${JOB.size}</Size><LastModified>${modified.toISOString()}</LastModified>`;
  const contents = keys.slice(0, PAGE).map((key) => `<Contents><Key>${key}</Key>${facts}</Contents>`);
  const token = keys.length > PAGE ? `<NextContinuationToken>${keys[PAGE - 1]}</NextContinuationToken>` : '';
  return { body: `<ListBucketResult>${contents.join('')}${token}</ListBucketResult>` };
}
