import { gunzipStream, isBadGzip } from '#platform/gunzip';
import { LIMITS } from '../../model/size-limits.ts';
import { viewOf } from './bytes.ts';
import { damaged, textTooLarge } from './refusals.ts';
import type { TableOptions } from './table.ts';

/** Tables seldom shrink more than this. A file that claims to is measured before it gets any memory. */
const USUAL_RATIO = 20;

/** Unzips the pieces of one gzip stream, checking its checksum. */
export async function* gunzipChunks(...pieces: Uint8Array[]): AsyncGenerator<Uint8Array> {
  try {
    yield* gunzipStream(pieces);
  } catch (error) {
    if (!isBadGzip(error)) throw error;
    throw damaged(`it does not unzip (${error.message || 'bad data'})`);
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
  const claimed = bytes.length < 4 ? 0 : viewOf(bytes).getUint32(bytes.length - 4, true);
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
