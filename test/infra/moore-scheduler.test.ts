import { CfnParameter, Duration, RemovalPolicy, Stack } from 'aws-cdk-lib';
import { Annotations, Match, Template } from 'aws-cdk-lib/assertions';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { Bucket } from 'aws-cdk-lib/aws-s3';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { beforeEach, describe, expect, test } from 'vitest';
import { sendLateSchedules } from '../../docs/code/subscribe.ts';
import { NIGHTLY } from '../../functions/deployment.ts';
import { MooreScheduler } from '../../infra/index.ts';
import { newApp, newStack, propertiesOf, roleStatements } from './apps.ts';

/** Template.fromStack also fails on a dependency cycle. */
function templateWith(propsFor = (_stack) => ({})) {
  const stack = newStack();
  new MooreScheduler(stack, 'S', propsFor(stack));
  return Template.fromStack(stack);
}

describe('with no props', () => {
  let template: Template;
  beforeEach(() => {
    template ??= templateWith();
  });

  test('data is private, encrypted, retained and reached only over TLS', () => {
    template.allResources('AWS::S3::Bucket', {
      UpdateReplacePolicy: 'Retain',
      DeletionPolicy: 'RetainExceptOnCreate',
      Properties: {
        BucketEncryption: Match.anyValue(),
        PublicAccessBlockConfiguration: { BlockPublicPolicy: true, RestrictPublicBuckets: true },
        LifecycleConfiguration: { Rules: [{ ExpirationInDays: Match.absent() }] },
      },
    });
    template.allResourcesProperties('AWS::SQS::Queue', { SqsManagedSseEnabled: true });
    const denial = Match.objectLike({ Effect: 'Deny', Condition: { Bool: { 'aws:SecureTransport': 'false' } } });
    const policies = { 'AWS::S3::BucketPolicy': 2, 'AWS::SQS::QueuePolicy': 4, 'AWS::SNS::TopicPolicy': 2 };
    for (const [type, count] of Object.entries(policies)) {
      template.resourcePropertiesCountIs(type, { PolicyDocument: { Statement: Match.arrayWith([denial]) } }, count);
    }
  });

  test("it fits a new account's 3,008 MB and, but for dead letters, its 10 concurrent invocations", () => {
    const functions = propertiesOf(template, 'AWS::Lambda::Function').filter(({ Runtime }) => Runtime === 'nodejs24.x');
    expect(functions.map(({ Architectures }) => Architectures[0])).toEqual(Array(6).fill('arm64'));
    expect(Math.max(...functions.map(({ MemorySize }) => MemorySize))).toBeLessThanOrEqual(3008);
    expect(functions.filter((lambda) => 'ReservedConcurrentExecutions' in lambda)).toEqual([]);
    const concurrencyOf = (name) =>
      Object.entries(template.findResources('AWS::Lambda::EventSourceMapping'))
        .filter(([id]) => id.startsWith(name))
        .reduce((sum, [, mapping]) => sum + mapping.Properties.ScalingConfig.MaximumConcurrency, 0);
    expect([concurrencyOf('SSolve') + NIGHTLY.concurrentParts, concurrencyOf('SDeadLetter')]).toEqual([10, 4]);
  });

  test('queues outlast their consumers, and dead letters outlast their queues', () => {
    const { Resources } = template.toJSON();
    const mappings = propertiesOf(template, 'AWS::Lambda::EventSourceMapping');
    expect(mappings).toHaveLength(4);
    for (const mapping of mappings) {
      const queue = Resources[mapping.EventSourceArn['Fn::GetAtt'][0]].Properties;
      expect(mapping.FunctionResponseTypes).toEqual(['ReportBatchItemFailures']);
      expect(queue.VisibilityTimeout).toBeGreaterThanOrEqual(
        6 * Resources[mapping.FunctionName.Ref].Properties.Timeout,
      );
      if (!queue.RedrivePolicy) continue;
      const deadLetters = Resources[queue.RedrivePolicy.deadLetterTargetArn['Fn::GetAtt'][0]].Properties;
      expect(deadLetters.MessageRetentionPeriod).toBeGreaterThan(queue.MessageRetentionPeriod);
    }
  });

  test('no function has a wildcard action or resource, or can change a job file', () => {
    for (const name of ['SolveLight', 'SolveHeavy', 'DeadLetter', 'Sweep', 'Wait', 'Digest']) {
      const statements = roleStatements(template, `S${name}Role`);
      expect(statements.length).toBeGreaterThan(1);
      for (const { Action, Resource } of statements) {
        expect(String(Action)).not.toContain('*');
        expect([Resource].flat()).not.toContain('*');
        if (JSON.stringify(Resource).includes('SJobs')) expect(String(Action)).not.toMatch(/Put|Delete/);
      }
    }
  });

  test('every alarm notifies a topic that CloudWatch may publish to', () => {
    template.resourceCountIs('AWS::CloudWatch::Alarm', 8);
    template.allResourcesProperties('AWS::CloudWatch::Alarm', {
      AlarmActions: [{ Ref: Match.stringLikeRegexp('^SAlarms') }],
    });
    template.hasResourceProperties('AWS::CloudWatch::Alarm', {
      EvaluationPeriods: 26,
      TreatMissingData: 'notBreaching',
    });
    const allowed = Match.objectLike({ Effect: 'Allow', Principal: { Service: 'cloudwatch.amazonaws.com' } });
    template.hasResourceProperties('AWS::SNS::TopicPolicy', {
      PolicyDocument: { Statement: Match.arrayWith([allowed]) },
    });
  });
});

