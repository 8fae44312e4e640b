import type { Context } from 'aws-lambda';
import { isShortOfTime, type NightlyState } from '../nightly/steps.ts';
import { type ListedObject, WorkFolder } from '../nightly/work.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import { listPage, PAGE_OBJECTS, versionOf } from '../store/s3.ts';

/**
 * Stores the listing of the jobs bucket in parts. The run covers exactly these files.
 *
 * The maps are given the parts' numbers, and read no bucket themselves. Their reader cannot ask for encoded keys, so one
 * key with a character that XML forbids would stop it, and it cannot reach a bucket of another account or Region.
 */
export async function listStep(pipeline: Pipeline, state: NightlyState, context: Context): Promise<NightlyState> {
  const { s3, config } = pipeline;
  const work = new WorkFolder(pipeline, state);
  let { parts = 0, cursor } = state;
  const held: ListedObject[] = [];
  // Behind delete markers a page can be slow and yet short or empty, so the time is checked after every page.
  do {
    const page = await listPage(s3, config.jobsBucket, config.jobsPrefix, { token: cursor });
    for (const object of page.objects) {
      const { uploadedAt, ...version } = versionOf(object);
      held.push({ key: object.Key.slice(config.jobsPrefix.length), ...version, uploadedAt: uploadedAt.toISOString() });
    }
    if (held.length >= PAGE_OBJECTS) await work.write('parts', parts++, held.splice(0, PAGE_OBJECTS));
    cursor = page.nextToken;
  } while (cursor !== undefined && !isShortOfTime(context));
  if (held.length > 0) await work.write('parts', parts++, held);
  if (cursor !== undefined) return { ...state, parts, cursor, done: false };

  // An empty bucket still gets a part, so that the maps have something to work on.
  if (parts === 0) await work.write('parts', parts++, []);
  pipeline.telemetry.info('Listed', { execution: state.executionName, parts });
  const partNumbers = Array.from({ length: parts }, (_, part) => part);
  return { ...state, parts, partNumbers, cursor, done: true };
}
