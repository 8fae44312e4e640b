import { createGunzip } from 'node:zlib';
import { LIMITS } from '../../model/size-limits.ts';
import { asBuffer } from './bytes.ts';
import { damaged, textTooLarge } from './refusals.ts';
import type { TableOptions } from './table.ts';

const CHUNK_BYTES = 2 ** 18;
/** Tables seldom shrink more than this. A file that claims to is measured before it gets any memory. */
const USUAL_RATIO = 20;

/** Unzips the pieces of one gzip stream, checking its checksum. */
export async function* gunzipChunks(...pieces: Uint8Array[]): AsyncGenerator<Uint8Array> {
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  for (const piece of pieces) stream.write(piece);
  try {
    yield* stream.end();
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && String(error.code).startsWith('Z_'))) throw error;
    throw damaged(`it does not unzip (${error.message})`);
  }
}

/** Fills `target` as far as it reaches, reserves what lies past it, and returns the whole size. */
async function unzipInto(target: Uint8Array, bytes: Uint8Array, options: TableOptions): Promise<number> {
  let size = 0;
  for await (const chunk of gunzipChunks(bytes)) {
    if (size + chunk.length > LIMITS.textBytes) throw textTooLarge();
    if (size + chunk.length <= target.length) target.set(chunk, size);
    else options.reserve(chunk.length);
    size += chunk.length;
  }
  return size;
}

export async function gunzip(bytes: Uint8Array, options: TableOptions): Promise<Uint8Array> {
  // The trailer is only a hint: it gives the last member's size, modulo 4 GiB.
  const claimed = bytes.length < 4 ? 0 : asBuffer(bytes).readUInt32LE(bytes.length - 4);
  const expected = claimed <= Math.min(LIMITS.textBytes, USUAL_RATIO * bytes.length) ? claimed : 0;
  options.reserve(expected);
  const guess = new Uint8Array(expected);
  const size = await unzipInto(guess, bytes, options);
  if (size <= expected) return guess.subarray(0, size);
  options.reserve(expected);
  const text = new Uint8Array(size);
  await unzipInto(text, bytes, options);
  return text;
}
