import { createGunzip } from 'node:zlib';

const CHUNK_BYTES = 2 ** 18;

/** Unzips the pieces of one gzip stream, checking its checksum. */
export function gunzipStream(pieces: readonly Uint8Array[]): AsyncIterable<Uint8Array> {
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  for (const piece of pieces) stream.write(piece);
  return stream.end();
}

/** Whether `gunzipStream` failed because of its input. */
export function isBadGzip(error: unknown): error is Error {
  return String((error as { code?: unknown } | undefined)?.code).startsWith('Z_');
}
