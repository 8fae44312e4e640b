import { clientFor } from './client.ts';
import { openDeployment } from './deployment.ts';
import type { ConnectOptions, MooreClient } from './types.ts';
import { warnOfUnknown } from './unknown-options.ts';

/**
 * Finds a deployed stack by its outputs, with the AWS SDK's usual credentials, or `moore serve` by its endpoint.
 *
 * @example
 * const client = await connect({ endpoint: 'http://127.0.0.1:4580' });
 * await client.submit('monday.csv', 'id,p,d\na,5,6\nb,4,8');
 * const result = await client.waitForResult('monday.csv');
 * console.log(result.summary.lateJobs, await result.rows('lateness'));
 * client.close();
 */
export async function connect(options: ConnectOptions = {}): Promise<MooreClient> {
  return clientFor(await openDeployment(warnOfUnknown('connect', options)));
}
