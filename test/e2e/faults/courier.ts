import { PutBucketNotificationConfigurationCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { createQueue } from '../../../cli/embedded/resources.ts';
import { QUEUES } from '../../../functions/deployment.ts';
import { takeAll } from '../../functions/support.ts';

/** Takes S3's notifications, and drops, duplicates, delays and reorders them on their way to the queue. */
export async function unreliableCourier({ s3, sqs, config }, random, count) {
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
