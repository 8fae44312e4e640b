import { Duration } from 'aws-cdk-lib';
import {
  Alarm,
  type AlarmProps,
  AlarmStatusWidget,
  ComparisonOperator,
  Dashboard,
  GraphWidget,
  type IMetric,
  MathExpression,
  Metric,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { type FunctionName, type Lane, METRIC_DIMENSION, METRIC_NAMESPACE, METRICS } from '../functions/deployment.ts';
import type { LaneQueues } from './messaging.ts';
import type { Nightly } from './nightly.ts';

interface Watched {
  readonly service: string;
  readonly lanes: Readonly<Record<Lane, LaneQueues>>;
  readonly functions: Readonly<Record<FunctionName, IFunction>>;
  readonly nightly: Nightly;
  readonly alarmTopic: ITopic;
}

/** CloudWatch looks back a week at most. */
const MAX_ALARM_HOURS = 7 * 24;

/** The alarms, each named as in the runbook, and the dashboard. */
export class Monitoring extends Construct {
  readonly alarms: Alarm[] = [];
  readonly dashboard: Dashboard;
  private readonly watched: Watched;

  constructor(scope: Construct, id: string, watched: Watched) {
    super(scope, id);
    this.watched = watched;
    this.watchQueues();
    this.watchFaults();
    this.watchNightly();
    this.dashboard = this.createDashboard();
  }

  private watchQueues(): void {
    const { light, heavy } = this.watched.lanes;
    this.alarm(
      'DeadLetters',
      'A file failed every attempt. See `moore status`, mend the cause, then `moore redrive`.',
      {
        metric: this.metric('deadLetters'),
      },
    );
    // The age of the oldest message would not do: it leaves out those that have been received three times.
    const held = [light, heavy].flatMap(({ deadLetters }) => [
      deadLetters.metricApproximateNumberOfMessagesVisible(),
      deadLetters.metricApproximateNumberOfMessagesNotVisible(),
    ]);
    this.alarm('DeadLettersStuck', 'Dead letters are not being recorded. Read the log of the dead-letter function.', {
      metric: sum(held),
      evaluationPeriods: 4,
    });
    this.alarm('LightQueueAge', 'An upload has waited for an hour. Look for throttling, or raise the concurrency.', {
      metric: uploadAge(light),
      threshold: Duration.hours(1).toSeconds(),
    });
    this.alarm(
      'HeavyQueueAge',
      'A heavy file has waited for four hours. Look for timeouts, or raise the concurrency.',
      {
        metric: heavy.queue.metricApproximateAgeOfOldestMessage(),
        threshold: Duration.hours(4).toSeconds(),
      },
    );
  }

  private watchFaults(): void {
    const { light, heavy } = this.watched.functions;
    // A handler reports the messages that it fails; only Lambda sees it time out or run out of memory.
    this.alarm('SystemFaults', 'Solving has failed in two of the last three periods. Read the logs of the two lanes.', {
      metric: sum([this.metric('systemFaults'), light.metricErrors(), heavy.metricErrors()]),
      evaluationPeriods: 3,
      datapointsToAlarm: 2,
    });
  }

  private watchNightly(): void {
    const { stateMachine, recurrence } = this.watched.nightly;
    this.alarm('NightlyFailed', 'The nightly run failed or timed out. Read its history, then start it again.', {
      metric: sum([stateMachine.metricFailed(), stateMachine.metricTimedOut()]),
    });
    this.alarm('NightlyUnanswered', 'The digest lists files that have no current result.', {
      metric: this.metric('nightlyUnanswered'),
    });
    // Two hours over, for a clock change and a late start.
    const hours = (recurrence?.longestGapHours ?? Number.POSITIVE_INFINITY) + 2;
    if (hours > MAX_ALARM_HOURS) return;
    // Lambda polls the queue from the day that it is made. So hours before then have no data, and later ones a count.
    const period = Duration.hours(1);
    const polls = this.watched.lanes.heavy.deadLetters.metricNumberOfEmptyReceives({ period });
    const usingMetrics = { started: stateMachine.metricStarted({ period }), polls };
    this.alarm('NightlyMissed', `No nightly run has started for ${hours} hours. Check the schedule, and start one.`, {
      metric: new MathExpression({ expression: 'started + 0 * polls', usingMetrics, period }),
      comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD,
      evaluationPeriods: hours,
    });
  }

  private alarm(name: string, advice: string, props: Pick<AlarmProps, 'metric'> & Partial<AlarmProps>): void {
    const alarm = new Alarm(this, name, {
      alarmDescription: `${name}: ${advice}`,
      threshold: 1,
      evaluationPeriods: 1,
      comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      ...props,
    });
    alarm.addAlarmAction(new SnsAction(this.watched.alarmTopic));
    this.alarms.push(alarm);
  }

  private metric(name: keyof typeof METRICS, statistic = 'Sum'): Metric {
    const dimensionsMap = { [METRIC_DIMENSION]: this.watched.service };
    return new Metric({ namespace: METRIC_NAMESPACE, metricName: METRICS[name], dimensionsMap, statistic });
  }

  private createDashboard(): Dashboard {
    const lanes = Object.entries(this.watched.lanes);
    const functions = Object.entries(this.watched.functions);
    const counts = (...names: (keyof typeof METRICS)[]): Metric[] => names.map((name) => this.metric(name));
    const graphs: Record<string, IMetric[]> = {
      Files: counts('filesSolved', 'filesRefused', 'sentToHeavyLane'),
      Jobs: counts('jobs', 'lateJobs'),
      'Solve time (ms)': ['p50', 'p99'].map((label) => this.metric('solveMilliseconds', label).with({ label })),
      'Files waiting': lanes.map(([label, { queue }]) => queue.metricApproximateNumberOfMessagesVisible({ label })),
      'Longest wait (s)': [
        ...lanes.map(([label, { queue }]) => queue.metricApproximateAgeOfOldestMessage({ label })),
        uploadAge(this.watched.lanes.light).with({ label: 'light, uploads alone' }),
      ],
      'Nightly run': counts('nightlyEnqueued', 'nightlyUnanswered', 'nightlyDigests'),
      Faults: counts('systemFaults', 'handedBack', 'deadLetters'),
      'Failed invocations': functions.map(([label, lambda]) => lambda.metricErrors({ label })),
      'Throttled invocations': functions.map(([label, lambda]) => lambda.metricThrottles({ label })),
    };
    return new Dashboard(this, 'Dashboard', {
      defaultInterval: Duration.days(1),
      widgets: [
        [new AlarmStatusWidget({ alarms: this.alarms, width: 24 })],
        Object.entries(graphs).map(([title, left]) => new GraphWidget({ title, left, width: 8 })),
      ],
    });
  }
}

/** The fair queue holds back the nightly run's and a redrive's messages on purpose, so their age is left out. */
function uploadAge({ queue }: LaneQueues): Metric {
  return queue.metric('ApproximateAgeOfOldestMessageInQuietGroups', { statistic: 'Maximum' });
}

/** `+` counts a missing value as 0. FILL would also make up the latest period, and so could keep an alarm from firing. */
function sum(metrics: readonly IMetric[]): MathExpression {
  const usingMetrics = Object.fromEntries(metrics.map((metric, index) => [`m${index}`, metric]));
  return new MathExpression({ expression: Object.keys(usingMetrics).join(' + '), usingMetrics });
}
