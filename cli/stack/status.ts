import type { Store } from '../../functions/runtime/config.ts';
import { type FileStatus, fileStatus, listStatuses } from '../../functions/store/status.ts';
import { isJobFileKey } from '../../shared/model/keys.ts';
import type { StackOptions } from './connect.ts';
import { printStatuses } from './print.ts';

/** How many files the commands work on at once. */
export const CONCURRENCY = 8;

export async function status(store: Store, keys: readonly string[], { json }: StackOptions): Promise<number> {
  return printStatuses(await findStatuses(store, keys), json);
}

/** Each key is a file or a folder, and one that is neither counts as a deleted file. No keys means every file. */
export async function findStatuses(store: Store, keys: readonly string[]): Promise<FileStatus[]> {
  const found = new Map<string, FileStatus>();
  for (const key of keys.length > 0 ? keys : ['']) {
    const isFolder = key === '' || key.endsWith('/');
    const file = isJobFileKey(key) ? await fileStatus(store, key) : undefined;
    if (file && file.state !== 'deleted') {
      found.set(key, file);
      continue;
    }
    let isEmpty = true;
    for await (const inside of listStatuses(store, { prefix: isFolder ? key : `${key}/` })) {
      found.set(inside.key, inside);
      isEmpty = false;
    }
    if (isEmpty && key !== '') found.set(key, { key, state: 'deleted' });
  }
  return [...found.values()];
}
