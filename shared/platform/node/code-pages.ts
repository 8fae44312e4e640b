import iconv from 'iconv-lite';

/** Decodes one text, chunk by chunk. A call without a chunk ends it. */
export type Decoder = (chunk?: Uint8Array) => string;

/** Node's own TextDecoder lacks the DOS code pages, and some releases read Windows-1252 as Latin-1. */
export function decoderFor(encoding: string): Decoder | undefined {
  if (!iconv.encodingExists(encoding) || /^(?:base64|hex)$/i.test(encoding)) return undefined;
  const decoder = iconv.getDecoder(encoding);
  return (chunk) =>
    chunk ? decoder.write(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)) : (decoder.end() ?? '');
}
