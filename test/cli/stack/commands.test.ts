import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { DeleteObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, SFNClient, StartExecutionCommand } from '@aws-sdk/client-sfn';
import { mockClient } from 'aws-sdk-client-mock';
import { describe, expect, onTestFinished, test } from 'vitest';
import { UsageError } from '../../../cli/exit.ts';
import { fetchCurrent } from '../../../cli/stack/fetch.ts';
import { verifyCommand } from '../../../cli/verify.ts';
import { deadLetterKey } from '../../../functions/store/layout.ts';
import { fileStatus } from '../../../functions/store/status.ts';
import { capture, deployed, jsonLines, moore, outputsFor, STATE_MACHINE } from './deployed.ts';

const GOOD = 'id,p,d\n1,5,6\n2,4,10\n3,3,13\n4,2,13\n';
const BAD = 'id,p,d\n1,soon,6\n';

function upload({ s3, config }, key, Body = GOOD) {
  return s3.send(new PutObjectCommand({ Bucket: config.jobsBucket, Key: config.jobsPrefix + key, Body }));
}

const statesOf = (run) => jsonLines(run).map(({ key, state }) => `${key} ${state}`);

describe('finding the stack', () => {
  test('a wrong name, or a stack with no scheduler, is bad usage', async () => {
    const { cloudFormation } = await deployed();
    const missing = Object.assign(new Error('Stack with id Typo does not exist'), { name: 'ValidationError' });
    cloudFormation.on(DescribeStacksCommand, { StackName: 'Typo' }).rejects(missing);
    cloudFormation.on(DescribeStacksCommand, { StackName: 'Other' }).resolves({ Stacks: [{}] });
    await expect(moore('status', '--stack', 'Typo')).rejects.toThrow('no stack named Typo in us-east-1');
    await expect(moore('status', '--stack', 'Other')).rejects.toThrow(UsageError);
  });

  test('one of two schedulers must be named', async () => {
    const { stack, cloudFormation } = await deployed();
    const Outputs = [
      ...outputsFor({ ...stack.config, jobsPrefix: 'other/' }, 'A'),
      ...outputsFor(stack.config, 'PlantB'),
    ];
    cloudFormation.on(DescribeStacksCommand).resolves({ Stacks: [{ Outputs }] });
    await upload(stack, 'a.csv');
    await expect(moore('status')).rejects.toThrow('"A", "PlantB"');
    expect(statesOf(await moore('status', '--json', '--instance', 'Plant-B'))).toEqual(['a.csv pending']);
    expect(statesOf(await moore('status', '--json', '--instance', 'A'))).toEqual([]);
  });
});

