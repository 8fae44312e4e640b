import { closeSync, openSync, writeFile, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ResultFile } from '../shared/results/result.ts';
import { commitResult } from './output/commit.ts';

export type FileToWrite = Pick<ResultFile, 'name' | 'chunks'>;

/** Writes all these files into a folder that has none of their names. */
export type FilesWriter = (folder: string, files: readonly FileToWrite[]) => Promise<void>;

/** Below this, handing a write to another thread costs more than it saves. */
const BACKGROUND_BYTES = 512 * 1024;

/** Replaces the result in `folder`. The `writer` is given a staging folder, and not `folder` itself. */
export async function writeResult(
  folder: string,
  summaryText: string,
  files: readonly FileToWrite[],
  writer: FilesWriter = writeInTurn,
): Promise<void> {
  await commitResult(folder, {
    summaryText,
    paths: files.map(({ name }) => name),
    keepsEarlierRuns: false,
    write: (staging) => writer(staging, files).then(() => true),
  });
}

async function writeInTurn(folder: string, files: readonly FileToWrite[]): Promise<void> {
  for (const file of files) await writeChunks(join(folder, file.name), file);
}

/** They take turns: one is filled while Node's thread pool writes the other. */
const buffers: Uint8Array[] = [];

/** One file at a time on each thread, as all share the buffers. */
export async function writeChunks(path: string, file: FileToWrite): Promise<void> {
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
