import { CreateBucketCommand, PutBucketNotificationConfigurationCommand } from '@aws-sdk/client-s3';
import { CreateTopicCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand, GetQueueAttributesCommand, type SQSClient } from '@aws-sdk/client-sqs';
import { LOCAL_STACK } from '../../client/local-stack.ts';
import { DEAD_LETTER_QUEUE, type Lane, MAX_RECEIVE_COUNT, QUEUES, type QueueSpec } from '../../functions/deployment.ts';
import type { Config } from '../../functions/runtime/config.ts';
import type { Clients } from './emulator.ts';
import type { Queue } from './poller.ts';

export type StackOptions = Partial<
  Pick<Config, 'jobsPrefix' | 'resultsPrefix' | 'defaultSettings' | 'overrides' | 'previousElsewhere' | 'searchControl'>
>;

export type Queues = Readonly<Record<Lane | `${Lane}DeadLetters`, Queue & { readonly spec: QueueSpec }>>;

/** The buckets, queues, notification and topic that a deployment has. */
export async function createResources(
  { s3, sqs, sns }: Clients,
  { jobsPrefix = '', resultsPrefix = '', ...options }: StackOptions,
): Promise<{ config: Config; queues: Queues }> {
  const lightDeadLetters = await createQueue(sqs, 'light-dead-letters', DEAD_LETTER_QUEUE);
  const heavyDeadLetters = await createQueue(sqs, 'heavy-dead-letters', DEAD_LETTER_QUEUE);
  const light = await createQueue(sqs, LOCAL_STACK.lightQueue, QUEUES.light, lightDeadLetters);
  const heavy = await createQueue(sqs, 'heavy', QUEUES.heavy, heavyDeadLetters);
  const { TopicArn: topicArn = '' } = await sns.send(new CreateTopicCommand({ Name: LOCAL_STACK.topic }));
  const buckets = { jobsBucket: LOCAL_STACK.jobsBucket, resultsBucket: LOCAL_STACK.resultsBucket };
  for (const Bucket of Object.values(buckets)) await s3.send(new CreateBucketCommand({ Bucket }));
  const Filter = jobsPrefix ? { Key: { FilterRules: [{ Name: 'prefix' as const, Value: jobsPrefix }] } } : undefined;
  await s3.send(
    new PutBucketNotificationConfigurationCommand({
      Bucket: buckets.jobsBucket,
      NotificationConfiguration: {
        QueueConfigurations: [{ QueueArn: light.arn, Events: ['s3:ObjectCreated:*'], Filter }],
      },
    }),
  );
  const addresses = {
    lightQueueUrl: light.url,
    heavyQueueUrl: heavy.url,
    lightDeadLettersUrl: lightDeadLetters.url,
    topicArn,
  };
  return {
    config: {
      ...buckets,
      ...addresses,
      jobsPrefix,
      resultsPrefix,
      ...options,
      firstRetrySeconds: 0,
      service: 'embedded',
    },
    queues: { light, heavy, lightDeadLetters, heavyDeadLetters },
  };
}

export async function createQueue(
  sqs: SQSClient,
  name: string,
  spec: QueueSpec,
  deadLetters?: Queue,
): Promise<Queues[Lane]> {
  const redrive = deadLetters && { deadLetterTargetArn: deadLetters.arn, maxReceiveCount: MAX_RECEIVE_COUNT };
  const Attributes = {
    VisibilityTimeout: `${spec.visibilitySeconds}`,
    ...(redrive && { RedrivePolicy: JSON.stringify(redrive) }),
  };
  const { QueueUrl = '' } = await sqs.send(new CreateQueueCommand({ QueueName: name, Attributes }));
  const created = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }));
  return { url: QueueUrl, arn: created.Attributes?.QueueArn ?? '', spec };
}
