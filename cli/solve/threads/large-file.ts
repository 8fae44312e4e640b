import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import type { ColumnAllocator } from '../../../shared/model/allocator.ts';
import { MIB } from '../../../shared/model/size-limits.ts';
import { packPlan } from '../../../shared/planning/threads/packed-plan.ts';
import type { SolvedFile } from '../../../shared/solve-file.ts';
import { type FilesWriter, writeChunks } from '../../result-folder.ts';
import { Arena } from './arena.ts';
import type { WritingOrder } from './large-file-worker.ts';
import { writeShare } from './share-files.ts';

/** A smaller file is done before a thread could be of use. */
const MIN_FILE_BYTES = 6 * MIB;
/** Enough for the columns of a compressed file too. */
const ARENA = { timesTheFile: 24, mostBytes: 2040 * MIB };
/** The columns are shared, but each machine's calendar and figures have to be copied. */
const MAX_MACHINES = 100;

/** The main thread's side of a worker that helps with one large file. No result depends on that thread. */
export class LargeFileWorker {
  /** For the columns that the worker will read. */
  readonly allocate: ColumnAllocator;
  private readonly arena: Arena;
  private readonly thread: Worker;
  /** The files that it wrote. None if it failed. */
  private readonly written: Promise<string[]>;

  private constructor(arena: Arena, thread: Worker) {
    this.arena = arena;
    this.thread = thread;
    this.written = new Promise((tell) => {
      thread
        .on('message', tell)
        .on('error', () => undefined)
        .on('exit', () => tell([]));
    });
    this.allocate = arena.allocate;
  }

  static async ifWorthIt(fileBytes: number, memoryBytes: number): Promise<LargeFileWorker | undefined> {
    const arenaBytes = Math.min(ARENA.timesTheFile * fileBytes, ARENA.mostBytes);
    // The reader's sums know nothing of a second thread, so it is only for files that fit with room to spare.
    if (fileBytes < MIN_FILE_BYTES || 2 * arenaBytes > memoryBytes) return undefined;
    const { startThread } = await import('./start.ts');
    try {
      const arena = Arena.ofSize(arenaBytes);
      const thread = startThread('largeFile', arena.buffer);
      return thread && new LargeFileWorker(arena, thread);
    } catch {
      // The system would not set aside so much memory.
      return undefined;
    }
  }

  /** Writes the result's files on both threads, where its plan is cheap to hand over. */
  writerOf({ summary, plan }: SolvedFile): FilesWriter | undefined {
    this.arena.close();
    if (plan === undefined || plan.machines.length > MAX_MACHINES || this.arena.isFull) return undefined;
    return async (folder, files) => {
      const next = new Int32Array(new SharedArrayBuffer(4));
      this.thread.postMessage({ folder, summary, plan: packPlan(plan), next } satisfies WritingOrder);
      // After a failure too, both must have stopped before anything else is done.
      const [own] = await Promise.allSettled([writeShare(folder, files, next), this.written]);
      if (own.status === 'rejected') throw own.reason;
      const written = [...own.value, ...(await this.written)];
      // What the other thread failed at is tried here, where a fault can be explained.
      for (const file of files.filter(({ name }) => !written.includes(name))) {
        rmSync(join(folder, file.name), { force: true });
        await writeChunks(join(folder, file.name), file);
      }
    };
  }

  end(): void {
    this.arena.close();
    void this.thread.terminate();
  }
}
