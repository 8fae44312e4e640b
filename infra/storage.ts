import { Duration, Names, type RemovalPolicy, Stack } from 'aws-cdk-lib';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  BucketNotificationDestinationType,
  EventType,
  type IBucket,
  type LifecycleRule,
} from 'aws-cdk-lib/aws-s3';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import { acknowledge } from './acknowledge.ts';
import type { Location, Locations } from './locations.ts';
import type { MooreSchedulerProps } from './props.ts';

const OLD_UPLOAD_RETENTION = Duration.days(30);

interface BucketOptions {
  readonly encryptionKey?: IKey;
  readonly removalPolicy: RemovalPolicy;
  readonly serverAccessLogsBucket?: IBucket;
  readonly versioned: boolean;
  readonly expiry: LifecycleRule;
}

export function createLocations(scope: Construct, props: MooreSchedulerProps, removalPolicy: RemovalPolicy): Locations {
  const common = { encryptionKey: props.encryptionKey, serverAccessLogsBucket: props.accessLogsBucket, removalPolicy };
  // Uploads cannot be made again, as results can, so only they are versioned.
  const jobs: BucketOptions = {
    ...common,
    versioned: true,
    expiry: { noncurrentVersionExpiration: OLD_UPLOAD_RETENTION, expiredObjectDeleteMarker: true },
  };
  const results: BucketOptions = { ...common, versioned: false, expiry: { expiration: props.resultRetention } };
  return {
    jobs: { bucket: props.jobsBucket ?? createBucket(scope, 'Jobs', jobs), prefix: props.jobsPrefix ?? '' },
    results: {
      bucket: props.resultsBucket ?? createBucket(scope, 'Results', results),
      prefix: props.resultsPrefix ?? '',
    },
  };
}

function createBucket(scope: Construct, id: string, { expiry, ...options }: BucketOptions): Bucket {
  const bucket = new Bucket(scope, id, {
    ...options,
    encryption: options.encryptionKey ? BucketEncryption.KMS : BucketEncryption.S3_MANAGED,
    bucketKeyEnabled: options.encryptionKey && true,
    serverAccessLogsPrefix: options.serverAccessLogsBucket && `${id.toLowerCase()}/`,
    blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
    enforceSSL: true,
    lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(1), ...expiry }],
  });
  if (!options.serverAccessLogsBucket)
    acknowledge(
      bucket,
      'S1',
      "Where access is logged is the account's choice: use CloudTrail, or pass accessLogsBucket.",
    );
  return bucket;
}

/** CDK's SqsDestination would name the bucket in the key's policy, a cycle when that key encrypts the bucket. */
export function notifyOnUpload({ bucket, prefix }: Location, queue: IQueue): void {
  const stack = Stack.of(queue);
  const { policyDependable } = queue.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('s3.amazonaws.com')],
      actions: ['sqs:SendMessage'],
      resources: [queue.queueArn],
      conditions: {
        ArnEquals: { 'aws:SourceArn': bucket.bucketArn },
        StringEquals: { 'aws:SourceAccount': stack.account },
      },
    }),
  );
  const destination = {
    type: BucketNotificationDestinationType.QUEUE,
    arn: queue.queueArn,
    dependencies: policyDependable && [policyDependable],
  };
  // S3 compares the filter with the encoded key.
  const filters = prefix ? [{ prefix: prefix.replaceAll('=', '%3D') }] : [];
  seenFrom(stack, bucket).addEventNotification(EventType.OBJECT_CREATED, { bind: () => destination }, ...filters);

  for (const child of stack.node.children.filter(({ node }) => node.id.startsWith('BucketNotificationsHandler'))) {
    acknowledge(child, 'IAM4', "CDK's own function, which configures notifications at deploy time, only logs with it.");
  }
}

/** A notification lives in its bucket's stack, so a bucket from another stack would make the two need each other. */
function seenFrom(stack: Stack, bucket: IBucket): IBucket {
  if (Stack.of(bucket) === stack) return bucket;
  const id = `Notifying${Names.uniqueId(bucket)}`;
  const { bucketName, bucketArn } = bucket;
  return (stack.node.tryFindChild(id) as IBucket) ?? Bucket.fromBucketAttributes(stack, id, { bucketName, bucketArn });
}
