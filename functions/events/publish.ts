import { type MessageAttributeValue, PublishCommand } from '@aws-sdk/client-sns';
import type { DigestHead } from '../../shared/results/digest/digest.ts';
import type { StoreConfig } from '../runtime/config.ts';
import { asciiJson } from '../runtime/json.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { summaryKey } from '../store/layout.ts';
import type { CommittedSummary } from '../store/records.ts';
import type { Location } from '../store/s3.ts';
import type { DigestEvent, PipelineEvent, ResultEvent } from './schema.ts';

export function resultEvent(config: StoreConfig, summary: CommittedSummary): ResultEvent {
  const { run, source, status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit } = summary;
  return {
    schemaVersion: 1,
    type: 'result',
    id: run.id,
    time: run.solvedAt,
    key: source.key,
    etag: source.etag,
    correlationId: run.correlationId,
    revision: run.revision,
    ...{ status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit },
    summary: { bucket: config.resultsBucket, key: summaryKey(config.resultsPrefix, source.key) },
  };
}

export function digestEvent({ id, finishedAt, totals }: DigestHead, { Bucket, Key }: Location): DigestEvent {
  const { files, jobs, lateJobs, byStatus } = totals;
  const unansweredFiles = byStatus.missing + byStatus['dead-lettered'] + byStatus.unreadable;
  return {
    schemaVersion: 1,
    type: 'digest',
    id,
    time: finishedAt,
    status: unansweredFiles === 0 ? 'complete' : 'incomplete',
    files,
    refusedFiles: byStatus.invalid + byStatus.infeasible + byStatus.unknown,
    unansweredFiles,
    jobs,
    lateJobs,
    digest: { bucket: Bucket, key: Key },
  };
}

export async function publishEvent({ sns, sendToBus, config }: Pipeline, event: PipelineEvent): Promise<void> {
  const MessageAttributes: Record<string, MessageAttributeValue> = {
    type: { DataType: 'String', StringValue: event.type },
    status: { DataType: 'String', StringValue: event.status },
    ...(event.lateJobs !== undefined && { lateJobs: { DataType: 'Number', StringValue: `${event.lateJobs}` } }),
  };
  await sns.send(new PublishCommand({ TopicArn: config.topicArn, Message: asciiJson(event), MessageAttributes }));
  await sendToBus?.(event);
}
