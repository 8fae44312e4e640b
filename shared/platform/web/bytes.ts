const CHUNK_BYTES = 2 ** 13;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

/** In chunks, as the whole may be longer than any string. */
export function isUtf8(bytes: Uint8Array): boolean {
  const strict = new TextDecoder('utf-8', { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
      strict.decode(bytes.subarray(at, at + CHUNK_BYTES), { stream: true });
    strict.decode();
    return true;
  } catch {
    return false;
  }
}

export function textOf(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** One character a byte. TextDecoder's "latin1" will not do: it is Windows-1252. */
export function binaryTextOf(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
    text += String.fromCharCode(...bytes.subarray(at, at + CHUNK_BYTES));
  return text;
}

export function indexOfByte(bytes: Uint8Array, byte: number): number {
  return bytes.indexOf(byte);
}

export function utf8Length(text: string): number {
  return encoder.encode(text).length;
}
