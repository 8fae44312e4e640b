import { randomUUID } from 'node:crypto';
import { DescribeExecutionCommand, StartExecutionCommand } from '@aws-sdk/client-sfn';
import type { NightlyState } from '../functions/nightly/steps.ts';
import type { Deployment } from './deployment.ts';
import { ClientError } from './errors.ts';
import { pollUntil } from './poll.ts';
import type { NightlyRun, WaitOptions } from './types.ts';

export async function startNightly(
  { sfn, stateMachineArn }: Deployment,
  { force }: { force?: boolean } = {},
): Promise<NightlyRun> {
  if (stateMachineArn === undefined) throw new ClientError('no_stack', 'The stack has no nightly workflow.');
  // With a name, a request that the SDK retries starts no second run.
  const name = `manual-${randomUUID()}`;
  const input = JSON.stringify({ force });
  const { executionArn = '' } = await sfn.send(new StartExecutionCommand({ stateMachineArn, name, input }));
  return { executionArn, status: 'RUNNING' };
}

export async function waitForNightly(
  { sfn, config }: Deployment,
  { executionArn }: Pick<NightlyRun, 'executionArn'>,
  { timeoutSeconds = 6 * 3600, signal }: WaitOptions = {},
): Promise<NightlyRun> {
  const {
    status = '',
    error,
    cause,
    output,
  } = await pollUntil(
    () => sfn.send(new DescribeExecutionCommand({ executionArn })),
    (execution) => execution.status !== 'RUNNING',
    timeoutSeconds,
    signal,
  );
  const { digestKey, enqueued, timedOut }: Partial<NightlyState> = JSON.parse(output ?? '{}');
  const digest = digestKey && `s3://${config.resultsBucket}/${digestKey}`;
  return { executionArn, status, enqueued, timedOut, digest, error, cause };
}
