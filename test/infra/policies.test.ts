/** The template's policies and state machine, judged by tools that know AWS's rules. One key encrypts everything. */
import validateDefinition from 'asl-validator';
import { Template } from 'aws-cdk-lib/assertions';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { Key } from 'aws-cdk-lib/aws-kms';
import { beforeEach, describe, expect, test } from 'vitest';
import { MooreScheduler } from '../../infra/index.ts';
import { policyChecker } from '../e2e/template/policies.ts';
import { ACCOUNT, REGION, resolveResources } from '../e2e/template/resolve.ts';
import { newStack } from './apps.ts';

const OTHER_ACCOUNT = '999999999999';
const STRANGER = `arn:aws:iam::${OTHER_ACCOUNT}:role/Stranger`;
const USE_KEY = ['kms:GenerateDataKey', 'kms:Decrypt'];
const LOGS = `logs.${REGION}.amazonaws.com`;
let resources: ReturnType<typeof resolveResources>;

beforeEach(() => {
  if (resources) return;
  const stack = newStack();
  const props = { encryptionKey: new Key(stack, 'Key'), jobsPrefix: 'in/', resultsPrefix: 'out/' };
  const scheduler = new MooreScheduler(stack, 'S', props);
  const role = (id) => new Role(stack, id, { assumedBy: new AccountRootPrincipal() });
  scheduler.grantSubmit(role('Writer'));
  scheduler.grantReadResults(role('Reader'));
  scheduler.grantCommands(role('Operator'));
  role('Bystander');
  resources = resolveResources(Template.fromStack(stack).toJSON(), 'http://127.0.0.1');
});

/** A logical id without its hash, perhaps with an object's key after it. Anything else stands for itself. */
function arnOf(name) {
  const [id, ...key] = name.split('/');
  const found = resources.find((resource) => resource.id.slice(0, -8) === id);
  if (found === undefined && !/[.:]/.test(id)) throw new Error(`The template has no ${id}.`);
  return found ? [found.Arn, ...key].join('/') : name;
}

const may = (principal, action, resource, context?) =>
  policyChecker(resources)({ principal: arnOf(principal), action, resource: arnOf(resource), context });
const mayUseKey = (principal, context?) => Promise.all(USE_KEY.map((action) => may(principal, action, 'Key', context)));

describe('queue and topic policies', () => {
  const from = (bucket, account = ACCOUNT) => ({ 'aws:SourceArn': arnOf(bucket), 'aws:SourceAccount': account });

  test('S3 may notify the light queue alone, and only for the jobs bucket', async () => {
    const notifies = (queue, source) => may('s3.amazonaws.com', 'sqs:SendMessage', queue, source);
    expect(await notifies('SLightQueue', from('SJobs'))).toBe(true);
    expect(await notifies('SLightQueue', from('SResults'))).toBe(false);
    expect(await notifies('SLightQueue', from('SJobs', OTHER_ACCOUNT))).toBe(false);
    expect(await notifies('SHeavyQueue', from('SJobs'))).toBe(false);
  });

  test("this account's alarms may publish, and only to the alarm topic", async () => {
    const publishes = (topic, account) =>
      may('cloudwatch.amazonaws.com', 'sns:Publish', topic, { 'aws:SourceAccount': account });
    expect(await publishes('SAlarms', ACCOUNT)).toBe(true);
    expect(await publishes('SAlarms', OTHER_ACCOUNT)).toBe(false);
    expect(await publishes('SEvents', ACCOUNT)).toBe(false);
  });

  test.each([
    ['s3:GetObject', 'SJobs/in/a.csv'],
    ['s3:PutObject', 'SResults/out/a.csv/summary.json'],
    ['sqs:SendMessage', 'SLightQueue'],
    ['sqs:SendMessage', 'SHeavyQueue'],
    ['sqs:SendMessage', 'SLightDeadLetters'],
    ['sns:Publish', 'SEvents'],
  ])('%s on %s needs TLS and a grant', async (action, resource) => {
    expect(await may('SSolveLightRole', action, resource)).toBe(true);
    expect(await may('SSolveLightRole', action, resource, { 'aws:SecureTransport': 'false' })).toBe(false);
    for (const other of ['Bystander', STRANGER]) expect(await may(other, action, resource)).toBe(false);
  });
});

