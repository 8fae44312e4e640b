/** A browser unzips all that it is given at once, and a byte may become a thousand. */
const SLICE_BYTES = 2 ** 14;

function* slicesOf(pieces: readonly Uint8Array[]): Generator<Uint8Array<ArrayBuffer>> {
  for (const piece of pieces) {
    for (let at = 0; at < piece.length; at += SLICE_BYTES) yield new Uint8Array(piece.subarray(at, at + SLICE_BYTES));
  }
}

/** Unzips the pieces of one gzip stream, checking its checksum. */
export async function* gunzipStream(pieces: readonly Uint8Array[]): AsyncGenerator<Uint8Array> {
  const slices = slicesOf(pieces);
  const source = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull(controller): void {
      const { done, value } = slices.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  // Not every browser can iterate a stream.
  const reader = source.pipeThrough<Uint8Array>(new DecompressionStream('gzip')).getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    // A stream that has failed reports its failure again here.
    reader.cancel().catch(() => {});
  }
}

/** Whether `gunzipStream` failed because of its input. */
export function isBadGzip(error: unknown): error is Error {
  return error instanceof TypeError;
}
