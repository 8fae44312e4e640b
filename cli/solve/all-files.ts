import { statSync } from 'node:fs';
import { setImmediate as pause } from 'node:timers/promises';
import { MIB } from '../../shared/model/size-limits.ts';
import type { SearchControl } from '../../shared/planning/threads/control.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import type { FoundFile } from '../job-files.ts';
import { type Attempt, attemptOf, failedAttempt } from './attempt.ts';
import { type Batch, fileSolver, store } from './one-file.ts';
import { Assistance } from './threads/assistance.ts';
import type { Report } from './threads/helper.ts';

export interface Listener extends SearchControl {
  readonly threads: number;
  /** The main thread begins a file. */
  began(file: FoundFile): void;
  /** In any order. `result` is there if the main thread solved the file. */
  ended(index: number, attempt: Attempt, result?: SolvedFile): void;
}

/** A thread starts cold and compiles everything again, which pays only from about this much work. */
const WORTH_A_THREAD = { files: 250, bytes: 8 * MIB };
/** How often the main thread lets the helpers' reports in. */
const FILES_BETWEEN_PAUSES = 32;

/** Solves the files side by side, until they are done or the signal aborts. No result depends on the threads. */
export async function solveAll(files: readonly FoundFile[], batch: Batch, listener: Listener): Promise<void> {
  const { signal, onProgress, threads } = listener;
  const isDone = new Uint8Array(files.length);
  const end: Listener['ended'] = (index, attempt, result) => {
    isDone[index] = 1;
    listener.ended(index, attempt, result);
  };
  const solve = fileSolver(batch);
  const solveHere = async (index: number, hasSpareCore = false): Promise<void> => {
    listener.began(files[index]);
    const assistance = hasSpareCore
      ? await Assistance.ifWorthIt(sizeOf(files[index].path), batch.memoryBytes)
      : undefined;
    try {
      const result = await solve(files[index], { signal, onProgress, threads });
      await store(batch, result, assistance?.writerOf(result));
      end(index, attemptOf(result, batch.isJson), result);
    } catch (error) {
      end(index, failedAttempt(error));
    } finally {
      assistance?.end();
    }
  };

  const helpers = threadsFor(files, threads) - 1;
  if (helpers > 0) {
    const next = new Int32Array(new SharedArrayBuffer(4));
    // The main thread keeps its full allowance, so that it refuses only what it would refuse alone.
    const share = { ...batch, memoryBytes: batch.memoryBytes / (4 * helpers) };
    const { startThread } = await import('./threads/start.ts');
    const help = (ended: (cause: unknown) => void): void => {
      startThread('helper', { batch: share, files, next })
        .on('message', (reports: Report[]) => {
          for (const [index, attempt] of reports) end(index, attempt);
        })
        .on('error', ended)
        .on('exit', ended);
    };
    const helping = Promise.allSettled(Array.from({ length: helpers }, () => new Promise(help)));
    for (let turn = 1, index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
      await solveHere(index);
      if (signal?.aborted) Atomics.store(next, 0, files.length);
      if (turn++ % FILES_BETWEEN_PAUSES === 0) await pause();
    }
    await helping;
  }
  for (let index = 0; index < files.length && !signal?.aborted; index++) {
    if (!isDone[index]) await solveHere(index, threads > 1);
  }
}

function threadsFor(files: readonly FoundFile[], most: number): number {
  if (most === 1 || files.length === 1) return 1;
  const byCount = Math.floor(files.length / WORTH_A_THREAD.files);
  if (byCount >= most) return most;
  const bytes = files.reduce((sum, { path }) => sum + sizeOf(path), 0);
  return Math.max(1, Math.min(most, files.length, byCount + Math.floor(bytes / WORTH_A_THREAD.bytes)));
}

function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}
