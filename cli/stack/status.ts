import type { MooreClient } from '../../client/types.ts';
import type { FileStatus } from '../../functions/store/records.ts';
import { isJobFileKey } from '../../shared/model/keys.ts';
import type { Connection, StackOptions } from './connect.ts';
import { printStatuses } from './print.ts';

/** How many files the commands work on at once. */
export const CONCURRENCY = 8;

export async function status({ client }: Connection, keys: readonly string[], { json }: StackOptions): Promise<number> {
  return printStatuses(await findStatuses(client, keys), json);
}

/** Each key is a file or a folder, and one that is neither counts as a deleted file. No keys means every file. */
export async function findStatuses(client: MooreClient, keys: readonly string[]): Promise<FileStatus[]> {
  const found = new Map<string, FileStatus>();
  for (const key of keys.length > 0 ? keys : ['']) {
    const isFolder = key === '' || key.endsWith('/');
    const file = isJobFileKey(key) ? await client.status(key) : undefined;
    if (file && file.state !== 'deleted') {
      found.set(key, file);
      continue;
    }
    let isEmpty = true;
    for await (const inside of client.list(isFolder ? key : `${key}/`)) {
      found.set(inside.key, inside);
      isEmpty = false;
    }
    if (isEmpty && key !== '') found.set(key, file ?? { key, state: 'deleted' });
  }
  return [...found.values()];
}
