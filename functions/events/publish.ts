import { type MessageAttributeValue, PublishCommand } from '@aws-sdk/client-sns';
import { asciiJson } from '../queue/messages.ts';
import type { StoreConfig } from '../runtime/config.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { summaryKey } from '../store/layout.ts';
import type { CommittedSummary } from '../store/results.ts';
import type { PipelineEvent } from './schema.ts';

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
