import { S3Client, type S3ClientConfig } from '@aws-sdk/client-s3';

export type S3Sender = Pick<S3Client, 'send' | 'destroy'>;

type BucketCommand = Parameters<S3Client['send']>[0] & { readonly input: { readonly Bucket?: string } };

/**
 * S3 with the SDK's middleware built once for each kind of call, and not anew for every call.
 *
 * Cached middleware also shares the resolved endpoint between calls that overlap, and that names the bucket: with one
 * client, a call could go to the other bucket. So each bucket has its own.
 */
export function bucketClients(options: S3ClientConfig): S3Sender {
  const clients = new Map<string | undefined, S3Client>();
  const send = (command: BucketCommand): unknown => {
    const { Bucket } = command.input;
    const client = clients.get(Bucket) ?? new S3Client({ ...options, cacheMiddleware: true });
    clients.set(Bucket, client);
    return client.send(command);
  };
  return {
    send: send as S3Client['send'],
    destroy(): void {
      for (const client of clients.values()) client.destroy();
    },
  };
}
