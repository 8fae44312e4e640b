/** Most files here are small, and for those Node's streams and thread pool cost more than the reading and writing. */

import { closeSync, createReadStream, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { MIB } from '../../shared/model/size-limits.ts';
import type { FoundFile } from '../job-files.ts';

export async function* chunksOf({ path, rawPath }: FoundFile): AsyncGenerator<Uint8Array> {
  const source = rawPath ?? path;
  if (statSync(source).size <= MIB) yield readFileSync(source);
  else yield* createReadStream(source, { highWaterMark: MIB });
}

export async function saveChunks(path: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const descriptor = openSync(path, 'w');
  try {
    for await (const chunk of chunks) writeFileSync(descriptor, chunk);
  } finally {
    closeSync(descriptor);
  }
}