describe('the key', () => {
  test.each(['s3.amazonaws.com', 'cloudwatch.amazonaws.com'])('serves %s for this account alone', async (service) => {
    expect(await mayUseKey(service, { 'aws:SourceAccount': ACCOUNT })).toEqual([true, true]);
    expect(await mayUseKey(service, { 'aws:SourceAccount': OTHER_ACCOUNT })).toEqual([false, false]);
  });

  // The simulator drops this statement's condition key, so the test reads the statement.
  test("serves Logs for this account's groups alone", () => {
    const { KeyPolicy } = resources.find(({ type }) => type === 'AWS::KMS::Key');
    expect(KeyPolicy.Statement.find(({ Principal }) => Principal.Service === LOGS).Condition).toEqual({
      ArnLike: { 'kms:EncryptionContext:aws:logs:arn': `arn:aws:logs:${REGION}:${ACCOUNT}:log-group:*` },
    });
  });

  test('serves every role that writes, a reader for reading, and nobody else', async () => {
    const functions = ['SolveLight', 'SolveHeavy', 'DeadLetter', 'Sweep', 'Wait', 'Digest'].map(
      (name) => `S${name}Role`,
    );
    for (const role of [...functions, 'Writer', 'Operator']) expect(await mayUseKey(role), role).toEqual([true, true]);
    expect(await mayUseKey('Reader')).toEqual([false, true]);
    for (const other of ['Bystander', STRANGER]) expect(await mayUseKey(other)).toEqual([false, false]);
  });

  test('serves the state machine only by way of Logs', async () => {
    expect(await mayUseKey('SNightlyStateMachineRole', { 'kms:ViaService': LOGS })).toEqual([true, true]);
    expect(await mayUseKey('SNightlyStateMachineRole')).toEqual([false, false]);
  });
});

test.each([
  ['Writer', 's3:PutObject', 'SJobs/in/a.csv', true],
  ['Writer', 's3:PutObject', 'SJobs/elsewhere/a.csv', false],
  ['Writer', 's3:GetObject', 'SResults/out/a.csv/summary.json', false],
  ['Reader', 's3:GetObject', 'SResults/out/a.csv/summary.json', true],
  ['Reader', 's3:PutObject', 'SResults/out/a.csv/summary.json', false],
  ['Operator', 'sqs:SendMessage', 'SLightQueue', true],
  ['Operator', 'states:StartExecution', 'SNightlyStateMachine', true],
  ['SSolveLightRole', 'sqs:ReceiveMessage', 'SLightQueue', true],
  ['SSolveLightRole', 'sqs:ReceiveMessage', 'SHeavyQueue', false],
  ['SSolveLightRole', 's3:PutObject', 'SJobs/in/a.csv', false],
  ['SSolveLightRole', 's3:GetObject', 'SJobs/elsewhere/a.csv', false],
  ['SDeadLetterRole', 'sqs:DeleteMessage', 'SHeavyDeadLetters', true],
  ['SSweepRole', 's3:PutObject', 'SResults/out/a.csv/summary.json', false],
  ['SDigestRole', 's3:DeleteObject', 'SResults/out/a.csv/summary.json', false],
  // A Distributed Map starts each part as an execution of its own state machine.
  ['SNightlyStateMachineRole', 'states:StartExecution', 'SNightlyStateMachine', true],
  ['SNightlyStateMachineRole', 'lambda:InvokeFunction', 'SSolveLightFunction', false],
])('%s, %s on %s: %s', async (role, action, resource, isAllowed) => {
  expect(await may(role, action, resource)).toBe(isAllowed);
});

describe('the state machine', () => {
  const definition = () => JSON.parse(resources.find(({ DefinitionString }) => DefinitionString).DefinitionString);

  test('is valid, and the validator would notice if it were not', () => {
    expect(validateDefinition(definition()).errors).toEqual([]);
    expect(validateDefinition({ ...definition(), StartAt: 'Nowhere' }).isValid).toBe(false);
  });

  test('may be started by its schedule', async () => {
    const { RoleArn, Arn } = resources.find(({ type }) => type === 'AWS::Scheduler::Schedule').Target;
    expect(await may(RoleArn, 'states:StartExecution', Arn)).toBe(true);
  });

  test('tolerates parts that fail, and goes on after a map that fails every try', () => {
    const maps = Object.values(definition().States).filter(({ Type }) => Type === 'Map');
    expect(maps).toHaveLength(2);
    for (const map of maps) {
      const always = { ErrorEquals: ['States.ALL'] };
      const Catch = [{ ...always, Next: map.Next, ResultPath: null }];
      expect(map).toMatchObject({ ToleratedFailureCountPath: '$.parts', Retry: [always], Catch });
      // Inline, the parts would share one execution's history.
      expect(map.ItemProcessor.ProcessorConfig.Mode).toBe('DISTRIBUTED');
    }
  });
});
