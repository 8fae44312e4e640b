import { setImmediate as pause } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import type { SearchControl } from '../../shared/planning/threads/control.ts';
import type { SolvedFile } from '../../shared/solve-file.ts';
import type { FoundFile } from '../job-files.ts';
import { type Attempt, attemptOf, failedAttempt } from './attempt.ts';
import { type Batch, fileSolver, store } from './one-file.ts';
import { sizeOf, threadsFor } from './threads/allot.ts';
import { Assistance } from './threads/assistance.ts';
import { Dictation } from './threads/dictation.ts';
import type { Report } from './threads/helper.ts';

export interface Listener extends SearchControl {
  readonly threads: number;
  /** The main thread begins a file. */
  began(file: FoundFile): void;
  /** In any order. `result` is there if the main thread solved and wrote the file. */
  ended(index: number, attempt: Attempt, result?: SolvedFile): void;
}

/** Threads that take over some of the main thread's work on a file. */
interface Aids {
  readonly assistance?: Assistance;
  readonly dictation?: Dictation;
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
  const solveHere = async (index: number, { assistance, dictation }: Aids): Promise<void> => {
    listener.began(files[index]);
    try {
      const result = await solve(files[index], { signal, onProgress, threads });
      const attempt = attemptOf(result, batch.isJson);
      if (await dictation?.take(result, (fault) => end(index, fault === undefined ? attempt : { fault }))) return;
      await store(batch, result, assistance?.writerOf(result));
      end(index, attempt, result);
    } catch (error) {
      end(index, failedAttempt(error));
    } finally {
      assistance?.end();
    }
  };

  const { solvers, hasScribe } = threadsFor(files, batch, threads);
  if (solvers > 1 || hasScribe) {
    const { startThread } = await import('./threads/start.ts');
    const next = new Int32Array(new SharedArrayBuffer(4));
    // The main thread keeps its full allowance, so that it refuses only what it would refuse alone.
    const memoryBytes = batch.memoryBytes / (4 * Math.max(1, solvers - 1));
    const assignment = { batch: { ...batch, memoryBytes }, files, next };
    const helpers: Promise<unknown>[] = [];
    const startHelpers = (count: number): void => {
      while (helpers.length < count) helpers.push(heardOut(startThread('helper', assignment), end));
    };
    const scribe = hasScribe && batch.out ? startThread('scribe', batch.out) : undefined;
    let dictation = scribe && new Dictation(scribe);
    startHelpers(Math.min(solvers, threads - Number(hasScribe)) - 1);
    for (let turn = 1, index = Atomics.add(next, 0, 1); index < files.length; index = Atomics.add(next, 0, 1)) {
      await solveHere(index, { dictation });
      if (signal?.aborted) Atomics.store(next, 0, files.length);
      if (dictation && hasSearched) {
        // Searches dwarf the writing, so its core is better spent on them.
        await dictation.end();
        dictation = undefined;
        startHelpers(solvers - 1);
      }
      if (turn++ % FILES_BETWEEN_PAUSES === 0) await pause();
    }
    await Promise.all([dictation?.end(), ...helpers]);
  }
  for (let index = 0; index < files.length && !signal?.aborted; index++) {
    if (isDone[index]) continue;
    const assistance = threads > 1 ? await Assistance.ifWorthIt(sizeOf(files[index]), batch.memoryBytes) : undefined;
    await solveHere(index, { assistance });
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