describe('submit', () => {
  test('--wait prints each result, solved with its settings', async () => {
    const { local, solvingDuring } = await deployed({ defaultSettings: '{"timeLimit":5}' });
    const files = local({ 'a.csv': GOOD, 'b.csv': BAD, '_settings.json': '{"lateJobs":"reject"}' });
    const run = await solvingDuring(moore('submit', files, '--to', '/plant/', '--wait', '--json'));
    expect(run.exit).toBe(1);
    expect(jsonLines(run)).toMatchObject([
      { key: 'plant/a.csv', state: 'current', summary: { lateJobs: 1, settings: { lateJobs: 'reject' } } },
      { key: 'plant/b.csv', state: 'current', summary: { status: 'invalid' } },
    ]);
  });

  test('--wait does not take the previous result for the new one', async () => {
    const { stack, local } = await deployed();
    await upload(stack, 'a.csv');
    await stack.drain();
    const run = await moore('submit', local({ 'a.csv': BAD }), '--wait', '--timeout', '0', '--json');
    expect([run.exit, statesOf(run)]).toEqual([1, ['a.csv stale']]);
    expect(run.stderr).toContain('Stopped waiting');
  });

  test('--wait does not wait for the nightly run', async () => {
    const { local } = await deployed();
    expect((await moore('submit', local({ 'a.csv': GOOD }), '--to', 'nightly', '--wait')).stdout).toContain(
      'moore nightly',
    );
  });

  test("a folder's settings are replaced only when asked", async () => {
    const { stack, local, keysIn } = await deployed();
    await upload(stack, '_settings.json', '{}');
    const files = local({ 'a.csv': GOOD, '_settings.json': '{"start":1}' });
    await expect(moore('submit', files)).rejects.toThrow('--replace-settings');
    expect(await keysIn(stack.config.jobsBucket)).toEqual(['in/_settings.json']);
    expect((await moore('submit', files, '--replace-settings')).exit).toBe(0);
    expect((await moore('submit', files)).stdout).toBe('Submitted a.csv\n');
  });

  test.each([
    ['--to', '../up'],
    ['--to', '.hidden'],
    ['--to', 's3://bucket'],
    ['--to', 'x'.repeat(1024)],
    ['--timeout', 'soon'],
  ])('a bad %s uploads nothing', async (...flag) => {
    const { stack, local, keysIn } = await deployed();
    await expect(moore('submit', local({ 'a.csv': GOOD }), ...flag)).rejects.toThrow(UsageError);
    expect(await keysIn(stack.config.jobsBucket)).toEqual([]);
  });

  test('an empty file and one of several parts both arrive', async () => {
    const { local, solvingDuring } = await deployed();
    const big = `p,d,note\n${`1,9999,${'n'.repeat(4000)}\n`.repeat(3000)}`;
    const run = await solvingDuring(moore('submit', local({ 'big.csv': big, 'empty.csv': '' }), '--wait', '--json'));
    expect(jsonLines(run).map(({ summary }) => summary.source.size)).toEqual([big.length, 0]);
  });
});

describe('status and redrive', () => {
  test('keys name files or folders', async () => {
    const { stack } = await deployed();
    for (const key of ['a/1.csv', 'ab/2.csv', 'c.csv']) await upload(stack, key);
    await stack.drain();
    expect((await moore('status')).exit).toBe(0);
    const run = await moore('status', 'a', 'c.csv', 'a/1.csv', 'typo', '--json');
    expect([run.exit, statesOf(run)]).toEqual([1, ['a/1.csv current', 'c.csv current', 'typo deleted']]);
  });

  test('a key cannot steer the terminal', async () => {
    const { stack } = await deployed();
    const key = 'a\u009b2J\u202e.csv';
    await upload(stack, key);
    await stack.drain();
    const [table, json] = [await moore('status'), await moore('status', '--json')];
    expect(table.stdout + json.stdout).not.toMatch(/[\u009b\u202e]/);
    expect(jsonLines(json)).toMatchObject([{ key, summary: { source: { key } } }]);
  });

  test('a dead-lettered file shows as such until it is redriven and answered', async () => {
    const { stack } = await deployed();
    const key = 'nightly/a.csv';
    await upload(stack, key);
    await stack.drain();
    const Body = JSON.stringify({ key, lane: 'heavy', at: new Date(Date.now() + 1000) });
    await stack.s3.send(
      new PutObjectCommand({ Bucket: stack.config.resultsBucket, Key: deadLetterKey('done/', key), Body }),
    );
    expect(await moore('status')).toMatchObject({
      exit: 3,
      stdout: expect.stringMatching(/dead-lettered.*moore redrive/),
    });
    expect(statesOf(await moore('redrive', '--json'))).toEqual([`${key} redriven`]);
    await stack.drain();
    expect((await moore('status')).exit).toBe(0);
    expect((await moore('redrive')).stdout).toBe('No dead letters.\n');
  });
});

