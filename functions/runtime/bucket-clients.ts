import { S3Client, type S3ClientConfig, type S3ServiceException } from '@aws-sdk/client-s3';

export type S3Sender = Pick<S3Client, 'send' | 'destroy'>;

type BucketCommand = Parameters<S3Client['send']>[0] & { readonly input: { readonly Bucket?: string } };

/** How S3 answers a request that was sent to, or signed for, another Region than the bucket's. */
const WRONG_REGION_STATUSES = [301, 400];

/**
 * S3 with a client for each bucket, in that bucket's Region, and with the SDK's middleware built once for each kind of
 * call.
 *
 * Cached middleware shares the resolved endpoint between calls that overlap, and that names the bucket: with one client,
 * a call could go to the other bucket. The SDK's `followRegionRedirects` would send every call to the wrong Region first.
 */
export function bucketClients(options: S3ClientConfig): S3Sender {
  const clients = new Map<string | undefined, S3Client>();
  const clientFor = (bucket: string | undefined, region = options.region): S3Client => {
    const client = new S3Client({ ...options, region, cacheMiddleware: true });
    clients.set(bucket, client);
    return client;
  };
  const send = async (command: BucketCommand): Promise<unknown> => {
    const { Bucket } = command.input;
    const client = clients.get(Bucket) ?? clientFor(Bucket);
    try {
      return await client.send(command);
    } catch (error) {
      const region = regionNamedBy(error as S3ServiceException);
      if (region === undefined || region === (await client.config.region())) throw error;
      // An overlapping call may have learnt the Region already.
      if (clients.get(Bucket) === client) clientFor(Bucket, region);
      return clients.get(Bucket)?.send(command);
    }
  };
  return {
    send: send as S3Client['send'],
    destroy(): void {
      for (const client of clients.values()) client.destroy();
    },
  };
}

function regionNamedBy({ $response }: S3ServiceException): string | undefined {
  const isRedirect = $response !== undefined && WRONG_REGION_STATUSES.includes($response.statusCode);
  return isRedirect ? $response.headers['x-amz-bucket-region'] : undefined;
}
