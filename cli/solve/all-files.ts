import { setImmediate as pause } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import type { SearchControl } from '../../shared/planning/search-control.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import type { FoundFile } from '../job-files.ts';
import { type Attempt, attemptOf, failedAttempt } from './attempt.ts';
import { type Batch, fileSolver, store } from './one-file.ts';
import { sizeOf, threadsFor } from './threads/allot.ts';
import type { Report } from './threads/helper.ts';
import { LargeFileWorker } from './threads/large-file.ts';
import { WriteQueue } from './threads/write-queue.ts';

export interface Listener extends SearchControl {
  readonly threads: number;
  /** The main thread begins a file. */
  began(file: FoundFile): void;
  /** In any order. `result` is there if the main thread solved and wrote the file. */
  ended(index: number, attempt: Attempt, result?: SolvedFile): void;
}

/** Threads that take over some of the main thread's work on a file. */
interface Workers {
  readonly worker?: LargeFileWorker;
  readonly writeQueue?: WriteQueue;
}

/** How often the main thread lets the other threads' reports in. */
const FILES_BETWEEN_PAUSES = 16;

/** Solves the files side by side, until they are done or the signal aborts. No result depends on the threads. */
export async function solveAll(files: readonly FoundFile[], batch: Batch, listener: Listener): Promise<void> {
  const { signal, threads } = listener;
  const isDone = new Uint8Array(files.length);
  const end: Listener['ended'] = (index, attempt, result) => {
    isDone[index] = 1;
    listener.ended(index, attempt, result);
  };
  const solve = fileSolver(batch);
  let hasSearched = false;
  const onProgress: SearchControl['onProgress'] = (progress) => {
    hasSearched = true;
    listener.onProgress?.(progress);
  };
  const solveHere = async (index: number, { worker, writeQueue }: Workers): Promise<void> => {
    listener.began(files[index]);
    try {
      const result = await solve(files[index], { signal, onProgress, threads, allocate: worker?.allocate });
      const attempt = attemptOf(result, batch.isJson);
      if (await writeQueue?.take(result, (fault) => end(index, fault === undefined ? attempt : { fault }))) return;
      await store(batch, result, worker?.writerOf(result));
      end(index, attempt, result);
    } catch (error) {
      end(index, failedAttempt(error));
    } finally {
      worker?.end();
    }
  };

  const { solvers, hasWriter } = threadsFor(files, batch, threads);
  if (solvers > 1 || hasWriter) {
    const { startThread } = await import('./threads/start.ts');
    const next = new Int32Array(new SharedArrayBuffer(4));
    // The main thread keeps its full allowance, so that it refuses only what it would refuse alone.
    const memoryBytes = batch.memoryBytes / (4 * Math.max(1, solvers - 1));
    const assignment = { batch: { ...batch, memoryBytes }, files, next };
    const helpers: Promise<unknown>[] = [];
    const startHelpers = (count: number): void => {
      while (helpers.length < count) helpers.push(heardOut(startThread('helper', assignment), end));
    };
    const writer = hasWriter && batch.out ? startThread('writer', batch.out) : undefined;
    let writeQueue = writer && new WriteQueue(writer);
    startHelpers(Math.min(solvers, threads - Number(hasWriter)) - 1);
    for (let turn = 1, index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
      await solveHere(index, { writeQueue });
      if (signal?.aborted) Atomics.store(next, 0, files.length);
      if (writeQueue && hasSearched) {
        // Searches dwarf the writing, so its core is better spent on them.
        await writeQueue.end();
        writeQueue = undefined;
        startHelpers(solvers - 1);
      }
      if (turn++ % FILES_BETWEEN_PAUSES === 0) await pause();
    }
    await Promise.all([writeQueue?.end(), ...helpers]);
  }
  for (let index = 0; index < files.length && !signal?.aborted; index++) {
    if (isDone[index]) continue;
    const worker = threads > 1 ? await LargeFileWorker.ifWorthIt(sizeOf(files[index]), batch.memoryBytes) : undefined;
    await solveHere(index, { worker });
  }
}

/** Resolves when the helper has run out of files, or has failed. */
async function heardOut(helper: Worker | undefined, onAttempt: Listener['ended']): Promise<unknown> {
  if (helper === undefined) return;
  helper.on('message', (reports: Report[]) => {
    for (const [index, attempt] of reports) onAttempt(index, attempt);
  });
  return new Promise((ended) => helper.on('error', ended).on('exit', ended));
}
