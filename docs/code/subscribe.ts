import { SubscriptionFilter } from 'aws-cdk-lib/aws-sns';
import { SqsSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { MooreScheduler } from 'moore-scheduler/cdk';

export function sendLateSchedules(scheduler: MooreScheduler, queue: IQueue): void {
  const filterPolicy = {
    status: SubscriptionFilter.stringFilter({ allowlist: ['optimal', 'feasible'] }),
    lateJobs: SubscriptionFilter.numericFilter({ greaterThan: 0 }),
  };
  scheduler.eventTopic.addSubscription(new SqsSubscription(queue, { filterPolicy, rawMessageDelivery: true }));
}
