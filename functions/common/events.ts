import { type MessageAttributeValue, PublishCommand } from '@aws-sdk/client-sns';
import type { StoreConfig } from './config.ts';
import type { PipelineEvent } from './event-schema.ts';
import { summaryKey } from './layout.ts';
import { asciiJson } from './messages.ts';
import type { Pipeline } from './pipeline.ts';
import type { CommittedSummary } from './results.ts';

export function resultEvent(config: StoreConfig, summary: CommittedSummary): PipelineEvent {
  const { run, source, status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit } = summary;
  return {
    schemaVersion: 1,
    type: 'result',
    id: run.id,
    key: source.key,
    revision: run.revision,
    ...{ status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit },
    summary: { bucket: config.resultsBucket, key: summaryKey(config.resultsPrefix, source.key) },
  };
}

export async function publishEvent({ sns, config }: Pipeline, event: PipelineEvent): Promise<void> {
  const MessageAttributes: Record<string, MessageAttributeValue> = {
    type: { DataType: 'String', StringValue: event.type },
    status: { DataType: 'String', StringValue: event.status },
    ...(event.lateJobs !== undefined && { lateJobs: { DataType: 'Number', StringValue: `${event.lateJobs}` } }),
  };
  await sns.send(new PublishCommand({ TopicArn: config.topicArn, Message: asciiJson(event), MessageAttributes }));
}