test('alarms watch metrics that can fire, and NightlyMissed has no data from before the stack', () => {
  const alarms = propertiesOf(templateWith(), 'AWS::CloudWatch::Alarm');
  const textOf = (name) =>
    JSON.stringify(alarms.find(({ AlarmDescription }) => AlarmDescription.startsWith(`${name}:`)));
  expect(JSON.stringify(alarms)).not.toContain('FILL');
  expect(textOf('DeadLettersStuck')).toMatch(/MessagesVisible.*MessagesNotVisible/);
  expect(textOf('DeadLettersStuck')).not.toContain('AgeOfOldest');
  expect(textOf('LightQueueAge')).toMatch(/AgeOfOldestMessageInQuietGroups.*Maximum/);
  expect(textOf('NightlyMissed')).toMatch(/started \+ 0 \* polls.*NumberOfEmptyReceives/);
});

test('a rate, a prefix with "=", a bus and access logs reach the template', () => {
  const template = templateWith((stack) => ({
    nightly: { schedule: 'rate(6 hours)' },
    jobsPrefix: 'site=berlin/',
    eventBus: new EventBus(stack, 'Bus'),
    accessLogsBucket: new Bucket(stack, 'AccessLogs'),
  }));
  template.hasResourceProperties('AWS::Scheduler::Schedule', { ScheduleExpression: 'rate(6 hours)' });
  template.hasResourceProperties('AWS::CloudWatch::Alarm', { EvaluationPeriods: 8 });
  expect(JSON.stringify(propertiesOf(template, 'Custom::S3BucketNotifications'))).toContain('"site%3Dberlin/"');
  template.resourcePropertiesCountIs('AWS::S3::Bucket', { LoggingConfiguration: Match.anyValue() }, 2);
  const mayPut = (name) => JSON.stringify(roleStatements(template, `S${name}Role`)).includes('events:PutEvents');
  expect(['SolveLight', 'SolveHeavy', 'Digest', 'Sweep'].map(mayPut)).toEqual([true, true, true, false]);
});

test.each([
  [undefined, 'RetainExceptOnCreate'],
  [RemovalPolicy.RETAIN, 'RetainExceptOnCreate'],
  [RemovalPolicy.DESTROY, 'Delete'],
])(
  'with the removal policy %s, an upgrade that rolls back leaves no fixed name behind',
  (removalPolicy, onDeletion) => {
    const template = templateWith(() => ({ removalPolicy }));
    const groups = template.findResources('AWS::Logs::LogGroup');
    const [[id, group], ...others] = Object.entries(groups).filter(([, { Properties }]) => Properties.LogGroupName);
    // Both releases have a group SNightlyLogs. Under any other id a group is created, and replaces none.
    expect([id, group.DeletionPolicy, others]).toEqual([expect.stringMatching(/^SNightlyRunLogs/), onDeletion, []]);
    // The name in 0.2.0, whose group is retained, is the same but for "-runs".
    expect(group.Properties.LogGroupName['Fn::Join'][1][0]).toMatch(/^\/aws\/vendedlogs\/states\/Test-\w{8}-runs-$/);
    expect(
      JSON.stringify(propertiesOf(template, 'AWS::StepFunctions::StateMachine')[0].LoggingConfiguration),
    ).toContain(id);
  },
);

