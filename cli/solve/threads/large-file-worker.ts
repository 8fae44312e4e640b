import { parentPort } from 'node:worker_threads';
import { type PackedPlan, unpackPlan } from '../../../shared/planning/threads/packed-plan.ts';
import { filesOf } from '../../../shared/results/result.ts';
import type { Summary } from '../../../shared/results/summary.ts';
import { Arena } from './arena.ts';
import { writeShare } from './share-files.ts';

export interface WritingOrder {
  readonly folder: string;
  readonly summary: Summary;
  readonly plan: PackedPlan;
  /** One shared entry: how many of the files have been taken. */
  readonly next: Int32Array;
}

/** Prepares memory while the main thread reads and plans one file, and then writes some of its results. */
export function work(memory: SharedArrayBuffer): void {
  new Arena(memory).prepare();
  parentPort?.once('message', async ({ folder, summary, plan, next }: WritingOrder) => {
    const workbook = summary.files.workbook ? await import('../../../shared/results/xlsx/workbook.ts') : undefined;
    const files = filesOf(summary, unpackPlan(plan), workbook?.workbookChunks);
    parentPort?.postMessage(await writeShare(folder, files, next));
  });
}
