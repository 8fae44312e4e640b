import { textOf } from '#platform/bytes';
import type { Rows } from './table.ts';

export { textOf };

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The same memory as a plain Uint8Array, so that hot loops see only one kind of array. */
export function asPlain(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function* slices(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function cellTexts(rows: Rows): string[] {
  return Array.from({ length: rows.count }, (_, i) => textOf(rows.bytes, rows.starts[i], rows.ends[i]));
}

export function isBlank({ bytes, starts, ends }: Rows, firstCell: number, endCell: number): boolean {
  for (let cell = firstCell; cell < endCell; cell++) {
    for (let at = starts[cell]; at < ends[cell]; at++) if (bytes[at] > 0x20) return false;
  }
  return true;
}

/** `signature` holds one byte a character. */
export function startsWith(bytes: Uint8Array, signature: string, at = 0): boolean {
  for (let i = 0; i < signature.length; i++) if (bytes[at + i] !== signature.charCodeAt(i)) return false;
  return true;
}

/** Where `signature` last begins, or -1. */
export function lastIndexOf(bytes: Uint8Array, signature: string): number {
  let at = bytes.length - signature.length;
  while (at >= 0 && !startsWith(bytes, signature, at)) at--;
  return Math.max(at, -1);
}

/** `bytes` itself if it holds `size`, else a bigger copy. */
export function withRoom(bytes: Uint8Array, size: number): Uint8Array {
  if (size <= bytes.length) return bytes;
  const bigger = new Uint8Array(Math.max(size, 2 * bytes.length));
  bigger.set(bytes);
  return bigger;
}

/** Sets the top bit of each byte that is zero, and clears all other bits. */
function zeroBytes(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
}

/** Counts LF, CR and CRLF as one each, four bytes at a time. */
export function countLineEnds(bytes: Uint8Array): number {
  const words = viewOf(bytes);
  const whole = bytes.length & ~3;
  let count = 0;
  let earlierReturns = 0;
  for (let at = 0; at < whole; at += 4) {
    const word = words.getInt32(at, true);
    const returns = zeroBytes(word ^ 0x0d0d0d0d);
    const loneFeeds = zeroBytes(word ^ 0x0a0a0a0a) & ~((returns << 8) | (earlierReturns >>> 24));
    count += Math.imul((returns | loneFeeds) >>> 7, 0x01010101) >>> 24;
    earlierReturns = returns;
  }
  for (let at = whole; at < bytes.length; at++) {
    if (bytes[at] === 0x0d || (bytes[at] === 0x0a && bytes[at - 1] !== 0x0d)) count++;
  }
  return count;
}

export function lineAt(bytes: Uint8Array, offset: number): number {
  return countLineEnds(bytes.subarray(0, offset)) + 1;
}
