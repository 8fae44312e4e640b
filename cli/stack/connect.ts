import { CloudFormationClient, DescribeStacksCommand, type Output } from '@aws-sdk/client-cloudformation';
import { S3Client } from '@aws-sdk/client-s3';
import { SFNClient } from '@aws-sdk/client-sfn';
import { SQSClient } from '@aws-sdk/client-sqs';
import { OUTPUTS } from '../../functions/deployment.ts';
import type { QueuedStore } from '../../functions/runtime/config.ts';
import { UsageError } from '../exit.ts';

export interface StackOptions {
  readonly stack: string;
  readonly instance?: string;
  readonly region?: string;
  readonly json?: boolean;
}

export interface Deployment extends QueuedStore {
  readonly sfn: SFNClient;
  readonly stateMachineArn?: string;
}

/** CDK names a construct's output by its path, then its own id, then a hash. */
const OUTPUT_KEY = new RegExp(`^(.*?)(${Object.values(OUTPUTS).join('|')})(?:[0-9A-F]{8})?$`);
const NEEDED = [OUTPUTS.jobsBucket, OUTPUTS.resultsBucket, OUTPUTS.lightQueueUrl];

/** Finds a deployment by its stack's outputs, lends it to `work`, and closes its connections. */
export async function withDeployment<T>(options: StackOptions, work: (found: Deployment) => Promise<T>): Promise<T> {
  const outputs = chooseInstance(await outputsOf(options), options);
  const { region } = options;
  const hasOwnEndpoint = Boolean(process.env.AWS_ENDPOINT_URL || process.env.AWS_ENDPOINT_URL_S3);
  const clients = {
    s3: new S3Client({ region, forcePathStyle: hasOwnEndpoint }),
    sqs: new SQSClient({ region, useQueueUrlAsEndpoint: false }),
    sfn: new SFNClient({ region }),
  };
  const config = {
    jobsBucket: outputs[OUTPUTS.jobsBucket],
    jobsPrefix: outputs[OUTPUTS.jobsPrefix] ?? '',
    resultsBucket: outputs[OUTPUTS.resultsBucket],
    resultsPrefix: outputs[OUTPUTS.resultsPrefix] ?? '',
    lightQueueUrl: outputs[OUTPUTS.lightQueueUrl],
    defaultSettings: outputs[OUTPUTS.defaultSettings],
  };
  try {
    return await work({ ...clients, config, stateMachineArn: outputs[OUTPUTS.stateMachineArn] });
  } finally {
    for (const client of Object.values(clients)) client.destroy();
  }
}

async function outputsOf({ stack, region }: StackOptions): Promise<Output[]> {
  const client = new CloudFormationClient({ region });
  const inRegion = await client.config.region().catch(() => {
    throw new UsageError('No AWS region is set. Pass --region, or set AWS_REGION.');
  });
  try {
    const { Stacks } = await client.send(new DescribeStacksCommand({ StackName: stack }));
    return Stacks?.[0]?.Outputs ?? [];
  } catch (error) {
    const { name, message } = error as Error;
    if (name === 'ValidationError') {
      throw new UsageError(`There is no stack named ${stack} in ${inRegion}. Check --stack and --region.`);
    }
    if (/^(CredentialsProviderError|ExpiredToken|InvalidClientTokenId)/.test(name)) {
      throw new UsageError(`AWS credentials are missing or out of date. Sign in, or set AWS_PROFILE. (${message})`);
    }
    throw error;
  } finally {
    client.destroy();
  }
}

function chooseInstance(outputs: readonly Output[], { stack, instance }: StackOptions): Record<string, string> {
  const byInstance = new Map<string, Record<string, string>>();
  for (const { OutputKey = '', OutputValue = '' } of outputs) {
    const [, path, name] = OUTPUT_KEY.exec(OutputKey) ?? [];
    if (name !== undefined) byInstance.set(path, { ...byInstance.get(path), [name]: OutputValue });
  }
  const found = [...byInstance].filter(([, values]) => NEEDED.every((name) => name in values));
  if (found.length === 0) {
    throw new UsageError(`The stack ${stack} has no scheduler's outputs. Check --stack, or let its deployment finish.`);
  }
  const wanted = instance?.replace(/[^A-Za-z0-9]/g, '');
  const chosen = found.filter(([path]) => wanted === undefined || path === wanted);
  if (chosen.length === 1) return chosen[0][1];
  const names = found.map(([path]) => JSON.stringify(path)).join(', ');
  throw new UsageError(`The schedulers in the stack ${stack} are ${names}. Name one with --instance.`);
}
