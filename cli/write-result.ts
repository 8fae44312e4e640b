import { closeSync, mkdirSync, openSync, renameSync, rmSync, writeFile, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatSummary } from '../shared/results/summary.ts';
import type { FileResult, ResultFile } from '../shared/solve-file.ts';

const UNFINISHED = '.summary.json';
const OLD_NAMES = ['summary.json', 'schedule.csv', 'lateness.csv', 'frontier.csv', 'report.html', UNFINISHED];
/** Below this, handing a write to another thread costs more than it saves. */
const BACKGROUND_BYTES = 512 * 1024;

/** The old summary goes first and the new one comes last, so that a summary never points to a mix of two results. */
export async function writeResult(folder: string, { summary, files }: FileResult): Promise<void> {
  const isNew = mkdirSync(folder, { recursive: true }) !== undefined;
  if (!isNew) for (const name of OLD_NAMES) rmSync(join(folder, name), { force: true });
  for (const file of files) await writeChunks(join(folder, file.name), file);
  writeFileSync(join(folder, UNFINISHED), formatSummary(summary), { flag: 'wx' });
  renameSync(join(folder, UNFINISHED), join(folder, 'summary.json'));
}

/** Two buffers take turns: one is filled while Node's thread pool writes the other. */
async function writeChunks(path: string, file: ResultFile): Promise<void> {
  const buffers: Uint8Array[] = [];
  let turn = 0;
  const allocate = (size: number): Uint8Array => {
    turn = 1 - turn;
    if (!(buffers[turn]?.length >= size)) buffers[turn] = Buffer.allocUnsafeSlow(size);
    return buffers[turn];
  };
  const descriptor = openSync(path, 'wx');
  let writing: Promise<void> | undefined;
  try {
    for (const chunk of file.chunks(allocate)) {
      await writing;
      if (chunk.length < BACKGROUND_BYTES) writeFileSync(descriptor, chunk);
      else
        writing = new Promise((done, fail) => writeFile(descriptor, chunk, (error) => (error ? fail(error) : done())));
    }
    await writing;
  } finally {
    closeSync(descriptor);
  }
}
