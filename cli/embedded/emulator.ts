import { devNull } from 'node:os';
import { S3Client } from '@aws-sdk/client-s3';
import { SNSClient } from '@aws-sdk/client-sns';
import { SQSClient } from '@aws-sdk/client-sqs';
import { buildApp } from 'fauxqs';

export interface Clients {
  readonly s3: S3Client;
  readonly sqs: SQSClient;
  readonly sns: SNSClient;
}

export interface Emulator extends Clients {
  readonly endpoint: string;
  close(): Promise<void>;
}

/** S3, SQS and SNS in this process's memory, reachable only from this machine. */
export async function startEmulator(): Promise<Emulator> {
  const app = buildApp({ logger: false });
  const endpoint = await app.listen({ port: 0, host: '127.0.0.1' });
  const clients = emulatorClients(endpoint);
  const close = async (): Promise<void> => {
    for (const client of Object.values(clients)) client.destroy();
    await app.close();
  };
  return { ...clients, endpoint, close };
}

export function emulatorClients(endpoint: string, maxAttempts = 3): Clients {
  // Even with credentials given, the SDK opens the user's files in search of other options.
  process.env.AWS_CONFIG_FILE = devNull;
  process.env.AWS_SHARED_CREDENTIALS_FILE = devNull;
  // Its notice about Node versions is for those who chose the SDK, which the user has not.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const options = {
    endpoint,
    maxAttempts,
    region: 'us-east-1',
    credentials: { accessKeyId: 'embedded', secretAccessKey: 'embedded' },
    // Left to the environment, these could refuse the endpoint or ask the instance metadata service.
    defaultsMode: 'standard',
    useFipsEndpoint: false,
    useDualstackEndpoint: false,
    // The emulator shares a thread with the solver, so it may be slow to accept a connection.
    requestHandler: { connectionTimeout: 0 },
  } as const;
  return {
    s3: new S3Client({ ...options, forcePathStyle: true }),
    sqs: new SQSClient({ ...options, useQueueUrlAsEndpoint: false }),
    sns: new SNSClient(options),
  };
}
