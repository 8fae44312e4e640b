import {
  type _Object,
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  PutObjectCommand,
  type S3ServiceException,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import { MIB } from '../../shared/model/size-limits.ts';
import type { S3Sender } from '../runtime/bucket-clients.ts';

/** The most objects that S3 returns in one page of a listing. */
export const PAGE_OBJECTS = 1000;
const PART_BYTES = 8 * MIB;

export interface Location {
  readonly Bucket: string;
  readonly Key: string;
}

/** What tells one upload of a key from another. */
export interface Version {
  readonly etag: string;
  readonly size: number;
  readonly uploadedAt: Date;
}

export function httpStatusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

/**
 * Gives the same version for a listing, a GET and a HEAD. Only a listing has fractions of a second, so they are cut.
 */
export function versionOf(
  object: Pick<_Object, 'ETag' | 'Size' | 'LastModified'> & { ContentLength?: number },
): Version {
  const seconds = Math.floor((object.LastModified?.getTime() ?? 0) / 1000);
  return {
    etag: object.ETag ?? '',
    size: object.Size ?? object.ContentLength ?? 0,
    uploadedAt: new Date(1000 * seconds),
  };
}

export interface Page {
  readonly objects: (_Object & { Key: string })[];
  /** Absent on the last page. Any other may hold few objects, or none. */
  readonly nextToken?: string;
}

/** In key order, from after the full key `after`. */
export async function* listObjects(
  s3: S3Sender,
  bucket: string,
  prefix: string,
  after?: string,
): AsyncGenerator<Page['objects'][number]> {
  let token: string | undefined;
  do {
    const page = await listPage(s3, bucket, prefix, token ? { token } : { after });
    yield* page.objects;
    token = page.nextToken;
  } while (token);
}

export async function listPage(
  s3: S3Sender,
  Bucket: string,
  Prefix: string,
  from: { readonly after?: string; readonly token?: string },
): Promise<Page> {
  // Encoded, because XML cannot carry every character that a key can.
  const input = { Bucket, Prefix, StartAfter: from.after, ContinuationToken: from.token, EncodingType: 'url' } as const;
  const { Contents = [], EncodingType, NextContinuationToken } = await s3.send(new ListObjectsV2Command(input));
  return {
    objects: Contents.map(({ Key = '', ...facts }) => ({
      ...facts,
      Key: EncodingType === 'url' ? decodeKey(Key) : Key,
    })),
    nextToken: NextContinuationToken || undefined,
  };
}

/** S3 form-encodes keys in notifications and listings. */
export function decodeKey(encoded: string): string {
  return decodeURIComponent(encoded.replaceAll('+', ' '));
}

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
type Target = Location & { readonly ContentType?: string; readonly Metadata?: Record<string, string> };

/**
 * Stores a stream of any length, holding only a few parts of it. A small one takes one request.
 *
 * @aws-sdk/lib-storage would not replace much: it wants a stream, where results are plain iterables, and by default it
 * holds four parts of a file at once. A result's files go up side by side, and the lanes' memory allows for two.
 */
export async function putChunks(s3: S3Sender, target: Target, chunks: Chunks): Promise<void> {
  const parts = partsOf(chunks);
  const first = (await parts.next()).value ?? Buffer.alloc(0);
  if (first.length < PART_BYTES) await s3.send(new PutObjectCommand({ ...target, Body: first }));
  else await putParts(s3, target, first, parts);
}

async function* partsOf(chunks: Chunks): AsyncGenerator<Buffer, undefined> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    for (let offset = 0; offset < chunk.length; ) {
      const piece = chunk.subarray(offset, offset + PART_BYTES - size);
      held.push(piece);
      size += piece.length;
      offset += piece.length;
      if (size < PART_BYTES) continue;
      yield Buffer.concat(held);
      held = [];
      size = 0;
    }
  }
  // A small file is one chunk, which needs no copy.
  if (held.length === 1) yield Buffer.from(held[0].buffer, held[0].byteOffset, size);
  else if (size > 0) yield Buffer.concat(held);
}

async function putParts(s3: S3Sender, target: Target, first: Buffer, rest: AsyncIterator<Buffer>): Promise<void> {
  const ChecksumAlgorithm = 'CRC32';
  const { UploadId } = await s3.send(new CreateMultipartUploadCommand({ ...target, ChecksumAlgorithm }));
  const upload = { Bucket: target.Bucket, Key: target.Key, UploadId };
  try {
    const Parts: CompletedPart[] = [];
    let size = 0;
    for (let Body: Buffer | undefined = first; Body !== undefined; ) {
      const PartNumber = Parts.length + 1;
      const sending = s3.send(new UploadPartCommand({ ...upload, PartNumber, Body, ChecksumAlgorithm }));
      const [{ ETag, ChecksumCRC32 }, next] = await Promise.all([sending, rest.next()]);
      Parts.push({ PartNumber, ETag, ChecksumCRC32 });
      size += Body.length;
      Body = next.value as Buffer | undefined;
    }
    await completeUpload(s3, upload, Parts, size);
  } catch (error) {
    // The first error is the one to report; the bucket's lifecycle rule is the fallback for a failed abort.
    await s3.send(new AbortMultipartUploadCommand(upload)).catch(() => undefined);
    throw error;
  }
}

async function completeUpload(
  s3: S3Sender,
  { UploadId, ...location }: Location & { readonly UploadId?: string },
  Parts: CompletedPart[],
  size: number,
): Promise<void> {
  try {
    await s3.send(new CompleteMultipartUploadCommand({ ...location, UploadId, MultipartUpload: { Parts } }));
  } catch (error) {
    const { name, $metadata } = error as S3ServiceException;
    // A try that was given up for silent may have completed the upload, which the next try then cannot find.
    const mayBeComplete = name === 'NoSuchUpload' && ($metadata.attempts ?? 1) > 1;
    if (!mayBeComplete || (await s3.send(new HeadObjectCommand(location))).ContentLength !== size) throw error;
  }
}
