import { Duration, Fn, Stack, TimeZone } from 'aws-cdk-lib';
import { LogGroup, type LogGroupProps } from 'aws-cdk-lib/aws-logs';
import { Schedule, ScheduleExpression } from 'aws-cdk-lib/aws-scheduler';
import { StepFunctionsStartExecution } from 'aws-cdk-lib/aws-scheduler-targets';
import { DefinitionBody, LogLevel, StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { NIGHTLY } from '../functions/deployment.ts';
import { acknowledge } from './acknowledge.ts';
import { grantLogKey } from './encryption.ts';
import { type NightlyResources, nightlyDefinition } from './nightly-definition.ts';
import type { NightlyProps } from './props.ts';
import { DEFAULT_SCHEDULE, parseSchedule, type Recurrence } from './schedule.ts';

/** Beyond the wait: enough for a last look at every part, and for every retry of the digest. */
const SPARE_TIME = Duration.hours(3);

/** The state machine that sweeps, waits and writes the digest, and the schedule that starts it. */
export class Nightly extends Construct {
  readonly stateMachine: StateMachine;
  readonly recurrence?: Recurrence;

  constructor(
    scope: Construct,
    id: string,
    resources: NightlyResources,
    logs: LogGroupProps,
    props: NightlyProps | false = {},
  ) {
    super(scope, id);
    const wait = (props ? props.wait : undefined) ?? Duration.seconds(NIGHTLY.defaultWaitSeconds);
    const destination = new LogGroup(this, 'Logs', { ...logs, logGroupName: this.logGroupName() });
    this.stateMachine = new StateMachine(this, 'StateMachine', {
      definitionBody: DefinitionBody.fromChainable(nightlyDefinition(this, resources, wait)),
      timeout: wait.plus(SPARE_TIME),
      logs: { destination, level: LogLevel.ALL },
      tracingEnabled: true,
    });
    grantLogKey(this.stateMachine.role, logs);
    acknowledge(
      this.stateMachine,
      'IAM5',
      "Log delivery and X-Ray take no resource ARN, CDK grants each step's versions along with the function, and a map's executions have no names in advance.",
    );

    this.recurrence = props ? parseSchedule(props.schedule ?? DEFAULT_SCHEDULE) : undefined;
    if (!props || !this.recurrence) return;
    new Schedule(this, 'Schedule', {
      description: 'Starts the moore-scheduler nightly run',
      schedule: ScheduleExpression.expression(this.recurrence.expression, TimeZone.of(props.timeZone ?? 'UTC')),
      target: new StepFunctionsStartExecution(this.stateMachine, { maxEventAge: Duration.hours(1) }),
    });
  }

  /**
   * A name outside /aws/vendedlogs/ takes room in the account's Logs resource policy, which may be full. The stack's
   * unique id keeps it apart from a group that an earlier stack of the same name left behind.
   */
  private logGroupName(): string {
    const { stackId, stackName } = Stack.of(this);
    const uniqueId = Fn.select(2, Fn.split('/', stackId));
    return `/aws/vendedlogs/states/${stackName}-${this.node.addr.slice(-8)}-${uniqueId}`;
  }
}
