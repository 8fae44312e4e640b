import type { Context } from 'aws-lambda';
import { isJobFileKey } from '../../shared/model/keys.ts';
import { compareKeys } from '../../shared/results/digest/order.ts';
import type { SolveMessage } from '../deployment.ts';
import { answeredEntry, unansweredEntry } from '../nightly/entries.ts';
import { isShortOfTime, type NightlyState, partOf, type StepHandler } from '../nightly/steps.ts';
import { type ListedObject, type PartProgress, WorkFolder } from '../nightly/work.ts';
import { redrivePage } from '../queue/redrive.ts';
import { sendMessages } from '../queue/send.ts';
import { CONCURRENT_REQUESTS, mapConcurrently } from '../runtime/concurrency.ts';
import { stepHandler } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { listedStatus, lookupsForPass } from '../store/status.ts';
import { listStep } from './list.ts';

export function sweepHandler(pipeline: Pipeline): StepHandler {
  return stepHandler(pipeline, { redrive: redriveStep, list: listStep, sweep: sweepStep });
}

async function redriveStep(pipeline: Pipeline, state: NightlyState, context: Context): Promise<NightlyState> {
  let { cursor, enqueued = 0 } = state;
  do {
    const page = await redrivePage(pipeline, cursor, state.startedAt);
    pipeline.telemetry.measure('nightlyEnqueued', page.keys.length);
    enqueued += page.keys.length;
    cursor = page.cursor;
  } while (cursor !== undefined && !isShortOfTime(context));
  return { ...state, enqueued, cursor, done: cursor === undefined };
}

/** Enqueues the files of a part that have no current result. Enqueuing one twice costs little and changes nothing. */
async function sweepStep(pipeline: Pipeline, state: NightlyState): Promise<NightlyState> {
  const { sqs, config, telemetry } = pipeline;
  const part = partOf(state);
  const work = new WorkFolder(pipeline, state);
  const objects = await work.read('parts', part);
  const lookups = lookupsForPass(pipeline, mayExistGiven(objects));
  const { entries, awaited }: Pick<PartProgress, 'entries' | 'awaited'> = { entries: [], awaited: [] };
  const messages: SolveMessage[] = [];

  const jobFiles = objects.filter(({ key }) => isJobFileKey(key));
  await mapConcurrently(jobFiles, CONCURRENT_REQUESTS, async ({ key, ...job }) => {
    const file = await listedStatus(pipeline, key, { ...job, uploadedAt: new Date(job.uploadedAt) }, lookups);
    const current = file.state === 'current' ? file.summary : undefined;
    const force = state.request?.force === true || undefined;
    if (current && !force) return entries.push(answeredEntry(config, current));
    if (file.isRefused) return entries.push(unansweredEntry(file));
    const replaces = current?.run.id;
    awaited.push({ key, inputs: file.inputs, replaces });
    // The redrive step has already enqueued this file.
    if (file.state === 'dead-lettered') return;
    // A file whose summary could not be read may still have a current result.
    const mayBeCurrent = current !== undefined || file.state === 'unreadable';
    messages.push({ key, runStartedAt: state.startedAt, ...(mayBeCurrent && { force, replaces }) });
  });

  await sendMessages(sqs, config.lightQueueUrl, messages);
  await work.write('progress', part, { entries, awaited, enqueued: messages.length });
  telemetry.measure('nightlyEnqueued', messages.length);
  telemetry.info('Swept', { execution: state.executionName, part, enqueued: messages.length });
  return state;
}

/** A key between the part's first and last exists only if it is in the part. That spares a request for each folder. */
function mayExistGiven(objects: readonly ListedObject[]): (key: string) => boolean {
  const keys = new Set(objects.map(({ key }) => key));
  const [first, last] = [objects[0]?.key ?? '', objects.at(-1)?.key ?? ''];
  return (key) => keys.has(key) || compareKeys(key, first) < 0 || compareKeys(key, last) > 0;
}
