// A CDK app for release 0.2.0, which must keep compiling under `strict` and keep passing. Add to it; change nothing.
import { App, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { Match, Template } from 'aws-cdk-lib/assertions';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { type LaneProps, MooreScheduler, type MooreSchedulerProps, type NightlyProps } from 'moore-scheduler/cdk';

const app = new App({ outdir: 'cdk.out' });
const stack = new Stack(app, 'Pottery');
const heavyLane: LaneProps = { memorySize: 4096, maxConcurrency: 3 };
const nightly: NightlyProps = { schedule: 'rate(12 hours)', timeZone: 'Europe/Oslo', wait: Duration.hours(6) };
const props: MooreSchedulerProps = {
  jobsPrefix: 'firings/',
  resultsPrefix: 'plans/',
  heavyLane,
  nightly,
  defaultSettings: { maxLateness: '3 days', lateJobs: 'soonest', machineCount: 2, tradeoff: true, workbook: true },
  eventBus: new EventBus(stack, 'Bus'),
  accessLogsBucket: new Bucket(stack, 'AccessLogs'),
  resultRetention: Duration.days(45),
  logRetention: RetentionDays.ONE_WEEK,
  removalPolicy: RemovalPolicy.DESTROY,
};
const scheduler = new MooreScheduler(stack, 'Kilns', props);
scheduler.grantCommands(new Role(stack, 'Planner', { assumedBy: new AccountRootPrincipal() })).assertSuccess();

const template = Template.fromStack(stack);
template.hasResourceProperties('AWS::Scheduler::Schedule', { ScheduleExpression: 'rate(12 hours)' });
template.hasResourceProperties('AWS::Lambda::Function', { MemorySize: 4096 });
template.hasResourceProperties('AWS::S3::Bucket', {
  LifecycleConfiguration: { Rules: Match.arrayWith([Match.objectLike({ ExpirationInDays: 45 })]) },
  LoggingConfiguration: { LogFilePrefix: 'results/' },
});
template.hasResourceProperties('AWS::IAM::Policy', {
  PolicyDocument: { Statement: Match.arrayWith([Match.objectLike({ Action: 'events:PutEvents' })]) },
});
