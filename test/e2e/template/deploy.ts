import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { CreateBucketCommand, PutBucketNotificationConfigurationCommand } from '@aws-sdk/client-s3';
import { CreateTopicCommand } from '@aws-sdk/client-sns';
import { CreateQueueCommand } from '@aws-sdk/client-sqs';
import { connectEmulator } from '../../../cli/embedded/emulator.ts';
import { pollOnce } from '../../../cli/embedded/poller.ts';
import { startServer } from '../../../cli/embedded/server/server.ts';
import { policyChecker } from './policies.ts';
import { startRecorder } from './recorder.ts';
import { REGION, resolveResources } from './resolve.ts';

/** Creates in the emulator what a synthesized stack declares, and runs each function's asset as the stack would. */
export async function deploy({ template, assembly }) {
  const emulator = connectEmulator(await startServer());
  const recorder = await startRecorder(emulator.endpoint);
  const resources = resolveResources(template, emulator.endpoint);
  const ofType = (type) => resources.filter((resource) => resource.type === type);
  await createResources(emulator, ofType);

  const functions = ofType('AWS::Lambda::Function')
    .filter(({ Code }) => Code.S3Key)
    .map((lambda) => startFunction(lambda, assembly.directory, recorder.endpoint));
  const functionOf = (id) => functions.find((lambda) => lambda.id === id || lambda.arn === id);

  async function poll({ EventSourceArn, FunctionName, BatchSize }) {
    const queue = { arn: EventSourceArn, url: resources.find(({ Arn }) => Arn === EventSourceArn).Ref };
    // The consumer's name only sizes the poller's own context, which the function's process replaces.
    return pollOnce(emulator.sqs, queue, { batchSize: BatchSize, consumer: 'light' }, functionOf(FunctionName).invoke);
  }

  return {
    ...emulator,
    calls: recorder.calls,
    functions,
    functionOf,
    ofType,
    allows: policyChecker(resources),
    /** Runs every event source mapping until all queues are empty. */
    async drain() {
      for (let received = 1; received > 0; ) {
        received = 0;
        for (const mapping of ofType('AWS::Lambda::EventSourceMapping')) received += await poll(mapping);
      }
    },
    async close() {
      for (const lambda of functions) lambda.stop();
      recorder.close();
      await emulator.close();
    },
  };
}

async function createResources({ s3, sqs, sns }, ofType) {
  for (const { Ref } of ofType('AWS::S3::Bucket')) await s3.send(new CreateBucketCommand({ Bucket: Ref }));
  for (const { id } of ofType('AWS::SNS::Topic')) await sns.send(new CreateTopicCommand({ Name: id }));
  const deadLettersFirst = ofType('AWS::SQS::Queue').sort((a, b) => ('RedrivePolicy' in a) - ('RedrivePolicy' in b));
  for (const { id, VisibilityTimeout, RedrivePolicy } of deadLettersFirst) {
    const Attributes = { VisibilityTimeout: `${VisibilityTimeout}`, RedrivePolicy: JSON.stringify(RedrivePolicy) };
    await sqs.send(new CreateQueueCommand({ QueueName: id, Attributes }));
  }
  for (const { BucketName, NotificationConfiguration } of ofType('Custom::S3BucketNotifications')) {
    await s3.send(new PutBucketNotificationConfigurationCommand({ Bucket: BucketName, NotificationConfiguration }));
  }
}

function startFunction({ id, Arn, Code, Handler, Environment, MemorySize, Timeout, Role }, assemblyFolder, endpoint) {
  const asset = join(assemblyFolder, `asset.${Code.S3Key.replace('.zip', '')}`);
  const env = {
    ...Environment.Variables,
    AWS_ACCESS_KEY_ID: id,
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_REGION: REGION,
    AWS_ENDPOINT_URL: endpoint,
    AWS_EC2_METADATA_DISABLED: 'true',
    HOME: assemblyFolder,
  };
  const args = [asset, Handler, `${MemorySize}`, `${Timeout}`];
  const stdio = ['ignore', 'pipe', 'pipe', 'ipc'];
  const child = fork(join(import.meta.dirname, 'runtime.ts'), args, { env, execArgv: [], stdio });
  const log = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => log.push(text));
  const crashed = once(child, 'exit').then(() => [{ error: `${id} exited:\n${log.join('')}` }]);

  async function invoke(event) {
    child.send(event);
    const [{ result, error }] = await Promise.race([once(child, 'message'), crashed]);
    if (error) throw new Error(error);
    return result;
  }
  return { id, arn: Arn, role: Role, invoke, log: () => log.join(''), stop: () => child.kill() };
}
