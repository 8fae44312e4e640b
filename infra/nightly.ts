import { Duration, Fn, RemovalPolicy, Stack, TimeZone } from 'aws-cdk-lib';
import { LogGroup, type LogGroupProps } from 'aws-cdk-lib/aws-logs';
import { Schedule, ScheduleExpression } from 'aws-cdk-lib/aws-scheduler';
import { StepFunctionsStartExecution } from 'aws-cdk-lib/aws-scheduler-targets';
import { DefinitionBody, LogLevel, StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import { Construct } from 'constructs';
import { NIGHTLY } from '../functions/deployment.ts';
import { acknowledge } from './acknowledge.ts';
import { grantLogKey } from './encryption.ts';
import { type NightlyFunctions, nightlyDefinition } from './nightly-definition.ts';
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
    functions: NightlyFunctions,
    logs: LogGroupProps,
    props: NightlyProps | false = {},
  ) {
    super(scope, id);
    const wait = (props ? props.wait : undefined) ?? Duration.seconds(NIGHTLY.defaultWaitSeconds);
    const destination = this.createLogGroup(logs);
    this.stateMachine = new StateMachine(this, 'StateMachine', {
      definitionBody: DefinitionBody.fromChainable(nightlyDefinition(this, functions, wait)),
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
   * A group with a fixed name must only ever be created, and never replace another: a rollback leaves a replacement
   * behind, whose name then blocks the next try. So it has an id that no release used, and goes if its creation is
   * rolled back.
   */
  private createLogGroup(logs: LogGroupProps): LogGroup {
    // This id has held the runs' log with a name and without one. Unnamed, it is safe to reach from both.
    new LogGroup(this, 'Logs', logs);

    // The stack's unique id keeps the name apart from a group that an earlier stack of the same name left behind.
    const { stackId, stackName } = Stack.of(this);
    const uniqueId = Fn.select(2, Fn.split('/', stackId));
    const isRetained = logs.removalPolicy === RemovalPolicy.RETAIN;
    return new LogGroup(this, 'RunLogs', {
      ...logs,
      // A name outside /aws/vendedlogs/ takes room in the account's Logs resource policy, which may be full.
      logGroupName: `/aws/vendedlogs/states/${stackName}-${this.node.addr.slice(-8)}-runs-${uniqueId}`,
      removalPolicy: isRetained ? RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE : logs.removalPolicy,
    });
  }
}
