import { posix } from 'node:path';
import type { PipelineEvent } from '../../functions/events/schema.ts';
import type { Store } from '../../functions/runtime/config.ts';
import { fileStatus } from '../../functions/store/status.ts';
import { copyFolder, fetchCurrent } from '../stack/fetch.ts';

/** Copies what an event announces to the same place under `out`. */
export async function copyAnnounced(store: Store, event: PipelineEvent, out: string): Promise<void> {
  if (event.type === 'digest') await copyFolder(store, `${posix.dirname(event.digest.key)}/`, out);
  else await fetchCurrent(store, await fileStatus(store, event.key), out, { keepsEarlierRuns: false });
}