describe('with existing resources', () => {
  test('a results bucket may be in another account and Region, as only the functions reach it', () => {
    const stack = new Stack(newApp(), 'Test', { env: { account: '111111111111', region: 'us-east-1' } });
    const place = { bucketName: 'far-results', account: '222222222222', region: 'eu-west-1' };
    new MooreScheduler(stack, 'S', { resultsBucket: Bucket.fromBucketAttributes(stack, 'Far', place) });
    const template = Template.fromStack(stack);
    const stateMachine = [
      propertiesOf(template, 'AWS::StepFunctions::StateMachine'),
      roleStatements(template, 'SNightly'),
    ];
    expect(JSON.stringify(stateMachine)).not.toMatch(/far-results|s3:/);
    expect(JSON.stringify(roleStatements(template, 'SSweepRole'))).toContain('far-results');
  });

  test('one key encrypts everything, with no cycle', () => {
    const template = templateWith((stack) => ({ encryptionKey: new Key(stack, 'Key') }));
    for (const type of ['AWS::S3::Bucket', 'AWS::SQS::Queue', 'AWS::SNS::Topic', 'AWS::Logs::LogGroup']) {
      for (const properties of propertiesOf(template, type))
        expect(JSON.stringify(properties)).toContain('"Key961B73FD"');
    }
    expect(JSON.stringify(propertiesOf(template, 'AWS::KMS::Key'))).toMatch(/s3\.amazonaws\.com/);
    expect(JSON.stringify(roleStatements(template, 'SSweepRole'))).toContain('kms:GenerateDataKey');
    for (const role of ['SolveLight', 'SolveHeavy', 'DeadLetter', 'Sweep', 'Wait', 'Digest', 'NightlyStateMachine']) {
      expect(JSON.stringify(roleStatements(template, `S${role}Role`))).toMatch(/kms:ViaService.*logs\./);
    }
  });

  test('a bucket, key and VPC may come from another stack, which then needs nothing back', () => {
    const app = newApp();
    const base = new Stack(app, 'Base');
    const encryptionKey = new Key(base, 'Key');
    const bucket = new Bucket(base, 'Data', { encryptionKey });
    const stack = new Stack(app, 'Service');
    const shared = { jobsBucket: bucket, resultsBucket: bucket, encryptionKey, vpc: new Vpc(base, 'Vpc') };
    new MooreScheduler(stack, 'A', { ...shared, jobsPrefix: 'a/in/', resultsPrefix: 'a/out/' });
    new MooreScheduler(stack, 'B', { ...shared, jobsPrefix: 'b/in/', resultsPrefix: 'b/out/' });
    const template = Template.fromStack(stack);
    expect(base.dependencies).toEqual([]);
    template.resourceCountIs('AWS::S3::Bucket', 0);
    template.resourcePropertiesCountIs('AWS::Lambda::Function', { VpcConfig: Match.anyValue() }, 12);
    const [notifications, ...others] = propertiesOf(template, 'Custom::S3BucketNotifications');
    const queues = notifications.NotificationConfiguration.QueueConfigurations;
    expect(others).toEqual([]);
    expect(notifications.Managed).toBe(false);
    expect(queues.map(({ Filter }) => Filter.Key.FilterRules[0].Value)).toEqual(['a/in/', 'b/in/']);
  });

  test('what cannot be checked or changed at synth gets a warning', () => {
    const stack = newStack();
    const bucket = (id) => Bucket.fromBucketName(stack, id, new CfnParameter(stack, `${id}Name`).valueAsString);
    const encryptionKey = Key.fromKeyArn(stack, 'Key', stack.formatArn({ service: 'kms', resource: 'key/abc' }));
    new MooreScheduler(stack, 'S', { jobsBucket: bucket('In'), resultsBucket: bucket('Out'), encryptionKey });
    Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp('cannot edit an imported key'));
    Annotations.fromStack(stack).hasWarning('*', Match.stringLikeRegexp('known only at deploy time'));
  });
});

test('two instances fit in one stack, with separate metrics', () => {
  const stack = newStack();
  for (const id of ['A', 'B']) new MooreScheduler(stack, id);
  const template = Template.fromStack(stack);
  const services = propertiesOf(template, 'AWS::Lambda::Function').flatMap(
    (f) => f.Environment?.Variables.MOORE_SERVICE ?? [],
  );
  expect(new Set(services)).toEqual(new Set(['Test/A', 'Test/B']));
  template.resourceCountIs('AWS::S3::Bucket', 4);
});

