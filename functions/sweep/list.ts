import type { Context } from 'aws-lambda';
import { isShortOfTime, type NightlyState } from '../nightly/steps.ts';
import { type ListedObject, WorkFolder } from '../nightly/work.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { listObjects, PAGE_OBJECTS, versionOf } from '../store/s3.ts';

/**
 * Stores the listing of the jobs bucket in parts. The run covers exactly these files.
 *
 * The Distributed Map then lists these parts, and not the bucket: its reader cannot ask for encoded keys, so one key
 * with a character that XML forbids would stop it, and a batch of long keys would overflow a payload.
 */
export async function listStep(pipeline: Pipeline, state: NightlyState, context: Context): Promise<NightlyState> {
  const { s3, config } = pipeline;
  const work = new WorkFolder(pipeline, state);
  const partsPrefix = work.prefixOf('parts');
  let parts = state.parts ?? 0;
  const objects: ListedObject[] = [];
  for await (const object of listObjects(s3, config.jobsBucket, config.jobsPrefix, state.cursor)) {
    const { uploadedAt, ...version } = versionOf(object);
    objects.push({ key: object.Key.slice(config.jobsPrefix.length), ...version, uploadedAt: uploadedAt.toISOString() });
    if (objects.length < PAGE_OBJECTS) continue;
    await work.write('parts', parts++, objects.splice(0));
    if (isShortOfTime(context)) return { ...state, parts, cursor: object.Key, done: false };
  }
  // An empty bucket still gets a part, so that the maps have something to read.
  if (objects.length > 0 || parts === 0) await work.write('parts', parts++, objects);
  pipeline.telemetry.info('Listed', { execution: state.executionName, parts });
  return { ...state, parts, partsPrefix, cursor: undefined, done: true };
}
