import { type MessageAttributeValue, PublishBatchCommand } from '@aws-sdk/client-sns';
import type { DigestHead } from '../../shared/results/digest/digest.ts';
import type { StoreConfig } from '../runtime/config.ts';
import { asciiJson } from '../runtime/json.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { summaryKey } from '../store/layout.ts';
import type { CommittedSummary } from '../store/records.ts';
import type { Location } from '../store/s3.ts';
import type { DigestEvent, PipelineEvent, ResultEvent } from './schema.ts';

/** The most events that SNS and EventBridge accept in one call. */
export const MAX_EVENTS = 10;

export function resultEvent(config: StoreConfig, summary: CommittedSummary): ResultEvent {
  const { run, source, status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit, changes } = summary;
  return {
    schemaVersion: 1,
    type: 'result',
    id: run.id,
    time: run.solvedAt,
    key: source.key,
    etag: source.etag,
    correlationId: run.correlationId,
    revision: run.revision,
    ...{ status, jobs, onTimeJobs, lateJobs, lateWeight, totalProcessingTime, unit, changes },
    summary: { bucket: config.resultsBucket, key: summaryKey(config.resultsPrefix, source.key) },
  };
}

export function digestEvent({ id, finishedAt, totals }: DigestHead, { Bucket, Key }: Location): DigestEvent {
  const { files, jobs, lateJobs, changes, byStatus } = totals;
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
    changes,
    digest: { bucket: Bucket, key: Key },
  };
}

/** Publishes up to `MAX_EVENTS`, or throws. Some may then have gone out, which subscribers must expect anyway. */
export async function publishEvents(
  { sns, sendToBus, config }: Pipeline,
  events: readonly PipelineEvent[],
): Promise<void> {
  const PublishBatchRequestEntries = events.map((event, index) => ({
    Id: `${index}`,
    Message: asciiJson(event),
    MessageAttributes: attributesOf(event),
  }));
  const { Failed = [] } = await sns.send(
    new PublishBatchCommand({ TopicArn: config.topicArn, PublishBatchRequestEntries }),
  );
  // The response has status 200 even if some of its entries failed.
  if (Failed.length > 0) throw new Error(`SNS refused ${Failed.length} events: ${Failed[0].Code}.`);
  await sendToBus?.(events);
}

function attributesOf({ type, status, lateJobs }: PipelineEvent): Record<string, MessageAttributeValue> {
  return {
    type: { DataType: 'String', StringValue: type },
    status: { DataType: 'String', StringValue: status },
    ...(lateJobs !== undefined && { lateJobs: { DataType: 'Number', StringValue: `${lateJobs}` } }),
  };
}
