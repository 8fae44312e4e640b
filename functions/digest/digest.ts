import { MIB } from '../../shared/model/size-limits.ts';
import { changesBetween } from '../../shared/results/digest/changes.ts';
import type { DigestEntry } from '../../shared/results/digest/digest.ts';
import { changesCsv, DIGEST_FILES, digestCsv, digestJson } from '../../shared/results/digest/files.ts';
import { Overview } from '../../shared/results/digest/overview.ts';
import { digestPage } from '../../shared/results/digest/page.ts';
import { digestEvent, publishEvents } from '../events/publish.ts';
import { readLines, writeLines, writeText } from '../nightly/lines.ts';
import type { NightlyState, StepHandler } from '../nightly/steps.ts';
import { WorkFolder } from '../nightly/work.ts';
import { stepHandler } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { UnreadableObject } from '../store/download.ts';
import { digestId, digestKey } from '../store/layout.ts';
import type { Location } from '../store/s3.ts';
import { mergeStep, nextMerge } from './merge.ts';
import { outcomeOfPart } from './parts.ts';
import { previousDigest } from './previous.ts';
import { tidyStep } from './tidy.ts';

const CSV_TYPE = 'text/csv; charset=utf-8';

export function digestHandler(pipeline: Pipeline): StepHandler {
  return stepHandler(pipeline, { merge: mergeStep, digest: digestStep, tidy: tidyStep });
}

/** Streams the entries into each file of the digest in turn, and announces it. A retry writes to the same keys. */
async function digestStep(pipeline: Pipeline, state: NightlyState): Promise<NightlyState> {
  const { s3, telemetry } = pipeline;
  const { executionName, startedAt, parts = 0 } = state;
  const id = digestId(executionName, startedAt);
  const at = (name: string): Location => locationOf(pipeline, id, name);
  const overview = new Overview();
  let { enqueued = 0, timedOut = false } = state;

  async function* inKeyOrder(): AsyncGenerator<DigestEntry> {
    const work = new WorkFolder(pipeline, state);
    for (let part = 0; part < parts; part++) {
      const outcome = await outcomeOfPart(work, part);
      enqueued += outcome.enqueued;
      timedOut ||= outcome.timedOut === true;
      for (const entry of outcome.entries) overview.add(entry);
      yield* outcome.entries;
    }
  }
  await writeLines(s3, at(DIGEST_FILES.byKey), inKeyOrder());
  const since = await writeChanges(pipeline, id, overview);
  const head = overview.head({ id, startedAt, finishedAt: new Date().toISOString() }, since);
  await writeText(s3, at(DIGEST_FILES.csv), CSV_TYPE, digestCsv(head, nextMerge(pipeline, state)));
  await writeText(s3, at(DIGEST_FILES.page), 'text/html; charset=utf-8', [digestPage(head, overview.worstFiles())]);
  // Last, so that whoever finds the JSON finds the others too.
  await writeText(s3, at(DIGEST_FILES.json), 'application/json', digestJson(head, nextMerge(pipeline, state)));

  const event = digestEvent(head, at(DIGEST_FILES.json));
  await publishEvents(pipeline, [event]);
  const { files, unansweredFiles, digest } = event;
  telemetry.measure('nightlyUnanswered', unansweredFiles);
  telemetry.measure('nightlyDigests', 1);
  telemetry.info('Wrote the digest', { execution: executionName, digestKey: digest.key, files, unansweredFiles });
  return { ...state, partNumbers: undefined, enqueued, timedOut, digestKey: digest.key };
}

/** Gives the id of the digest that it compared with, if there is one that can be read. */
async function writeChanges(pipeline: Pipeline, id: string, overview: Overview): Promise<string | undefined> {
  const { s3, telemetry } = pipeline;
  const since = await previousDigest(pipeline, id);
  if (since === undefined) return undefined;
  const [before, now] = [since, id].map((digest) =>
    readLines<DigestEntry>(s3, locationOf(pipeline, digest, DIGEST_FILES.byKey), MIB),
  );
  const changes = overview.noting(changesBetween(before, now));
  try {
    await writeText(s3, locationOf(pipeline, id, DIGEST_FILES.changes), CSV_TYPE, changesCsv(changes));
    return since;
  } catch (error) {
    // An old digest that is archived or damaged must not prevent writing the new one.
    if (!(error instanceof UnreadableObject || error instanceof SyntaxError)) throw error;
    telemetry.error('Could not compare with the digest before', { since, problem: error.name });
    return undefined;
  }
}

function locationOf({ config }: Pipeline, id: string, name: string): Location {
  return { Bucket: config.resultsBucket, Key: digestKey(config.resultsPrefix, id, name) };
}