test('sizes, retention and settings reach the template', () => {
  const template = templateWith(() => ({
    heavyLane: { memorySize: 10_240, maxConcurrency: 7 },
    logRetention: 7,
    resultRetention: Duration.days(90),
    defaultSettings: { sheet: 'Aufträge' },
  }));
  template.hasResourceProperties('AWS::Lambda::Function', { MemorySize: 10_240, Timeout: 900 });
  template.hasResourceProperties('AWS::Lambda::EventSourceMapping', {
    BatchSize: 1,
    ScalingConfig: { MaximumConcurrency: 7 },
  });
  template.allResourcesProperties('AWS::Logs::LogGroup', { RetentionInDays: 7 });
  template.resourcePropertiesCountIs(
    'AWS::S3::Bucket',
    { LifecycleConfiguration: { Rules: [{ ExpirationInDays: 90 }] } },
    1,
  );
  template.hasOutput('*', { Value: '{"sheet":"Auftr\\u00e4ge"}' });
});

test('grants cover one prefix each, and subscribers can filter', () => {
  const stack = newStack();
  const scheduler = new MooreScheduler(stack, 'S', {
    jobsPrefix: 'in/',
    resultsPrefix: 'out/',
    encryptionKey: new Key(stack, 'Key'),
  });
  scheduler.grantSubmit(new Role(stack, 'Writer', { assumedBy: new AccountRootPrincipal() }));
  scheduler.grantReadResults(new Role(stack, 'Reader', { assumedBy: new AccountRootPrincipal() }));
  scheduler.grantCommands(new Role(stack, 'Operator', { assumedBy: new AccountRootPrincipal() }));
  sendLateSchedules(scheduler, new Queue(stack, 'Inbox'));
  const template = Template.fromStack(stack);
  const actions = (role) =>
    roleStatements(template, role)
      .flatMap(({ Action }) => Action)
      .sort();
  expect(actions('Writer')).toEqual(['kms:Decrypt', 'kms:GenerateDataKey', 's3:AbortMultipartUpload', 's3:PutObject']);
  expect(actions('Reader')).toEqual(['kms:Decrypt', 's3:GetObject', 's3:ListBucket']);
  expect([...new Set(actions('Operator'))]).toEqual([
    'cloudformation:DescribeStacks',
    'kms:Decrypt',
    'kms:GenerateDataKey',
    's3:AbortMultipartUpload',
    's3:GetObject',
    's3:ListBucket',
    's3:PutObject',
    'sqs:SendMessage',
    'states:DescribeExecution',
    'states:StartExecution',
  ]);
  expect(JSON.stringify(roleStatements(template, 'Writer'))).toContain('"/in/*"');
  expect(JSON.stringify(roleStatements(template, 'Reader'))).toContain('"/out/*"');
  template.hasResourceProperties('AWS::SNS::Subscription', { FilterPolicy: { lateJobs: [{ numeric: ['>', 0] }] } });
});

