import type { Context } from 'aws-lambda';
import type { Store } from '../runtime/config.ts';
import { type FileStatus, listStatuses } from './status.ts';

const RESERVE_MILLISECONDS = 30_000;

/**
 * Visits the files after `after` until `visit` refuses one or the invocation is short of time, and says where to
 * resume. A finished walk has no cursor, so that the next step starts from the beginning.
 */
export async function walkStatuses(
  store: Store,
  after: string | undefined,
  context: Context,
  visit: (file: FileStatus) => boolean | Promise<boolean>,
): Promise<{ done: boolean; cursor: string | undefined }> {
  let cursor = after;
  for await (const file of listStatuses(store, { after })) {
    if (!(await visit(file))) return { done: false, cursor };
    cursor = file.key;
    if (context.getRemainingTimeInMillis() < RESERVE_MILLISECONDS) return { done: false, cursor };
  }
  return { done: true, cursor: undefined };
}
