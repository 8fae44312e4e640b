import { createHash, randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandInput,
  HeadObjectCommand,
  ListObjectsV2Command,
  type ListObjectsV2CommandInput,
  PutObjectCommand,
  type PutObjectCommandInput,
  UploadPartCommand,
} from '@aws-sdk/client-s3';
import type { S3Sender } from '../../functions/runtime/bucket-clients.ts';
import { PAGE_OBJECTS } from '../../functions/store/s3.ts';
import { compareKeys } from '../../shared/results/digest/order.ts';

interface StoredObject {
  /** As they were uploaded: joining them would need the memory twice. */
  readonly parts: readonly Buffer[];
  readonly ETag: string;
  readonly Size: number;
  readonly LastModified: Date;
}

type Address = { readonly Bucket?: string; readonly Key?: string };

/**
 * The calls that the pipeline makes to S3, answered on the spot. For a small file, signing and sending them to an
 * emulator takes several times as long as solving it. No other program can reach these buckets, and they send no
 * notifications.
 */
export function memoryBuckets(): S3Sender {
  const buckets = new MemoryBuckets();
  return { send: (async (command: object) => buckets.answer(command)) as S3Sender['send'], destroy: () => undefined };
}

class MemoryBuckets {
  private readonly buckets = new Map<string | undefined, Map<string, StoredObject>>();
  private readonly uploads = new Map<string | undefined, Buffer[]>();

  answer(command: object): object {
    if (command instanceof GetObjectCommand) return this.get(command.input);
    if (command instanceof PutObjectCommand) return this.put(command.input, [bytesOf(command.input.Body)]);
    if (command instanceof ListObjectsV2Command) return this.list(command.input);
    if (command instanceof HeadObjectCommand) return factsOf(this.find(command.input, 'NotFound'));
    if (command instanceof CreateMultipartUploadCommand) return { UploadId: randomUUID() };
    if (command instanceof CompleteMultipartUploadCommand)
      return this.put(command.input, this.takeParts(command.input));
    if (command instanceof UploadPartCommand) {
      const { UploadId, PartNumber = 1, Body } = command.input;
      const parts = this.uploads.get(UploadId) ?? [];
      parts[PartNumber - 1] = bytesOf(Body);
      this.uploads.set(UploadId, parts);
    } else if (command instanceof AbortMultipartUploadCommand) this.takeParts(command.input);
    else if (command instanceof DeleteObjectCommand) this.objectsOf(command.input).delete(command.input.Key ?? '');
    else throw new Error(`The buckets of moore run do not know ${command.constructor.name}.`);
    return {};
  }

  private get(input: GetObjectCommandInput): object {
    const object = this.find(input, 'NoSuchKey');
    if (input.IfMatch !== undefined && input.IfMatch !== object.ETag) throw s3Error('PreconditionFailed', 412);
    const [first, last] = input.Range?.match(/\d+/g)?.map(Number) ?? [0, object.Size];
    let offset = 0;
    const pieces = object.parts.map((part) => {
      const piece = part.subarray(Math.max(first - offset, 0), Math.max(last + 1 - offset, 0));
      offset += part.length;
      return piece;
    });
    return { ...factsOf(object), Body: Readable.from(pieces) };
  }

  private put(input: Address & Pick<PutObjectCommandInput, 'IfMatch' | 'IfNoneMatch'>, parts: Buffer[]): object {
    const { Key = '', IfMatch, IfNoneMatch } = input;
    const objects = this.objectsOf(input);
    const isRefused =
      IfMatch === undefined ? IfNoneMatch && objects.has(Key) : this.find(input, 'NoSuchKey').ETag !== IfMatch;
    if (isRefused) throw s3Error('PreconditionFailed', 412);
    const ETag = `"${parts.reduce((hash, part) => hash.update(part), createHash('md5')).digest('hex')}"`;
    objects.set(Key, {
      parts,
      ETag,
      Size: parts.reduce((sum, part) => sum + part.length, 0),
      LastModified: new Date(),
    });
    return { ETag };
  }

  private list(input: ListObjectsV2CommandInput): object {
    const { Prefix = '', StartAfter = '', ContinuationToken: after = StartAfter } = input;
    const found = [...this.objectsOf(input)].filter(([key]) => key.startsWith(Prefix) && compareKeys(key, after) > 0);
    const page = found.sort(([a], [b]) => compareKeys(a, b)).slice(0, PAGE_OBJECTS);
    return {
      Contents: page.map(([Key, { ETag, Size, LastModified }]) => ({ Key, ETag, Size, LastModified })),
      NextContinuationToken: found.length > PAGE_OBJECTS ? page.at(-1)?.[0] : undefined,
    };
  }

  private find(address: Address, errorName: string): StoredObject {
    const object = this.objectsOf(address).get(address.Key ?? '');
    if (object === undefined) throw s3Error(errorName, 404);
    return object;
  }

  private objectsOf({ Bucket }: Address): Map<string, StoredObject> {
    const objects = this.buckets.get(Bucket) ?? new Map();
    this.buckets.set(Bucket, objects);
    return objects;
  }

  private takeParts({ UploadId }: { readonly UploadId?: string }): Buffer[] {
    const parts = this.uploads.get(UploadId) ?? [];
    this.uploads.delete(UploadId);
    return parts;
  }
}

function factsOf({ ETag, Size, LastModified }: StoredObject): object {
  return { ETag, ContentLength: Size, LastModified };
}

/** The pipeline sends only text and buffers, and never changes a buffer that it has sent. */
function bytesOf(body: unknown): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.from(body as string);
}

function s3Error(name: string, httpStatusCode: number): Error {
  return Object.assign(new Error(name), { name, $metadata: { httpStatusCode } });
}
