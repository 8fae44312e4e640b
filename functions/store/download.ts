import type { Readable } from 'node:stream';
import { GetObjectCommand, HeadObjectCommand } from '@aws-sdk/client-s3';
import { CORRELATION_METADATA } from '../deployment.ts';
import type { S3Sender } from '../runtime/bucket-clients.ts';
import { httpStatusOf, type Location, type Version, versionOf } from './s3.ts';

/** How many attempts in a row may fail without reading a byte. */
const BODY_ATTEMPTS = 3;
const ARCHIVE_CLASSES = ['GLACIER', 'DEEP_ARCHIVE'];

export interface ObjectFacts extends Version {
  readonly correlationId?: string;
  /** It cannot be read until it is restored. */
  readonly isArchived?: boolean;
}

export interface OpenObject extends ObjectFacts {
  chunks(): AsyncIterable<Uint8Array>;
  read(): Promise<Buffer>;
  /** Frees the connection of an object that will not be read. */
  discard(): void;
}

/** S3 refuses this object, and trying again will not change that. */
export class UnreadableObject extends Error {
  override readonly name = 'UnreadableObject';
  readonly isArchived: boolean;

  constructor({ Bucket, Key }: Location, cause: Error) {
    const isArchived = cause.name === 'InvalidObjectState';
    const problem = isArchived
      ? 'is archived. Restore it, or upload it again'
      : `may not be read (${cause.name}). Check the policies of its bucket and its key`;
    super(`s3://${Bucket}/${Key} ${problem}.`, { cause });
    this.isArchived = isArchived;
  }
}

export class MissingObject extends Error {
  override readonly name = 'MissingObject';

  constructor({ Bucket, Key }: Location) {
    super(`s3://${Bucket}/${Key} is missing.`);
  }
}

export async function headObject(s3: S3Sender, location: Location): Promise<ObjectFacts | undefined> {
  const response = await orMissing(s3.send(new HeadObjectCommand(location)), location);
  if (response === undefined) return undefined;
  const { StorageClass = '', ArchiveStatus, Restore = '', Metadata } = response;
  const isRestored = Restore.includes('ongoing-request="false"');
  const isArchived = ArchiveStatus !== undefined || (ARCHIVE_CLASSES.includes(StorageClass) && !isRestored);
  return { ...versionOf(response), correlationId: Metadata?.[CORRELATION_METADATA], isArchived };
}

/** One request gives the version and, if it is then wanted, exactly that version's bytes. */
export async function openObject(s3: S3Sender, location: Location): Promise<OpenObject | undefined> {
  const response = await orMissing(s3.send(new GetObjectCommand(location)), location);
  if (response === undefined) return undefined;
  const version = versionOf(response);
  // A body that fails before anyone reads it must not end the process.
  const body = (response.Body as Readable).on('error', () => undefined);
  const chunks = (): AsyncIterable<Uint8Array> => readRange(s3, location, version.etag, 0, version.size, body);
  return {
    ...version,
    correlationId: response.Metadata?.[CORRELATION_METADATA],
    chunks,
    read: () => collect(chunks(), version.size),
    discard: () => void body.destroy(),
  };
}

/** Reads an object of any size a slice at a time, with no connection left waiting in between. */
export async function* readSlices(s3: S3Sender, location: Location, sliceBytes: number): AsyncGenerator<Buffer> {
  const object = await headObject(s3, location);
  if (object === undefined) throw new MissingObject(location);
  for (let start = 0; start < object.size; start += sliceBytes) {
    const end = Math.min(start + sliceBytes, object.size);
    yield await collect(readRange(s3, location, object.etag, start, end), end - start);
  }
}

/** The SDK does not retry a body that breaks off, so this asks for the rest of the same version. */
async function* readRange(
  s3: S3Sender,
  location: Location,
  IfMatch: string,
  start: number,
  end: number,
  opened?: Readable,
): AsyncGenerator<Uint8Array> {
  let position = start;
  let failures = 0;
  for (let body = opened; ; body = undefined) {
    const Range = `bytes=${position}-${end - 1}`;
    body ??= (await orMissing(s3.send(new GetObjectCommand({ ...location, IfMatch, Range })), location))
      ?.Body as Readable;
    if (body === undefined) throw new Error(`s3://${location.Bucket}/${location.Key} was deleted while being read.`);
    let cause: unknown;
    try {
      for await (const chunk of body as AsyncIterable<Uint8Array>) {
        position += chunk.length;
        if (chunk.length > 0) failures = 0;
        yield chunk;
      }
    } catch (error) {
      // After a checksum mismatch, do not resume: a ranged GET has no checksum, and would hide the damage.
      if (position === end || /checksum/i.test((error as Error).message)) throw error;
      cause = error;
    }
    if (position === end) return;
    if (position > end || ++failures === BODY_ATTEMPTS) {
      throw new Error(`The download ended after ${position - start} of ${end - start} bytes.`, { cause });
    }
  }
}

/** Fills one buffer, where joining the chunks would need twice the memory. */
async function collect(chunks: AsyncIterable<Uint8Array>, size: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafeSlow(size);
  let received = 0;
  for await (const chunk of chunks) {
    bytes.set(chunk, received);
    received += chunk.length;
  }
  return bytes;
}

/** Undefined for a missing key. A missing bucket is still an error. */
async function orMissing<T>(request: Promise<T>, location: Location): Promise<T | undefined> {
  try {
    return await request;
  } catch (caught) {
    const error = caught as Error;
    if (error.name === 'NoSuchKey' || error.name === 'NotFound') return undefined;
    const isRefused = httpStatusOf(error) === 403 || /^KMS\.(?!Throttl)/.test(error.name);
    throw isRefused ? new UnreadableObject(location, error) : error;
  }
}
