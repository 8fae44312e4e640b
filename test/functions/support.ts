import { randomUUID } from 'node:crypto';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { SubscribeCommand } from '@aws-sdk/client-sns';
import { DeleteMessageBatchCommand, ReceiveMessageCommand } from '@aws-sdk/client-sqs';
import { runNight, stepInvoker } from '../../cli/embedded/night.ts';
import { pollOnce } from '../../cli/embedded/poller.ts';
import { createQueue } from '../../cli/embedded/resources.ts';
import { startServer } from '../../cli/embedded/server/server.ts';
import { consumerFor, startEmbeddedStack } from '../../cli/embedded/stack.ts';
import { QUEUES } from '../../functions/deployment.ts';
import { listObjects } from '../../functions/store/s3.ts';

export const WORKED_EXAMPLE = 'id,p,d\n1,5,6\n2,4,10\n3,3,13\n4,2,13\n';

export async function startStack(options) {
  return startEmbeddedStack(await startServer(), options);
}

/** Like the stack's own `drain`, for a copy of it with other clients. */
export async function drain(pipeline) {
  for (const queue of Object.values(pipeline.queues)) {
    while (await pollOnce(pipeline.sqs, queue, queue.spec, consumerFor(pipeline, queue.spec.consumer)));
  }
}

export function tonight(fields) {
  return { executionName: randomUUID(), startedAt: new Date().toISOString(), waitSeconds: 0, ...fields };
}

export function night(pipeline, fields) {
  return runNight(stepInvoker(pipeline), tonight(fields), () => drain(pipeline));
}

export async function digestOf(stack, { digestKey }) {
  return JSON.parse(await resultBytes(stack, digestKey));
}

export function upload({ s3, config }, key, Body) {
  return s3.send(new PutObjectCommand({ Bucket: config.jobsBucket, Key: config.jobsPrefix + key, Body }));
}

export async function resultBytes({ s3, config }, Key) {
  const { Body } = await s3.send(new GetObjectCommand({ Bucket: config.resultsBucket, Key }));
  return Buffer.from(await Body.transformToByteArray());
}

export async function resultKeys({ s3, config }, prefix = '') {
  return (await Array.fromAsync(listObjects(s3, config.resultsBucket, prefix))).map(({ Key }) => Key);
}

/** Empties a queue, and gives the bodies. */
export async function takeAll(sqs, QueueUrl) {
  const bodies = [];
  for (;;) {
    const { Messages = [] } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages: 10 }));
    if (Messages.length === 0) return bodies;
    bodies.push(...Messages.map(({ Body }) => Body));
    const Entries = Messages.map(({ MessageId, ReceiptHandle }) => ({ Id: MessageId, ReceiptHandle }));
    await sqs.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }));
  }
}

/** Subscribes a queue to the topic, and gives a function that takes the events so far. */
export async function subscribe({ sqs, sns, config }, name, filter) {
  const queue = await createQueue(sqs, name, QUEUES.light);
  const Attributes = { RawMessageDelivery: 'true', ...(filter && { FilterPolicy: JSON.stringify(filter) }) };
  await sns.send(new SubscribeCommand({ TopicArn: config.topicArn, Protocol: 'sqs', Endpoint: queue.arn, Attributes }));
  return async () => (await takeAll(sqs, queue.url)).map((body) => JSON.parse(body));
}