describe('bad props', () => {
  const imported = (stack, id) => Bucket.fromBucketName(stack, id, 'shared-data');

  test.each([
    ['', ''],
    ['in/', ''],
    ['', 'out/'],
    ['data/', 'data/out/'],
  ])('one bucket with prefixes "%s" and "%s" would loop, however it is referred to', (jobsPrefix, resultsPrefix) => {
    const pairs = [
      (stack) => Array(2).fill(new Bucket(stack, 'Data')),
      (stack) => [imported(stack, 'A'), Bucket.fromBucketArn(stack, 'B', 'arn:aws:s3:::shared-data')],
      (stack) => [new Bucket(stack, 'Data', { bucketName: 'shared-data' }), imported(stack, 'B')],
      (stack, own = new Bucket(stack, 'Data')) => [own, Bucket.fromBucketName(stack, 'B', own.bucketName)],
      (stack, own = new Bucket(stack, 'Data')) => [own, Bucket.fromBucketArn(stack, 'B', own.bucketArn)],
    ];
    for (const pair of pairs) {
      const stack = newStack();
      const [jobsBucket, resultsBucket] = pair(stack);
      const props = { jobsBucket, resultsBucket, jobsPrefix, resultsPrefix };
      expect(() => new MooreScheduler(stack, 'S', props)).toThrow('results would trigger solves');
    }
  });

  test("one instance's results may not be another's jobs", () => {
    const stack = newStack();
    const { resultsBucket } = new MooreScheduler(stack, 'A');
    expect(() => new MooreScheduler(stack, 'B', { jobsBucket: resultsBucket })).toThrow(/of Test\/A .* trigger solves/);
  });

  test('an offset is no zone for the schedule', () => {
    expect(() => new MooreScheduler(newStack(), 'S', { nightly: { timeZone: '+02:00' } })).toThrow(
      'is not a time zone',
    );
  });

  test.each([
    [{ start: 'soon' }, 'defaultSettings.start is "soon", but must be a number, or a real date'],
    [{ start: '2027-02-30' }, 'defaultSettings.start'],
    [{ start: '2027-03-01T25:00' }, 'defaultSettings.start'],
    [{ machines: { Mill: { start: 'noon' } } }, 'defaultSettings.machines.Mill.start'],
    [{ maxLateness: 'a while' }, 'defaultSettings.maxLateness is "a while", but must be a number, or a duration'],
    [{ defaultProcessingTime: '-1' }, 'defaultSettings.defaultProcessingTime'],
    [{ outputs: ['workbook'] }, 'defaultSettings.outputs.0: write "schedule"'],
  ])('the default settings %j, which no file could use, are refused', (defaultSettings, message) => {
    expect(() => new MooreScheduler(newStack(), 'S', { defaultSettings })).toThrow(message);
  });

  test('default settings that some file could use, or that are known only later, pass', () => {
    const stack = newStack();
    const starts = [5, '-2.5', '2027-03-01T08:00', '25/12/2027', '3/4/27', new CfnParameter(stack, 'At').valueAsString];
    const machines = Object.fromEntries(starts.map((start, name) => [name, { start }]));
    const defaultSettings = { machines, maxLateness: '20 days', defaultProcessingTime: 'skip' };
    expect(() => new MooreScheduler(stack, 'S', { defaultSettings })).not.toThrow();
  });

  test('every problem is in one message', () => {
    const stack = newStack();
    const props = {
      memory: 1,
      jobsPrefix: 'jobs',
      resultsPrefix: 'a*/',
      vpcSubnets: {},
      lightLane: { memorySize: 4096, maxConcurrency: 1 },
      resultsBucket: imported(stack, 'Out'),
      resultRetention: Duration.hours(36),
      nightly: { schedule: '0 2 * * *', timeZone: 'Berlin', wait: Duration.days(2) },
      defaultSettings: { unit: 'weeks', sheet: 'x'.repeat(3000) },
    };
    expect(() => new MooreScheduler(stack, 'S', props)).toThrowErrorMatchingInlineSnapshot(`
      [Error: Invalid props for Test/S:
      - memory is not a prop. Choose from jobsBucket, jobsPrefix, resultsBucket, resultsPrefix, encryptionKey, vpc, vpcSubnets, securityGroups, lightLane, heavyLane, nightly, defaultSettings, alarmTopic, eventBus, accessLogsBucket, logRetention, resultRetention, removalPolicy.
      - jobsPrefix "jobs" must be folders, like "team-a/jobs/": letters, digits, ".", "_", "=" and "-", a "/" after each, at most 200 characters.
      - resultsPrefix "a*/" must be folders, like "team-a/jobs/": letters, digits, ".", "_", "=" and "-", a "/" after each, at most 200 characters.
      - vpcSubnets needs vpc.
      - lightLane.maxConcurrency is 1, but must be a whole number from 2 to 1000.
      - heavyLane.memorySize (3008) is below lightLane.memorySize (4096), yet takes the files too big for it. Raise it.
      - resultRetention cannot change an existing resultsBucket. Give it a lifecycle rule.
      - resultRetention in days is 1.5, but must be a whole number from 1 to 36500.
      - nightly.schedule "0 2 * * *" must be like "cron(0 2 * * ? *)": minutes, hours, day of month, month, day of week and year, with "?" for exactly one of the two days, both of which count from 1. Or like "rate(6 hours)".
      - nightly.timeZone "Berlin" is not a time zone. Give an IANA name, like "Europe/Berlin".
      - nightly.wait in seconds is 172800, but must be a whole number from 60 to 86400.
      - defaultSettings.unit: Invalid option: expected one of "seconds"|"minutes"|"hours"|"days".
      - defaultSettings takes 3027 bytes, and 2500 fit. Upload it as _settings.json instead.]
    `);
  });
});

test.each([
  [() => ({ nightly: { wait: 3600 } }), /nightly.wait must be a Duration/],
  [() => ({ resultRetention: 30 }), /resultRetention must be a Duration/],
  [() => ({ nightly: 'none' }), /nightly is "none", but must be an object, or false/],
  [() => ({ jobsBucket: 'jobs' }), /jobsBucket is "jobs", but must be a construct/],
  [(named) => ({ jobsBucket: named('A'), accessLogsBucket: named('B') }), /accessLogsBucket is jobsBucket/],
])('a mistake that only types or names would show is explained: %#', (propsWith, message) => {
  const stack = new Stack(newApp(), 'Test');
  const props = propsWith((id) => Bucket.fromBucketName(stack, id, 'same-bucket'));
  expect(() => new MooreScheduler(stack, 'S', props)).toThrow(message);
});