describe('fetch', () => {
  async function withResult() {
    const context = await deployed();
    await upload(context.stack, 'a.csv');
    await context.stack.drain();
    return { ...context, out: join(context.folder, 'out') };
  }

  test('downloads a result that verifies, also over an earlier one', async () => {
    const { local, out } = await withResult();
    expect([(await moore('fetch', '--out', out)).exit, (await moore('fetch', '--out', out)).exit]).toEqual([0, 0]);
    expect(readdirSync(join(out, 'a.csv'))).toEqual(['report.html', 'runs', 'summary.json']);
    expect((await capture(() => verifyCommand(join(local({ 'a.csv': GOOD }), 'a.csv'), out))).exit).toBe(0);
  });

  test('follows a result that is replaced while it is read', async () => {
    const { stack, out } = await withResult();
    const before = await fileStatus(stack, 'a.csv');
    await upload(stack, 'a.csv', 'p,d\n1,1\n');
    await stack.drain();
    await fetchCurrent(stack, before, out);
    expect(JSON.parse(readFileSync(join(out, 'a.csv/summary.json'), 'utf8')).jobs).toBe(1);
  });

  test('writes no summary when a file is lost', async () => {
    const { stack, out } = await withResult();
    const Key = `done/a.csv/${(await fileStatus(stack, 'a.csv')).summary.files.report}`;
    await stack.s3.send(new DeleteObjectCommand({ Bucket: stack.config.resultsBucket, Key }));
    expect((await moore('fetch', '--out', out)).exit).toBe(3);
    expect(readdirSync(out)).toEqual([]);
  });

  test('does not follow a link out of --out, and still fetches the rest', async () => {
    const { stack, folder, out } = await withResult();
    await upload(stack, 'b.csv');
    await stack.drain();
    for (const path of [out, join(folder, 'elsewhere')]) mkdirSync(path);
    symlinkSync(join(folder, 'elsewhere'), join(out, 'a.csv'));
    expect(await moore('fetch', '--out', out)).toMatchObject({ exit: 3, stderr: expect.stringContaining('is a link') });
    expect(readdirSync(join(folder, 'elsewhere'))).toEqual([]);
    expect(readdirSync(join(out, 'b.csv'))).toContain('summary.json');
  });

  test('keeps a key with .. inside --out, and refuses a summary that points outside its run', async () => {
    const { stack, folder, out } = await withResult();
    const status = await fileStatus(stack, 'a.csv');
    const withFiles = (files) => ({ ...status, key: '../a.csv', summary: { ...status.summary, files } });
    await expect(fetchCurrent(stack, withFiles({ report: '../x' }), out)).rejects.toThrow('not a file of a run');
    await fetchCurrent(stack, withFiles({}), out);
    expect([readdirSync(folder), readdirSync(out)]).toEqual([['out'], ['%2F%2E%2E']]);
  });
});

describe('nightly', () => {
  async function executing(...states) {
    const { stack } = await deployed();
    const sfn = mockClient(SFNClient);
    onTestFinished(() => sfn.restore());
    sfn.on(StartExecutionCommand, { stateMachineArn: STATE_MACHINE }).resolves({ executionArn: 'arn:run' });
    sfn.on(DescribeExecutionCommand, { executionArn: 'arn:run' }).callsFake(() => states.shift());
    return stack;
  }

  test('starts the run', async () => {
    await executing();
    expect(await moore('nightly')).toMatchObject({ exit: 0, stdout: 'Started arn:run\n' });
  });

  test('--wait names the digest', async () => {
    const { config } = await executing(
      { status: 'RUNNING' },
      { status: 'SUCCEEDED', output: '{"digestKey":"d.json"}' },
    );
    const run = await moore('nightly', '--wait', '--json');
    expect([run.exit, jsonLines(run)[0].digest]).toEqual([0, `s3://${config.resultsBucket}/d.json`]);
  });

  test.each([
    [{ status: 'SUCCEEDED', output: '{"timedOut":true,"digestKey":"d.json"}' }, 1, 'unanswered'],
    [{ status: 'RUNNING' }, 1, 'goes on'],
    [{ status: 'FAILED', error: 'States.Timeout' }, 3, 'FAILED States.Timeout'],
  ])('--wait reports %j', async (state, exit, text) => {
    await executing(state);
    expect(await moore('nightly', '--wait', '--timeout', '0')).toMatchObject({
      exit,
      stdout: expect.stringContaining(text),
    });
  });
});
