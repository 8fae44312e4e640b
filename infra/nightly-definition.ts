import { Duration } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import {
  Chain,
  Choice,
  Condition,
  DistributedMap,
  Errors,
  type IChainable,
  JsonPath,
  Pass,
  Result,
  S3ObjectsItemReader,
  TaskInput,
  Wait,
  WaitTime,
} from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import type { Construct } from 'constructs';
import { NIGHTLY } from '../functions/deployment.ts';
import { STEP_FUNCTIONS, type StepName } from '../functions/nightly/steps.ts';

export interface NightlyResources {
  readonly functions: Readonly<Record<(typeof STEP_FUNCTIONS)[StepName], IFunction>>;
  readonly resultsBucket: IBucket;
}

/** What a part's steps need of the run's state. */
const RUN_FIELDS = ['executionName', 'startedAt', 'waitSeconds', 'request', 'parts'];

/** The states for the steps that functions/nightly/steps.ts describes. */
export function nightlyDefinition(scope: Construct, resources: NightlyResources, waitFor: Duration): IChainable {
  /** Every step is safe to repeat, so any error is retried, for long enough to outlast throttling. */
  const task = (step: StepName): LambdaInvoke => {
    const invoke = new LambdaInvoke(scope, titleOf(step), {
      lambdaFunction: resources.functions[STEP_FUNCTIONS[step]],
      payload: TaskInput.fromObject({ step, state: JsonPath.entirePayload }),
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
    });
    invoke.addRetry({ errors: [Errors.ALL], interval: Duration.seconds(10), backoffRate: 2, maxAttempts: 6 });
    return invoke;
  };

  const untilDone = (step: StepName, next: IChainable, pause?: Wait): IChainable => {
    const invoke = task(step);
    const choice = new Choice(scope, `${titleOf(step)} done?`).when(Condition.booleanEquals('$.done', true), next);
    return invoke.next(choice.otherwise(pause ? pause.next(invoke) : invoke));
  };

  const forEachPart = (name: string, stepsUntil: (end: Pass) => IChainable): Chain => {
    const map = new DistributedMap(scope, name, {
      itemReader: new S3ObjectsItemReader({
        bucket: resources.resultsBucket,
        prefix: JsonPath.stringAt('$.partsPrefix'),
      }),
      itemSelector: {
        ...Object.fromEntries(RUN_FIELDS.map((field) => [`${field}.$`, `$.${field}`])),
        'partKey.$': '$$.Map.Item.Value.Key',
      },
      maxConcurrency: NIGHTLY.concurrentParts,
      resultPath: JsonPath.DISCARD,
    });
    // The parts' outputs share one payload, although it is then discarded.
    const end = new Pass(scope, `${name}: end`, { result: Result.fromObject({}) });
    return Chain.start(map.itemProcessor(stepsUntil(end)));
  };

  const begin = new Pass(scope, 'Begin', {
    parameters: {
      executionName: JsonPath.executionName,
      startedAt: JsonPath.executionStartTime,
      waitSeconds: waitFor.toSeconds(),
      request: JsonPath.entirePayload,
    },
  });
  const pause = new Wait(scope, 'Pause', { time: WaitTime.duration(Duration.seconds(NIGHTLY.pollSeconds)) });
  const digest = task('digest').next(untilDone('tidy', new Pass(scope, 'End')));
  const parts = forEachPart('Sweep each part', (end) => task('sweep').next(end))
    .next(forEachPart('Await each part', (end) => untilDone('wait', end, pause)))
    .next(untilDone('merge', digest));
  return begin.next(untilDone('redrive', untilDone('list', parts)));
}

function titleOf(step: StepName): string {
  return step[0].toUpperCase() + step.slice(1);
}
