import { DescribeExecutionCommand, type DescribeExecutionOutput, StartExecutionCommand } from '@aws-sdk/client-sfn';
import type { NightlyState } from '../../functions/deployment.ts';
import { EXIT, UsageError } from '../exit.ts';
import type { Deployment, StackOptions } from './connect.ts';
import { pollUntil } from './poll.ts';
import { printJson, printLine } from './print.ts';

export interface NightlyOptions extends StackOptions {
  readonly wait?: boolean;
  readonly timeout: number;
}

export async function nightly({ sfn, stateMachineArn, config }: Deployment, options: NightlyOptions): Promise<number> {
  if (stateMachineArn === undefined) throw new UsageError(`The stack ${options.stack} has no nightly workflow.`);
  // With a name, a request that the SDK retries starts no second run.
  const name = `manual-${crypto.randomUUID()}`;
  const { executionArn } = await sfn.send(new StartExecutionCommand({ stateMachineArn, name, input: '{}' }));
  if (!options.json) printLine(`Started ${executionArn}`);

  let execution: Partial<DescribeExecutionOutput> = { status: 'RUNNING' };
  if (options.wait) {
    await pollUntil(async () => {
      execution = await sfn.send(new DescribeExecutionCommand({ executionArn }));
      return execution.status !== 'RUNNING';
    }, options.timeout);
  }
  const { status, error, cause, output } = execution;
  const { digestKey, enqueued, timedOut }: Partial<NightlyState> = JSON.parse(output ?? '{}');
  const digest = digestKey && `s3://${config.resultsBucket}/${digestKey}`;

  if (options.json) printJson({ executionArn, status, enqueued, timedOut, digest, error, cause });
  else if (status === 'SUCCEEDED') printLine(`${timedOut ? 'Some files are unanswered' : 'Done'}. Digest: ${digest}`);
  else if (status !== 'RUNNING') printLine(['The run ended as', status, error, cause].filter(Boolean).join(' '));
  else if (options.wait) printLine(`Stopped waiting after ${options.timeout} s. The run goes on.`);

  if (status === 'RUNNING') return options.wait ? EXIT.noSchedule : EXIT.ok;
  if (status !== 'SUCCEEDED') return EXIT.fault;
  return timedOut ? EXIT.noSchedule : EXIT.ok;
}
