import { buildDigest, type DigestEntry, digestEntry } from '../../shared/results/digest/digest.ts';
import { DIGEST_FILES } from '../../shared/results/digest/files.ts';
import { publishEvent } from '../events/publish.ts';
import { type NightlyStep, nightlyStep } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { digestId, digestKey } from '../store/layout.ts';
import { putChunks } from '../store/s3.ts';
import { type FileStatus, listStatuses } from '../store/status.ts';

/** Stores and announces every job file's state. A retry writes to the same keys. */
export function digestHandler(pipeline: Pipeline): NightlyStep {
  const { s3, config, telemetry } = pipeline;
  return nightlyStep(pipeline, async (state) => {
    const entries: DigestEntry[] = [];
    for await (const file of listStatuses(pipeline)) entries.push(entryOf(file));
    const id = digestId(state.executionName, state.startedAt);
    const digest = buildDigest({ id, startedAt: state.startedAt, finishedAt: new Date().toISOString() }, entries);
    for (const { extension, contentType, render } of DIGEST_FILES) {
      const Key = digestKey(config.resultsPrefix, id, extension);
      await putChunks(s3, { Bucket: config.resultsBucket, Key, ContentType: contentType }, [
        Buffer.from(render(digest)),
      ]);
    }

    const { files, jobs, lateJobs, byStatus } = digest.totals;
    const unansweredFiles = byStatus.missing + byStatus['dead-lettered'];
    const refusedFiles = byStatus.invalid + byStatus.infeasible + byStatus.unknown;
    const counts = { files, refusedFiles, unansweredFiles, jobs, lateJobs };
    const key = digestKey(config.resultsPrefix, id, 'json');
    await publishEvent(pipeline, {
      schemaVersion: 1,
      type: 'digest',
      id,
      status: unansweredFiles === 0 ? 'complete' : 'incomplete',
      ...counts,
      digest: { bucket: config.resultsBucket, key },
    });
    telemetry.measure('nightlyUnanswered', unansweredFiles);
    telemetry.measure('nightlyDigests', 1);
    telemetry.info('Wrote the digest', { execution: state.executionName, digestKey: key, ...counts });
    return { ...state, done: true, cursor: undefined, digestKey: key };
  });
}

/** An outdated result's figures are left out, so that nobody takes them for tonight's. */
function entryOf({ key, state, summary, deadLetter }: FileStatus): DigestEntry {
  if (state === 'current' && summary) return digestEntry(key, summary);
  if (deadLetter) {
    const problem = `A fault of the system stopped every try, the last at ${deadLetter.at}. Run moore redrive.`;
    return { key, status: 'dead-lettered', problem };
  }
  const problem = summary ? 'Its result is for an earlier upload or other settings.' : 'It has no result yet.';
  return { key, status: 'missing', problem };
}
