import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeleteObjectCommand, PutBucketNotificationConfigurationCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { lambdaContext } from '../../../cli/embedded/context.ts';
import { pollOnce } from '../../../cli/embedded/poller.ts';
import { createQueue } from '../../../cli/embedded/resources.ts';
import { consumerFor, startEmbeddedStack } from '../../../cli/embedded/stack.ts';
import { QUEUES } from '../../../functions/deployment.ts';
import { redriveDeadLetters } from '../../../functions/queue/dead-letters.ts';
import { sweepHandler } from '../../../functions/sweep/sweep.ts';
import { subscribe, takeAll, upload } from '../../functions/support.ts';
import { audit } from './audit.ts';
import { faultyPipeline } from './faulty-pipeline.ts';
import { seededRandom } from './random.ts';
import { refereeFor } from './referee.ts';

const FOLDERS = ['', 'plant a/', 'plant+b/é/', 'nightly/'];
const WORKERS = ['light', 'light', 'light', 'light', 'heavy', 'heavy', 'lightDeadLetters', 'heavyDeadLetters'];

/**
 * Uploads while everything goes wrong, then lets the faults end, redrives, runs the night and audits.
 * The seed fixes the uploads and the stream of fault draws; which call meets which draw also depends on timing.
 */
export async function storm({ seed, uploads }) {
  const random = seededRandom(seed);
  const injected = {};
  const count = (fault) => {
    injected[fault] = (injected[fault] ?? 0) + 1;
    return true;
  };
  const stack = await startEmbeddedStack();
  try {
    const takeEvents = await subscribe(stack, 'subscriber');
    const courier = await unreliableCourier(stack, random, count);
    const uploader = uploaderFor(stack, seededRandom(seed + 1), count);
    const referee = refereeFor(stack.s3, (etag) => uploader.numbers.get(etag));
    const faulty = () => faultyPipeline(stack, referee, random, count);

    let isUploading = true;
    let lastActive = 0;
    let busy = 0;
    let received = 0;
    const workers = WORKERS.map(async (name) => {
      const queue = stack.queues[name];
      const invoke = async (event, context) => {
        const { pipeline, invocation } = faulty();
        busy++;
        if (name === 'light') received += event.Records.filter(isFreshNotification).length;
        const response = await consumerFor(pipeline, queue.spec.consumer)(event, context);
        busy--;
        lastActive = Date.now();
        // The poller's own retry stands in for the visibility timeout.
        if (invocation.isKilled) throw new Error('Killed');
        return response;
      };
      while (isUploading || busy > 0 || Date.now() - lastActive < 300) {
        if ((await pollOnce(stack.sqs, queue, queue.spec, invoke)) === 0) await sleep(name === 'light' ? 50 : 250);
      }
    });
    for (let number = 1; number <= uploads; number++) {
      await uploader.next(number);
      if (number % 3 === 0) await courier.deliver(0.7);
      // Keeps the uploads in step with the workers, so that overwrites land on files in flight.
      while (courier.sent - received > 10) await sleep(5);
      if (number % Math.ceil(uploads / 3) === 0) {
        const state = { executionName: `${number}`, startedAt: new Date().toISOString() };
        await sweepHandler(faulty().pipeline)(state, lambdaContext('sweep')).catch(() => count('failedSweeps'));
      }
    }
    await courier.deliver(1);
    lastActive = Date.now();
    isUploading = false;
    await Promise.all(workers);

    await stack.drain();
    const redriven = (await redriveDeadLetters(stack)).length;
    await stack.runNightly();
    const faults = await audit(stack, uploader, await takeEvents());
    return { keys: uploader.latest.size, redriven, injected, faults: { ...faults, violations: referee.violations } };
  } finally {
    await stack.close();
  }
}

function isFreshNotification({ body, attributes }) {
  return body.includes('"Records"') && attributes.ApproximateReceiveCount === '1';
}

/** Takes S3's notifications, and drops, duplicates, delays and reorders them on their way to the queue. */
async function unreliableCourier({ s3, sqs, config }, random, count) {
  const tap = await createQueue(sqs, 'tap', QUEUES.light);
  const NotificationConfiguration = { QueueConfigurations: [{ QueueArn: tap.arn, Events: ['s3:ObjectCreated:*'] }] };
  await s3.send(
    new PutBucketNotificationConfigurationCommand({ Bucket: config.jobsBucket, NotificationConfiguration }),
  );
  const held = [];
  return {
    sent: 0,
    async deliver(share) {
      for (const body of await takeAll(sqs, tap.url)) {
        if (random.chance(0.1) && count('droppedNotifications')) continue;
        held.splice(random.below(held.length + 1), 0, body);
        if (random.chance(0.2) && count('duplicatedNotifications')) held.unshift(body);
      }
      for (const MessageBody of held.splice(0)) {
        if (random.chance(share)) {
          await sqs.send(new SendMessageCommand({ QueueUrl: config.lightQueueUrl, MessageBody }));
          this.sent++;
        } else if (count('delayedNotifications')) held.push(MessageBody);
      }
    },
  };
}

function uploaderFor(stack, random, count) {
  const keys = [];
  const latest = new Map();
  const numbers = new Map();
  const deleted = new Set();
  const settingsKey = `${FOLDERS[1]}_settings.json`;
  let json = '';
  const pickKey = (number) => {
    if (keys.length > 0 && random.chance(0.6) && count('overwrites'))
      return keys.at(-1 - random.below(Math.min(3, keys.length)));
    keys.push(number % 100 === 1 ? `poison-${number}.csv` : `${FOLDERS[random.below(FOLDERS.length)]}${number}.csv`);
    return keys.at(-1);
  };
  return {
    latest,
    numbers,
    deleted,
    settingsFor: (key) => (json && key.startsWith(FOLDERS[1]) ? [{ origin: settingsKey, json }] : []),
    async next(number) {
      const key = pickKey(number);
      const rows = Array.from(
        { length: 1 + random.below(6) },
        (_, job) => `u${number}-${job},${random.below(9)},${random.below(25)}\n`,
      );
      const body = `id,p,d\n${rows.join('')}${random.chance(0.1) ? 'bad,soon,1\n' : ''}`;
      const etag = `"${createHash('md5').update(body).digest('hex')}"`;
      numbers.set(etag, number);
      latest.set(key, { body, etag });
      await upload(stack, key, body);
      if (random.chance(0.03) && !key.startsWith('poison') && count('deletions')) {
        await stack.s3.send(new DeleteObjectCommand({ Bucket: stack.config.jobsBucket, Key: key }));
        latest.delete(key);
        deleted.add(key);
      }
      if (number % 25 === 0 && count('settingsChanges')) {
        json = JSON.stringify({ start: number / 1000 });
        await upload(stack, settingsKey, json);
      }
    },
  };
}
