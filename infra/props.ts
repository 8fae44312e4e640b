import type { Duration, RemovalPolicy } from 'aws-cdk-lib';
import type { ISecurityGroup, IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { IEventBus } from 'aws-cdk-lib/aws-events';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { Settings } from '../shared/model/settings-schema.ts';

export interface MooreSchedulerProps {
  /**
   * The bucket that job files are uploaded to. It may be imported, or belong to another stack.
   * @default - a new private, versioned bucket
   */
  readonly jobsBucket?: IBucket;
  /**
   * Only keys under this prefix, which ends in `/`, are job files.
   * @default - the whole bucket
   */
  readonly jobsPrefix?: string;
  /**
   * The bucket that results are written to. It may be the jobs bucket if neither prefix lies inside the other.
   * @default - a new private bucket
   */
  readonly resultsBucket?: IBucket;
  /**
   * Results are written under this prefix, which ends in `/`.
   * @default - the top of the bucket
   */
  readonly resultsPrefix?: string;
  /**
   * Encrypts the buckets, queues, topics and logs that the construct creates.
   * @default - keys that AWS manages
   */
  readonly encryptionKey?: IKey;
  /**
   * Runs the functions in this VPC, which must reach S3, SQS and SNS, and EventBridge if there is an `eventBus`.
   * @default - no VPC
   */
  readonly vpc?: IVpc;
  /** @default - the VPC's private subnets */
  readonly vpcSubnets?: SubnetSelection;
  /** @default - one new group that allows only outbound HTTPS */
  readonly securityGroups?: readonly ISecurityGroup[];
  /**
   * The function that takes every upload first.
   * @default - 1,769 MB, 5 at a time
   */
  readonly lightLane?: LaneProps;
  /**
   * The function for big files and long searches.
   * @default - 3,008 MB, 2 at a time
   */
  readonly heavyLane?: LaneProps;
  /**
   * When the nightly run starts. With `false` it runs only when started by hand.
   * @default - every day at 02:00 UTC
   */
  readonly nightly?: NightlyProps | false;
  /**
   * Settings for every file, which `_settings.json` files override.
   * @default - none
   */
  readonly defaultSettings?: Settings;
  /**
   * The topic that alarms notify. Its policy, and its key's, must let CloudWatch publish.
   * @default - a new topic
   */
  readonly alarmTopic?: ITopic;
  /**
   * Gets each event too, with the source `moore-scheduler` and the detail type `result` or `digest`.
   * @default - events go only to the SNS topic
   */
  readonly eventBus?: IEventBus;
  /**
   * Gets the server access logs of the buckets that the construct creates, under `jobs/` and `results/`.
   * @default - access is not logged
   */
  readonly accessLogsBucket?: IBucket;
  /** @default RetentionDays.THREE_MONTHS */
  readonly logRetention?: RetentionDays;
  /**
   * Results and digests are deleted this many days after they were written. If the job file is still there, the next
   * nightly run solves it again.
   * @default - kept for ever
   */
  readonly resultRetention?: Duration;
  /**
   * What deleting the stack does to the buckets and logs that the construct creates. A bucket must be empty to go.
   * @default RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE
   */
  readonly removalPolicy?: RemovalPolicy;
}

export interface LaneProps {
  /** In MB, from 1,024 to 10,240. */
  readonly memorySize?: number;
  /** The most invocations at a time, from 2 to 1,000. No concurrency is reserved. */
  readonly maxConcurrency?: number;
}

export interface NightlyProps {
  /**
   * An EventBridge cron expression: minutes, hours, day of month, month, day of week, year. Or a rate, such
   * as `rate(6 hours)`.
   * @default 'cron(0 2 * * ? *)'
   */
  readonly schedule?: string;
  /**
   * The schedule's IANA time zone. Dates in job files follow the `timeZone` setting instead.
   * @default 'UTC'
   */
  readonly timeZone?: string;
  /**
   * How long the run waits for results before it writes the digest anyway: a minute to 24 hours.
   * @default Duration.hours(4)
   */
  readonly wait?: Duration;
}
