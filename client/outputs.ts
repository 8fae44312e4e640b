import { CloudFormationClient, DescribeStacksCommand, type Output } from '@aws-sdk/client-cloudformation';
import { OUTPUTS } from '../functions/deployment.ts';
import { clientOptions } from '../functions/runtime/client-options.ts';
import { ClientError } from './errors.ts';
import type { ConnectOptions } from './types.ts';

/** More than the handlers allow, as the way to AWS may be long. */
export const SILENCE_MILLISECONDS = 15_000;

/** CDK names a construct's output by its path, then its own id, then a hash. */
const OUTPUT_KEY = new RegExp(`^(.*?)(${Object.values(OUTPUTS).join('|')})(?:[0-9A-F]{8})?$`);
const NEEDED = [OUTPUTS.jobsBucket, OUTPUTS.resultsBucket, OUTPUTS.lightQueueUrl];

/** The outputs of one scheduler in a CloudFormation stack, by their names in `OUTPUTS`. */
export async function schedulerOutputs({
  instance,
  region,
  ...options
}: ConnectOptions): Promise<Record<string, string>> {
  const stack = options.stack ?? (process.env.MOORE_STACK || 'MooreScheduler');
  return chooseInstance(await outputsOf(stack, region), stack, instance);
}

async function outputsOf(stack: string, region: string | undefined): Promise<Output[]> {
  const client = new CloudFormationClient({ region, ...clientOptions(SILENCE_MILLISECONDS) });
  const inRegion = await client.config.region().catch(() => {
    throw new ClientError('no_stack', 'No AWS region is set. Name one, or set AWS_REGION.');
  });
  try {
    const { Stacks } = await client.send(new DescribeStacksCommand({ StackName: stack }));
    return Stacks?.[0]?.Outputs ?? [];
  } catch (error) {
    const { name, message } = error as Error;
    if (name === 'ValidationError') {
      throw new ClientError(
        'no_stack',
        `There is no stack named ${stack} in ${inRegion}. Check the name and the region.`,
      );
    }
    if (/^(CredentialsProviderError|ExpiredToken|InvalidClientTokenId)/.test(name)) {
      throw new ClientError(
        'no_stack',
        `AWS credentials are missing or out of date. Sign in, or set AWS_PROFILE. (${message})`,
      );
    }
    throw error;
  } finally {
    client.destroy();
  }
}

function chooseInstance(outputs: readonly Output[], stack: string, instance?: string): Record<string, string> {
  const byInstance = new Map<string, Record<string, string>>();
  for (const { OutputKey = '', OutputValue = '' } of outputs) {
    const [, path, name] = OUTPUT_KEY.exec(OutputKey) ?? [];
    if (name !== undefined) byInstance.set(path, { ...byInstance.get(path), [name]: OutputValue });
  }
  const found = [...byInstance].filter(([, values]) => NEEDED.every((name) => name in values));
  if (found.length === 0) {
    throw new ClientError(
      'no_stack',
      `The stack ${stack} has no scheduler's outputs. Check the name, or let its deployment finish.`,
    );
  }
  const wanted = instance?.replace(/[^A-Za-z0-9]/g, '');
  const chosen = found.filter(([path]) => wanted === undefined || path === wanted);
  if (chosen.length === 1) return chosen[0][1];
  const names = found.map(([path]) => JSON.stringify(path)).join(', ');
  throw new ClientError('no_stack', `The schedulers in the stack ${stack} are ${names}. Name one as the instance.`);
}
