import { clientFor } from '../../client/client.ts';
import { openDeployment } from '../../client/deployment.ts';
import { ClientError } from '../../client/errors.ts';
import type { ConnectOptions, MooreClient } from '../../client/types.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { ignoreAwsProfile } from '../embedded/profile.ts';
import { UsageError } from '../exit.ts';

export interface StackOptions extends ConnectOptions {
  readonly json?: boolean;
}

/** The client, and the buckets under it for what only the commands do. */
export interface Connection extends Store {
  readonly client: MooreClient;
}

/** Finds the stack, lends it to `work`, and closes its connections. */
export async function withConnection<T>(options: StackOptions, work: (found: Connection) => Promise<T>): Promise<T> {
  if (options.endpoint !== undefined) ignoreAwsProfile();
  let client: MooreClient | undefined;
  try {
    const deployment = await openDeployment(options);
    client = clientFor(deployment);
    return await work({ ...deployment, client });
  } catch (error) {
    const isUsage = error instanceof ClientError && (error.code === 'no_stack' || error.code === 'bad_argument');
    throw isUsage ? new UsageError(error.message) : error;
  } finally {
    client?.close();
  }
}
