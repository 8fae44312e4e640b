import { parse } from 'csv-parse/sync';
import type { Store } from '../functions/runtime/config.ts';
import { openObject } from '../functions/store/download.ts';
import { resultFolder } from '../functions/store/layout.ts';
import type { FileStatus } from '../functions/store/records.ts';
import { fileStatus, isUnknownKey } from '../functions/store/status.ts';
import { withoutFormulaGuards } from '../shared/model/text.ts';
import { isLeftOut } from '../shared/results/summary.ts';
import { ClientError, warn } from './errors.ts';
import { pollUntil } from './poll.ts';
import type { Result, ResultFileKind, ResultRow, WaitOptions } from './types.ts';

/** Whether waiting may still bring the file its result. */
export function isUnderWay({ state, isRefused }: FileStatus): boolean {
  return state === 'pending' || state === 'stale' || (state === 'unreadable' && !isRefused);
}

export async function waitForResult(store: Store, key: string, options: WaitOptions = {}): Promise<Result> {
  const { timeoutSeconds = 1200, signal } = options;
  const status = await pollUntil(
    () => fileStatus(store, key),
    (found) => !isUnderWay(found),
    timeoutSeconds,
    signal,
  );
  const result = currentResult(store, status);
  if (result) return result;
  if (isUnderWay(status))
    throw new ClientError('timed_out', `${key} is still ${status.state} after ${timeoutSeconds} s.`);
  const fate = isUnknownKey(status)
    ? 'is not in the jobs bucket, and has no result. Check the key, or submit the file.'
    : `is ${status.state}, so no result is on its way.`;
  throw new ClientError('no_result', `${key} ${fate}`);
}

export function currentResult({ s3, config }: Store, { key, state, summary, problem }: FileStatus): Result | undefined {
  if (state === 'unreadable') throw new ClientError('no_result', `${key}: ${problem}`);
  if (state !== 'current' || summary === undefined) return undefined;
  const read = async (kind: ResultFileKind): Promise<Buffer | undefined> => {
    const path = summary.files[kind];
    if (path === undefined) return undefined;
    const Key = resultFolder(config.resultsPrefix, key) + path;
    const object = await openObject(s3, { Bucket: config.resultsBucket, Key });
    if (object) return object.read();
    throw new ClientError('replaced', `The result of ${key} has been replaced. Read it again.`);
  };
  const rows = async (kind: ResultFileKind): Promise<ResultRow[]> => {
    if (isLeftOut(summary, kind)) {
      warn('left_out', `rows("${kind}") has no file to read, as the outputs setting leaves it out. Add it there.`);
    }
    return parse<ResultRow>((await read(kind)) ?? '', { bom: true, columns: true, cast: withoutFormulaGuards });
  };
  return { summary, read, rows };
}
