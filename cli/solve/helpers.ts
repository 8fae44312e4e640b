import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { FoundFile } from '../job-files.ts';
import { type Attempt, attemptOf, failedAttempt } from './attempt.ts';
import { type Batch, fileSolver, store } from './one-file.ts';

export interface Assignment {
  readonly batch: Batch;
  readonly files: readonly FoundFile[];
  /** One shared entry: the index of the next file that no thread has taken. */
  readonly next: Int32Array;
}

type Report = [index: number, attempt: Attempt];

/** A longer search belongs on the main thread, where it shows its progress and hears Ctrl-C. */
const SEARCH_SECONDS = 0.25;
/** A message costs about as much as a small file. */
const REPORT_MILLISECONDS = 50;

/** Resolves when they have run out of files. A file that they took and did not report is left to the main thread. */
export async function runHelpers(
  count: number,
  assignment: Assignment,
  onAttempt: (index: number, attempt: Attempt) => void,
): Promise<void> {
  const run = (): Promise<unknown> =>
    new Promise((ended) => {
      new Worker(import.meta.filename, { workerData: { assignment }, execArgv: [] })
        .on('message', (reports: Report[]) => {
          for (const [index, attempt] of reports) onAttempt(index, attempt);
        })
        .on('error', ended)
        .on('exit', ended);
    });
  await Promise.allSettled(Array.from({ length: count }, run));
}

async function help({ batch, files, next }: Assignment): Promise<void> {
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

// A helper runs this very file, which the bundler therefore needs no name for.
if (!isMainThread && workerData?.assignment) void help(workerData.assignment);
