// Start `moore serve`, then: node late-jobs.ts http://127.0.0.1:4580
import { randomUUID } from 'node:crypto';
import { SNSClient, SubscribeCommand } from '@aws-sdk/client-sns';
import {
  CreateQueueCommand,
  DeleteMessageCommand,
  GetQueueAttributesCommand,
  ReceiveMessageCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';
import { connect, parseEvent, type ResultEvent } from 'moore-scheduler/client';

const endpoint = process.argv[2];
const local = { endpoint, region: 'us-east-1', credentials: { accessKeyId: 'local', secretAccessKey: 'local' } };
const [sqs, sns] = [new SQSClient(local), new SNSClient(local)];
const moore = await connect({ endpoint });

// Subscribe a queue. On AWS, your CDK app does this.
const { QueueUrl } = await sqs.send(new CreateQueueCommand({ QueueName: 'planning' }));
const { Attributes } = await sqs.send(new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }));
await sns.send(new SubscribeCommand({ TopicArn: moore.topicArn, Protocol: 'sqs', Endpoint: Attributes?.QueueArn }));

async function eventFor(correlationId: string): Promise<ResultEvent> {
  for (;;) {
    const { Messages = [] } = await sqs.send(new ReceiveMessageCommand({ QueueUrl, WaitTimeSeconds: 20 }));
    for (const message of Messages) {
      const event = parseEvent(message);
      await sqs.send(new DeleteMessageCommand({ QueueUrl, ReceiptHandle: message.ReceiptHandle }));
      if (event.type === 'result' && event.correlationId === correlationId) return event;
    }
  }
}

const correlationId = randomUUID();
const orders = 'id,processing_time,due_date\ngate,5,6\nrail,4,10\nstair,3,13\nframe,2,13\n';
await moore.submit('plant-a/monday.csv', orders, { correlationId });

const event = await eventFor(correlationId);
console.log(`${event.key}: ${event.lateJobs} of ${event.jobs} jobs late`);
const result = await moore.waitForResult(event.key);
for (const job of await result.rows('lateness')) console.log(`${job.id} is late by ${job.tardiness}`);
moore.close();
