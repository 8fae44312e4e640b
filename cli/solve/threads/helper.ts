import { parentPort } from 'node:worker_threads';
import type { FoundFile } from '../../job-files.ts';
import { type Attempt, attemptOf, failedAttempt } from '../attempt.ts';
import { type Batch, fileSolver, store } from '../one-file.ts';

export interface Assignment {
  readonly batch: Batch;
  readonly files: readonly FoundFile[];
  /** One shared entry: the index of the next file that no thread has taken. */
  readonly next: Int32Array;
}

export type Report = [index: number, attempt: Attempt];

/** A longer search belongs on the main thread, where it shows its progress and hears Ctrl-C. */
const SEARCH_SECONDS = 0.25;
/** A message costs about as much as a small file. */
const REPORT_MILLISECONDS = 50;

/** Solves whole files beside the main thread. One that it takes and does not report is left to the main thread. */
export async function work({ batch, files, next }: Assignment): Promise<void> {
  const solve = fileSolver(batch);
  const reports: Report[] = [];
  let reportedAt = Date.now();
  for (let index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
    try {
      const result = await solve(files[index], { searchSeconds: SEARCH_SECONDS });
      if (result.cappedBy) continue;
      await store(batch, result);
      reports.push([index, attemptOf(result, batch.isJson)]);
    } catch (error) {
      reports.push([index, failedAttempt(error)]);
    }
    if (Date.now() - reportedAt < REPORT_MILLISECONDS) continue;
    parentPort?.postMessage(reports.splice(0));
    reportedAt = Date.now();
  }
  parentPort?.postMessage(reports);
}
