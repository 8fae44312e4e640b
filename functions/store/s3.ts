import {
  type _Object,
  AbortMultipartUploadCommand,
  type CompletedPart,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  ListObjectsV2Command,
  PutObjectCommand,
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

/** In key order, from after the full key `after`. */
export async function* listObjects(
  s3: S3Sender,
  bucket: string,
  prefix: string,
  after?: string,
): AsyncGenerator<_Object & { Key: string }> {
  let token: string | undefined;
  do {
    const page = await s3.send(
      new ListObjectsV2Command({
        Bucket: bucket,
        Prefix: prefix,
        StartAfter: token ? undefined : after,
        ContinuationToken: token,
        // XML cannot carry every character that a key can.
        EncodingType: 'url',
      }),
    );
    for (const { Key = '', ...object } of page.Contents ?? []) {
      yield { ...object, Key: page.EncodingType === 'url' ? decodeKey(Key) : Key };
    }
    token = page.NextContinuationToken;
  } while (token);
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
    for (let Body: Buffer | undefined = first; Body !== undefined; ) {
      const PartNumber = Parts.length + 1;
      const sending = s3.send(new UploadPartCommand({ ...upload, PartNumber, Body, ChecksumAlgorithm }));
      const [{ ETag, ChecksumCRC32 }, next] = await Promise.all([sending, rest.next()]);
      Parts.push({ PartNumber, ETag, ChecksumCRC32 });
      Body = next.value as Buffer | undefined;
    }
    await s3.send(new CompleteMultipartUploadCommand({ ...upload, MultipartUpload: { Parts } }));
  } catch (error) {
    // The first error is the one to report; the bucket's lifecycle rule is the fallback for a failed abort.
    await s3.send(new AbortMultipartUploadCommand(upload)).catch(() => undefined);
    throw error;
  }
}
