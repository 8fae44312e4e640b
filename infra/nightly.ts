import { Duration, TimeZone } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { LogGroup, type LogGroupProps } from 'aws-cdk-lib/aws-logs';
import { Schedule, ScheduleExpression } from 'aws-cdk-lib/aws-scheduler';
import { StepFunctionsStartExecution } from 'aws-cdk-lib/aws-scheduler-targets';
import {
  Choice,
  Condition,
  DefinitionBody,
  Errors,
  type IChainable,
  JsonPath,
  LogLevel,
  Pass,
  StateMachine,
  Wait,
  WaitTime,
} from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import { Construct } from 'constructs';
import { NIGHTLY } from '../functions/deployment.ts';
import { acknowledge } from './acknowledge.ts';
import { type Cron, DEFAULT_SCHEDULE, parseCron } from './cron.ts';
import type { NightlyProps } from './props.ts';

type Steps = Readonly<Record<'sweep' | 'wait' | 'digest', IFunction>>;

/** Beyond the wait: enough for the last poll and for every retry of the digest. */
const SPARE_TIME = Duration.hours(3);

/** The state machine that sweeps, waits and writes the digest, and the schedule that starts it. */
export class Nightly extends Construct {
  readonly stateMachine: StateMachine;
  readonly cron?: Cron;

  constructor(scope: Construct, id: string, steps: Steps, logs: LogGroupProps, props: NightlyProps | false = {}) {
    super(scope, id);
    const wait = (props ? props.wait : undefined) ?? Duration.seconds(NIGHTLY.defaultWaitSeconds);
    this.stateMachine = new StateMachine(this, 'StateMachine', {
      definitionBody: DefinitionBody.fromChainable(this.definition(steps, wait)),
      timeout: wait.plus(SPARE_TIME),
      logs: { destination: new LogGroup(this, 'Logs', logs), level: LogLevel.ALL },
      tracingEnabled: true,
    });
    acknowledge(
      this.stateMachine.role,
      'IAM5',
      "Log delivery and X-Ray take no resource ARN, and CDK grants each step's versions along with the function.",
    );

    this.cron = props ? parseCron(props.schedule ?? DEFAULT_SCHEDULE) : undefined;
    if (!props || !this.cron) return;
    new Schedule(this, 'Schedule', {
      description: 'Starts the moore-scheduler nightly run',
      schedule: ScheduleExpression.expression(this.cron.expression, TimeZone.of(props.timeZone ?? 'UTC')),
      target: new StepFunctionsStartExecution(this.stateMachine, { maxEventAge: Duration.hours(1) }),
    });
  }

  private definition(steps: Steps, waitFor: Duration): IChainable {
    const begin = new Pass(this, 'Begin', {
      parameters: {
        executionName: JsonPath.executionName,
        startedAt: JsonPath.executionStartTime,
        waitSeconds: waitFor.toSeconds(),
      },
    });
    const sweep = this.step('Sweep', steps.sweep);
    const wait = this.step('Wait', steps.wait);
    const digest = this.step('Digest', steps.digest);
    const pause = new Wait(this, 'Pause', { time: WaitTime.duration(Duration.seconds(NIGHTLY.pollSeconds)) });
    const done = Condition.booleanEquals('$.done', true);

    wait.next(new Choice(this, 'Answered?').when(done, digest).otherwise(pause.next(wait)));
    return begin.next(sweep).next(new Choice(this, 'Swept?').when(done, wait).otherwise(sweep));
  }

  /** Every step is safe to repeat, so any error is retried, for long enough to outlast throttling. */
  private step(name: string, lambdaFunction: IFunction): LambdaInvoke {
    const task = new LambdaInvoke(this, name, {
      lambdaFunction,
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
    });
    task.addRetry({ errors: [Errors.ALL], interval: Duration.seconds(10), backoffRate: 2, maxAttempts: 6 });
    return task;
  }
}
