import { CfnOutput, RemovalPolicy, Stack } from 'aws-cdk-lib';
import type { Alarm, Dashboard } from 'aws-cdk-lib/aws-cloudwatch';
import type { Grant, IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { Function as LambdaFunction } from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { IStateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { DEAD_LETTER_QUEUE, ENVIRONMENT, FUNCTIONS, OUTPUTS, QUEUES, type QueueSpec } from '../functions/deployment.ts';
import { WORK_FOLDER } from '../functions/store/layout.ts';
import { letServicesUseKey } from './encryption.ts';
import { grantNightly, grantRead, grantReadOutputs, grantRedrive, grantUpload } from './grants.ts';
import { createFunction, createNetwork, type Surroundings } from './handler-function.ts';
import { claimLocations, type Locations } from './locations.ts';
import { createAlarmTopic, createEventTopic, LaneQueues } from './messaging.ts';
import { Monitoring } from './monitoring.ts';
import { Nightly } from './nightly.ts';
import { propProblems, settingsJson, typeProblems } from './prop-problems.ts';
import type { MooreSchedulerProps } from './props.ts';
import { createLocations, notifyOnUpload } from './storage.ts';

/** The whole service: job files uploaded to one bucket are scheduled, and their results appear in another. */
export class MooreScheduler extends Construct {
  readonly jobsBucket: IBucket;
  /** Empty, or ending in `/`. */
  readonly jobsPrefix: string;
  readonly resultsBucket: IBucket;
  /** Empty, or ending in `/`. */
  readonly resultsPrefix: string;
  /** Gets a message for each result and each digest. */
  readonly eventTopic: ITopic;
  readonly alarmTopic: ITopic;
  readonly queues: Readonly<Record<'light' | 'heavy' | 'lightDeadLetters' | 'heavyDeadLetters', IQueue>>;
  readonly functions: Readonly<Record<'light' | 'heavy' | 'deadLetter' | 'sweep' | 'wait' | 'digest', LambdaFunction>>;
  /** The nightly run. */
  readonly stateMachine: IStateMachine;
  readonly alarms: readonly Alarm[];
  readonly dashboard: Dashboard;
  private readonly locations: Locations;
  private readonly encryptionKey?: IKey;

  constructor(scope: Construct, id: string, props: MooreSchedulerProps = {}) {
    super(scope, id);
    const { encryptionKey, removalPolicy = RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE } = props;
    const refuse = (problems: string[]): void => {
      if (problems.length > 0) throw new Error([`Invalid props for ${this.node.path}:`, ...problems].join('\n- '));
    };
    refuse([...typeProblems(props)]);
    const locations = createLocations(this, props, removalPolicy);
    refuse([...propProblems(props), ...claimLocations(this, locations)]);

    this.locations = locations;
    this.encryptionKey = encryptionKey;
    ({ bucket: this.jobsBucket, prefix: this.jobsPrefix } = locations.jobs);
    ({ bucket: this.resultsBucket, prefix: this.resultsPrefix } = locations.results);
    if (encryptionKey) letServicesUseKey(this, encryptionKey, props.alarmTopic ? ['s3'] : ['s3', 'cloudwatch']);
    this.eventTopic = createEventTopic(this, encryptionKey);
    this.alarmTopic = props.alarmTopic ?? createAlarmTopic(this, encryptionKey);
    const light = new LaneQueues(this, 'Light', QUEUES.light, encryptionKey);
    const heavy = new LaneQueues(this, 'Heavy', QUEUES.heavy, encryptionKey);
    this.queues = {
      light: light.queue,
      heavy: heavy.queue,
      lightDeadLetters: light.deadLetters,
      heavyDeadLetters: heavy.deadLetters,
    };
    notifyOnUpload(locations.jobs, light.queue);

    const stack = Stack.of(this);
    const config = {
      jobsBucket: this.jobsBucket.bucketName,
      jobsPrefix: this.jobsPrefix,
      resultsBucket: this.resultsBucket.bucketName,
      resultsPrefix: this.resultsPrefix,
      lightQueueUrl: light.queue.queueUrl,
      heavyQueueUrl: heavy.queue.queueUrl,
      lightDeadLettersUrl: light.deadLetters.queueUrl,
      topicArn: this.eventTopic.topicArn,
      eventBusArn: props.eventBus?.eventBusArn ?? '',
      defaultSettings: settingsJson(props),
      service: stack.stackName + this.node.path.slice(stack.node.path.length),
    };
    const logs = { retention: props.logRetention ?? RetentionDays.THREE_MONTHS, encryptionKey, removalPolicy };
    this.functions = this.createFunctions(props, {
      environment: named(ENVIRONMENT, config),
      resources: this.resources(props),
      network: createNetwork(this, props),
      logs,
    });
    this.consume(light.queue, QUEUES.light, props.lightLane?.maxConcurrency);
    this.consume(heavy.queue, QUEUES.heavy, props.heavyLane?.maxConcurrency);
    for (const lane of [light, heavy]) this.consume(lane.deadLetters, DEAD_LETTER_QUEUE);

    const nightly = new Nightly(this, 'Nightly', this.functions, logs, props.nightly);
    this.stateMachine = nightly.stateMachine;
    ({ alarms: this.alarms, dashboard: this.dashboard } = new Monitoring(this, 'Monitoring', {
      service: config.service,
      lanes: { light, heavy },
      functions: this.functions,
      nightly,
      alarmTopic: this.alarmTopic,
    }));

    const outputs = named(OUTPUTS, { ...config, stateMachineArn: this.stateMachine.stateMachineArn });
    for (const [name, value] of Object.entries(outputs)) new CfnOutput(this, name, { value });
  }

  /** Lets the grantee upload job files and settings. */
  grantSubmit(grantee: IGrantable): Grant {
    return grantUpload(grantee, this.locations.jobs);
  }

  /** Lets the grantee read results and digests, and list the bucket, without which S3 answers 403 for "not yet". */
  grantReadResults(grantee: IGrantable): Grant {
    return grantRead(grantee, this.locations.results);
  }

  /** Lets the grantee use `moore submit`, `status`, `fetch`, `redrive` and `nightly`, and all of the client. */
  grantCommands(grantee: IGrantable): Grant {
    return [
      this.grantSubmit(grantee),
      this.grantReadResults(grantee),
      grantRead(grantee, this.locations.jobs),
      grantRedrive(grantee, this.queues.light, this.encryptionKey),
      grantNightly(grantee, this.stateMachine),
      grantReadOutputs(grantee, Stack.of(this)),
    ].reduce((all, grant) => all.combine(grant));
  }

  private resources({ encryptionKey: key, eventBus }: MooreSchedulerProps): Surroundings['resources'] {
    const { jobsBucket, resultsBucket } = this;
    return {
      jobs: { arn: jobsBucket.arnForObjects(`${this.jobsPrefix}*`), key: jobsBucket.encryptionKey },
      jobsBucket: { arn: jobsBucket.bucketArn },
      results: { arn: resultsBucket.arnForObjects(`${this.resultsPrefix}*`), key: resultsBucket.encryptionKey },
      resultsBucket: { arn: resultsBucket.bucketArn },
      work: {
        arn: resultsBucket.arnForObjects(`${this.resultsPrefix}${WORK_FOLDER}*`),
        key: resultsBucket.encryptionKey,
      },
      lightDeadLetters: { arn: this.queues.lightDeadLetters.queueArn, key },
      eventBus: { arn: eventBus?.eventBusArn },
      lightQueue: { arn: this.queues.light.queueArn, key },
      heavyQueue: { arn: this.queues.heavy.queueArn, key },
      topic: { arn: this.eventTopic.topicArn, key },
    };
  }

  private createFunctions(props: MooreSchedulerProps, shared: Surroundings): MooreScheduler['functions'] {
    const create = (id: string, name: keyof typeof FUNCTIONS, memoryMb = FUNCTIONS[name].memoryMb): LambdaFunction =>
      createFunction(this, id, { ...FUNCTIONS[name], memoryMb }, shared);
    return {
      light: create('SolveLight', 'light', props.lightLane?.memorySize),
      heavy: create('SolveHeavy', 'heavy', props.heavyLane?.memorySize),
      deadLetter: create('DeadLetter', 'deadLetter'),
      sweep: create('Sweep', 'sweep'),
      wait: create('Wait', 'wait'),
      digest: create('Digest', 'digest'),
    };
  }

  private consume(queue: IQueue, spec: QueueSpec, maxConcurrency = spec.maxConcurrency): void {
    const source = new SqsEventSource(queue, {
      batchSize: spec.batchSize,
      maxConcurrency,
      reportBatchItemFailures: true,
    });
    this.functions[spec.consumer].addEventSource(source);
  }
}

/** Pairs each name with its value, leaving out the empty ones. */
function named<Key extends string>(
  names: Record<Key, string>,
  values: Record<NoInfer<Key>, string>,
): Record<string, string> {
  const pairs = (Object.keys(names) as Key[]).map((key) => [names[key], values[key]]);
  return Object.fromEntries(pairs.filter(([, value]) => value !== ''));
}
