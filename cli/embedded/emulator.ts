import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';
import { LOCAL_CLIENT_OPTIONS } from '../../client/local-stack.ts';
import { bucketClients, type S3Sender } from '../../functions/runtime/bucket-clients.ts';
import { clientOptions } from '../../functions/runtime/client-options.ts';
import { ignoreAwsProfile } from './profile.ts';
import type { Server } from './server/protocol.ts';

export interface Clients {
  readonly s3: S3Sender;
  readonly sqs: SQSClient;
  readonly sns: SNSClient;
}

export interface Emulator extends Clients, Server {}

/** Joining the parts of a very large upload keeps the emulator silent for seconds. */
const SILENCE_MILLISECONDS = 60_000;

/** The emulator checks no signature, and making one is a good part of what a call costs. */
const UNSIGNED = { sign: async <Request>(request: Request): Promise<Request> => request };

export function connectEmulator({ endpoint, close }: Server): Emulator {
  const clients = emulatorClients(endpoint);
  return {
    ...clients,
    endpoint,
    async close(): Promise<void> {
      for (const client of Object.values(clients)) client.destroy();
      await close();
    },
  };
}

export function emulatorClients(endpoint: string, silenceMilliseconds = SILENCE_MILLISECONDS): Clients {
  ignoreAwsProfile();
  const options = { ...LOCAL_CLIENT_OPTIONS, endpoint, signer: UNSIGNED, cacheMiddleware: true };
  return {
    s3: bucketClients({ ...options, ...clientOptions(silenceMilliseconds), forcePathStyle: true }),
    sqs: new SQSClient({ ...options, ...clientOptions(silenceMilliseconds), useQueueUrlAsEndpoint: false }),
    sns: new SNSClient({ ...options, ...clientOptions(silenceMilliseconds) }),
  };
}
