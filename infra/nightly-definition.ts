import { Duration } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import {
  Choice,
  Condition,
  DistributedMap,
  Errors,
  type IChainable,
  JsonPath,
  Pass,
  Result,
  TaskInput,
  Wait,
  WaitTime,
} from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import type { Construct } from 'constructs';
import { NIGHTLY } from '../functions/deployment.ts';
import { STEP_FUNCTIONS, type StepName } from '../functions/nightly/steps.ts';

export type NightlyFunctions = Readonly<Record<(typeof STEP_FUNCTIONS)[StepName], IFunction>>;

/** What a part's steps need of the run's state. */
const RUN_FIELDS = ['executionName', 'startedAt', 'waitSeconds', 'request'];

/** The states for the steps that functions/nightly/steps.ts describes. */
export function nightlyDefinition(scope: Construct, functions: NightlyFunctions, waitFor: Duration): IChainable {
  /** Every step is safe to repeat, so any error is retried, for long enough to outlast throttling. */
  const task = (step: StepName): LambdaInvoke => {
    const invoke = new LambdaInvoke(scope, titleOf(step), {
      lambdaFunction: functions[STEP_FUNCTIONS[step]],
      payload: TaskInput.fromObject({ step, state: JsonPath.entirePayload }),
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
    });
    invoke.addRetry({ errors: [Errors.ALL], interval: Duration.seconds(10), backoffRate: 2, maxAttempts: 6 });
    return invoke;
  };

  const untilDone = (invoke: LambdaInvoke, next: IChainable, pause?: Wait): IChainable => {
    const choice = new Choice(scope, `${invoke.id} done?`).when(Condition.booleanEquals('$.done', true), next);
    return invoke.next(choice.otherwise(pause ? pause.next(invoke) : invoke));
  };

  /** Whatever fails here, the run goes on to `next`: the digest reports the files that were left. */
  const forEachPart = (name: string, step: StepName, next: IChainable, pause?: Wait): IChainable => {
    // The parts' outputs share one payload, although it is then discarded. So even a part that fails ends here.
    const end = new Pass(scope, `${name}: end`, { result: Result.fromObject({}) });
    const invoke = task(step);
    invoke.addCatch(end);
    const map = new DistributedMap(scope, name, {
      itemsPath: '$.partNumbers',
      itemSelector: {
        ...Object.fromEntries(RUN_FIELDS.map((field) => [`${field}.$`, `$.${field}`])),
        'part.$': '$$.Map.Item.Value',
      },
      maxConcurrency: NIGHTLY.concurrentParts,
      // Any number of parts may fail with an error that they cannot catch.
      toleratedFailureCountPath: '$.parts',
      resultPath: JsonPath.DISCARD,
    });
    return map
      .itemProcessor(pause ? untilDone(invoke, end, pause) : invoke.next(end))
      .addRetry({ errors: [Errors.ALL], interval: Duration.seconds(30), backoffRate: 2, maxAttempts: 2 })
      .addCatch(next, { resultPath: JsonPath.DISCARD })
      .next(next);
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
  const tidy = untilDone(task('tidy'), new Pass(scope, 'End'));
  const merge = untilDone(task('merge'), task('digest').next(tidy));
  const sweep = forEachPart('Sweep each part', 'sweep', forEachPart('Await each part', 'wait', merge, pause));
  return begin.next(untilDone(task('redrive'), untilDone(task('list'), sweep)));
}

function titleOf(step: StepName): string {
  return step[0].toUpperCase() + step.slice(1);
}
