import { Duration, Stack } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Alias, type IKey } from 'aws-cdk-lib/aws-kms';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { type DeadLetterQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { DEAD_LETTER_QUEUE, MAX_RECEIVE_COUNT, type QueueSpec } from '../functions/deployment.ts';

/** A lane's queue and its dead-letter queue. */
export class LaneQueues extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;

  constructor(scope: Construct, id: string, spec: QueueSpec, key: IKey | undefined) {
    super(scope, id);
    const create = (name: string, timing: QueueSpec, deadLetterQueue?: DeadLetterQueue): Queue =>
      new Queue(this, name, {
        // S3 cannot notify a queue encrypted with alias/aws/sqs.
        encryption: key ? QueueEncryption.KMS : QueueEncryption.SQS_MANAGED,
        encryptionMasterKey: key,
        enforceSSL: true,
        visibilityTimeout: Duration.seconds(timing.visibilitySeconds),
        retentionPeriod: Duration.days(timing.retentionDays),
        deadLetterQueue,
      });
    this.deadLetters = create('DeadLetters', DEAD_LETTER_QUEUE);
    this.queue = create('Queue', spec, { queue: this.deadLetters, maxReceiveCount: MAX_RECEIVE_COUNT });
  }
}

export function createEventTopic(scope: Construct, key: IKey | undefined): Topic {
  const masterKey = key ?? Alias.fromAliasName(scope, 'SnsKey', 'alias/aws/sns');
  return new Topic(scope, 'Events', { masterKey, enforceSSL: true });
}

/** CloudWatch cannot use alias/aws/sns, so without a customer key this topic, which carries no job data, has none. */
export function createAlarmTopic(scope: Construct, key: IKey | undefined): Topic {
  const topic = new Topic(scope, 'Alarms', { masterKey: key, enforceSSL: true });
  // Requiring TLS replaces the default policy, which is what would have let alarms publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } },
    }),
  );
  return topic;
}
