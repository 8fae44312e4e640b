import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import { mockClient } from 'aws-sdk-client-mock';
import { Command } from 'commander';
import { onTestFinished, vi } from 'vitest';
import { addStackCommands } from '../../../cli/stack/commands.ts';
import { OUTPUTS } from '../../../functions/deployment.ts';
import { startStack } from '../../functions/support.ts';

export const STATE_MACHINE = 'arn:aws:states:us-east-1:000000000000:stateMachine:nightly';

/** A stack's outputs, named as CDK names those of a construct at this path. */
export function outputsFor(values, path = 'Scheduler') {
  return Object.entries(OUTPUTS)
    .filter(([name]) => values[name])
    .map(([name, key]) => ({ OutputKey: `${path}${key}0A1B2C3D`, OutputValue: values[name] }));
}

/** The embedded stack, behind a mock of CloudFormation, which the emulator lacks. */
export async function deployed(options = {}) {
  const stack = await startStack({ jobsPrefix: 'in/', resultsPrefix: 'done/', ...options });
  const folder = mkdtempSync(join(tmpdir(), 'moore-stack-'));
  const cloudFormation = mockClient(CloudFormationClient);
  const Outputs = outputsFor({ ...stack.config, stateMachineArn: STATE_MACHINE });
  cloudFormation.on(DescribeStacksCommand).resolves({ Stacks: [{ Outputs }] });
  vi.stubEnv('AWS_ENDPOINT_URL', stack.endpoint);
  onTestFinished(async () => {
    cloudFormation.restore();
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
    await stack.close();
  });

  return {
    stack,
    folder,
    cloudFormation,
    /** Writes local files, and returns the folder that holds them. */
    local(files) {
      const root = mkdtempSync(join(folder, 'jobs-'));
      for (const [name, text] of Object.entries(files)) {
        mkdirSync(dirname(join(root, name)), { recursive: true });
        writeFileSync(join(root, name), text);
      }
      return root;
    },
    async keysIn(Bucket) {
      const { Contents = [] } = await stack.s3.send(new ListObjectsV2Command({ Bucket }));
      return Contents.map(({ Key }) => Key);
    },
    /** Runs the handlers for as long as a command waits for them. */
    async solvingDuring(command) {
      let isOver = false;
      const solving = (async () => {
        for (; !isOver; await sleep(20)) await stack.drain();
      })();
      return command.finally(() => {
        isOver = true;
        return solving;
      });
    },
  };
}

export async function capture(run) {
  const printed = { stdout: '', stderr: '' };
  const spies = ['stdout', 'stderr'].map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  try {
    const exit = await run();
    return { exit, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function moore(...args) {
  const program = new Command().exitOverride();
  addStackCommands(program);
  return capture(async () => {
    await program.parseAsync(args, { from: 'user' });
    const exit = process.exitCode;
    process.exitCode = undefined;
    return exit;
  });
}

export function jsonLines({ stdout }) {
  return stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
}
