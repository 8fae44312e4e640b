import { Duration, RemovalPolicy, type Stack } from 'aws-cdk-lib';
import { type IVpc, SubnetType } from 'aws-cdk-lib/aws-ec2';
import { EventBus } from 'aws-cdk-lib/aws-events';
import type { IRole } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { MooreScheduler } from 'moore-scheduler/cdk';

export function addScheduler(stack: Stack, vpc: IVpc, onCall: ITopic, erp: IRole): MooreScheduler {
  const scheduler = new MooreScheduler(stack, 'Scheduler', {
    jobsBucket: Bucket.fromBucketName(stack, 'Exports', 'example-erp-exports'),
    jobsPrefix: 'orders/',
    resultsPrefix: 'schedules/',
    encryptionKey: new Key(stack, 'Key', { enableKeyRotation: true }),
    vpc,
    vpcSubnets: { subnetType: SubnetType.PRIVATE_WITH_EGRESS },
    lightLane: { memorySize: 2048, maxConcurrency: 50 },
    heavyLane: { memorySize: 10_240, maxConcurrency: 4 },
    nightly: { schedule: 'cron(30 4 ? * MON-FRI *)', timeZone: 'Europe/Berlin', wait: Duration.hours(1) },
    defaultSettings: { unit: 'minutes', timeZone: 'Europe/Berlin', dateOrder: 'dmy' },
    alarmTopic: onCall,
    eventBus: new EventBus(stack, 'Bus'),
    logRetention: RetentionDays.ONE_YEAR,
    resultRetention: Duration.days(400),
    removalPolicy: RemovalPolicy.RETAIN,
  });
  scheduler.grantSubmit(erp);
  scheduler.grantReadResults(erp);
  return scheduler;
}
