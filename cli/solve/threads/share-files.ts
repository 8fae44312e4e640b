import { join } from 'node:path';
import { RESULT_FILES } from '../../../shared/results/file-names.ts';
import { type FileToWrite, writeChunks } from '../../result-folder.ts';

const { workbook, schedule, frontier, changes, lateness, report, tradeoff, previous } = RESULT_FILES;
/** So that the threads end at about the same time. Only the main thread has the last. */
const SLOWEST_FIRST: readonly string[] = [workbook, schedule, frontier, changes, lateness, report, tradeoff, previous];

/** Writes one file after another, until every file has been taken by some thread. Returns the names of its own. */
export async function writeShare(folder: string, files: readonly FileToWrite[], next: Int32Array): Promise<string[]> {
  const queue = files.toSorted((a, b) => SLOWEST_FIRST.indexOf(a.name) - SLOWEST_FIRST.indexOf(b.name));
  const written: string[] = [];
  for (let turn = Atomics.add(next, 0, 1); turn < queue.length; turn = Atomics.add(next, 0, 1)) {
    await writeChunks(join(folder, queue[turn].name), queue[turn]);
    written.push(queue[turn].name);
  }
  return written;
}
