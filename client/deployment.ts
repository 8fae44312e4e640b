import { SFNClient } from '@aws-sdk/client-sfn';
import { GetQueueUrlCommand, SQSClient } from '@aws-sdk/client-sqs';
import { OUTPUTS } from '../functions/deployment.ts';
import { bucketClients } from '../functions/runtime/bucket-clients.ts';
import { clientOptions } from '../functions/runtime/client-options.ts';
import type { QueuedStore } from '../functions/runtime/config.ts';
import { ClientError } from './errors.ts';
import { LOCAL_CLIENT_OPTIONS, LOCAL_STACK } from './local-stack.ts';
import { SILENCE_MILLISECONDS, schedulerOutputs } from './outputs.ts';
import type { ConnectOptions } from './types.ts';

export interface Deployment extends QueuedStore {
  readonly sfn: SFNClient;
  readonly topicArn?: string;
  readonly stateMachineArn?: string;
}

export function openDeployment(options: ConnectOptions): Promise<Deployment> {
  return options.endpoint === undefined ? openStack(options) : openLocalStack(options.endpoint);
}

async function openStack(options: ConnectOptions): Promise<Deployment> {
  const outputs = await schedulerOutputs(options);
  const hasOwnEndpoint = Boolean(process.env.AWS_ENDPOINT_URL || process.env.AWS_ENDPOINT_URL_S3);
  return {
    ...clientsWith({ region: options.region }, hasOwnEndpoint),
    config: {
      jobsBucket: outputs[OUTPUTS.jobsBucket],
      jobsPrefix: outputs[OUTPUTS.jobsPrefix] ?? '',
      resultsBucket: outputs[OUTPUTS.resultsBucket],
      resultsPrefix: outputs[OUTPUTS.resultsPrefix] ?? '',
      lightQueueUrl: outputs[OUTPUTS.lightQueueUrl],
      defaultSettings: outputs[OUTPUTS.defaultSettings],
    },
    topicArn: outputs[OUTPUTS.topicArn],
    stateMachineArn: outputs[OUTPUTS.stateMachineArn],
  };
}

async function openLocalStack(endpoint: string): Promise<Deployment> {
  if (!/^https?:\/\//.test(endpoint) || !URL.canParse(endpoint)) {
    throw new ClientError('bad_argument', `The endpoint "${endpoint}" must be a URL, like http://127.0.0.1:4580.`);
  }
  const clients = clientsWith({ ...LOCAL_CLIENT_OPTIONS, endpoint }, true);
  const { jobsBucket, resultsBucket, lightQueue, topicArn, stateMachineArn } = LOCAL_STACK;
  const { QueueUrl: lightQueueUrl = '' } = await clients.sqs
    .send(new GetQueueUrlCommand({ QueueName: lightQueue }))
    .catch((error: NodeJS.ErrnoException) => {
      clients.sqs.destroy();
      const problem = error.code ?? error.name;
      throw new ClientError(
        'no_stack',
        `No local stack answers at ${endpoint} (${problem}). Start it with moore serve.`,
      );
    });
  const config = { jobsBucket, jobsPrefix: '', resultsBucket, resultsPrefix: '', lightQueueUrl };
  return { ...clients, config, topicArn, stateMachineArn };
}

function clientsWith(
  place: { region?: string; endpoint?: string },
  forcePathStyle: boolean,
): Pick<Deployment, 's3' | 'sqs' | 'sfn'> {
  return {
    s3: bucketClients({ ...place, ...clientOptions(SILENCE_MILLISECONDS), forcePathStyle }),
    sqs: new SQSClient({ ...place, ...clientOptions(SILENCE_MILLISECONDS), useQueueUrlAsEndpoint: false }),
    sfn: new SFNClient({ ...place, ...clientOptions(SILENCE_MILLISECONDS) }),
  };
}
