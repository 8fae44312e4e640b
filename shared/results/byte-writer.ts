import { allocate } from '#platform/allocate';

const COMMA = 0x2c;
const ZERO = 0x30;
/** More than all the numbers, dates and constants of any row. */
export const ROW_ROOM = 512;
/** Up to here, a loop over the characters of one or two bytes beats a call to the encoder. */
const SHORT_TEXT = 32;
const encoder = new TextEncoder();

/** "0000" to "9999", four ASCII digits in each word, the first in the lowest byte. */
const QUADS = new Int32Array(10_000);
for (let high = 0, n = 0; high < 100; high++) {
  const first = (high / 10) | 0 | ((high % 10) << 8) | 0x30303030;
  for (let low = 0; low < 100; low++) QUADS[n++] = first | (((low / 10) | 0) << 16) | ((low % 10) << 24);
}

/** Gives a buffer of at least `size` bytes, whose content does not matter. */
export type Allocate = (size: number) => Uint8Array;

/** Writes UTF-8 straight into bytes, without the many small strings that joining would take. */
export class ByteWriter {
  size = 0;
  /** Both are replaced when more room is made. */
  bytes: Uint8Array;
  view: DataView;
  /** The same memory as it was given. The loops see one kind of array, and callers on Node get their Buffers. */
  private given: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.given = bytes;
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Numbers are written unchecked, so a row asks for their room first; text makes its own, and keeps that room. */
  reserve(count: number): void {
    if (this.size + count + ROW_ROOM > this.bytes.length) this.grow(2 * (this.size + count + ROW_ROOM));
  }

  written(): Uint8Array {
    return this.given.subarray(0, this.size);
  }

  byte(value: number): void {
    this.bytes[this.size++] = value;
  }

  /** A safe integer, then `last`. */
  integer(value: number, last: number = COMMA): void {
    this.size = putInteger(this.view, this.size, value);
    this.byte(last);
  }

  /** The digits after a decimal point, without trailing zeros; `value` is above 0 and below 10^`decimals`. */
  fraction(value: number, decimals: number): void {
    const from = this.size;
    this.integer(value);
    const { bytes } = this;
    const zeros = decimals - (this.size - 1 - from);
    if (zeros > 0) {
      for (let at = this.size - 2; at >= from; at--) bytes[at + zeros] = bytes[at];
      for (let at = from; at < from + zeros; at++) bytes[at] = ZERO;
    }
    let end = from + decimals;
    while (bytes[end - 1] === ZERO) end--;
    bytes[end] = COMMA;
    this.size = end + 1;
  }

  /** Two digits, then `last`. */
  pair(value: number, last: number): void {
    this.view.setInt32(this.size, (QUADS[value] >>> 16) | (last << 16), true);
    this.size += 3;
  }

  /** A short constant from `wordsOf`. */
  words(words: Words): void {
    this.size = putWords(this.view, this.size, words);
  }

  /** Text as it stands, with nothing escaped. */
  raw(text: string): void {
    const { length } = text;
    this.reserve(3 * length);
    const { bytes } = this;
    let { size } = this;
    let done = 0;
    for (; done < length && length <= SHORT_TEXT; done++) {
      const code = text.charCodeAt(done);
      if (code >= 0x800) break;
      if (code >= 0x80) bytes[size++] = 0xc0 | (code >> 6);
      bytes[size++] = code < 0x80 ? code : 0x80 | (code & 0x3f);
    }
    this.size = done === length ? size : this.size + encoder.encodeInto(text, bytes.subarray(this.size)).written;
  }

  private grow(capacity: number): void {
    const roomier = new ByteWriter(allocate(capacity));
    roomier.bytes.set(this.written());
    ({ given: this.given, bytes: this.bytes, view: this.view } = roomier);
  }
}

/** The length of a short text in bytes, and then those bytes, four at a time. */
export type Words = readonly number[];

const packer = new ByteWriter(new Uint8Array(2 * ROW_ROOM));

export function wordsOf(text: string): Words {
  packer.size = 0;
  packer.raw(text);
  const words = [packer.size];
  for (let at = 0; at < packer.size; at += 4) words.push(packer.view.getInt32(at, true));
  return words;
}

// These return where they end, so that a tight loop can keep its place in a local. They may write a little past it.

export function putWords(view: DataView, at: number, words: Words): number {
  for (let i = 1; i < words.length; i++) view.setInt32(at + 4 * (i - 1), words[i], true);
  return at + words[0];
}

export function putInteger(view: DataView, from: number, value: number): number {
  let at = from;
  if (value < 0) view.setUint8(at++, 0x2d);
  const size = Math.abs(value);
  if (size < 1e8) return leadingDigits(view, at, size | 0);
  const high = Math.floor(size / 1e8);
  return eightDigits(view, leadingDigits(view, at, high | 0), (size - high * 1e8) | 0);
}

function leadingDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  const first = QUADS[high === 0 ? value : high];
  // The lowest bit that differs from "0000" is in the first digit that counts, and the last digit always does.
  const digits = (first ^ 0x30303030) | 0x01000000;
  const zeros = (31 - Math.clz32(digits & -digits)) >> 3;
  view.setInt32(at, first >>> (8 * zeros), true);
  if (high === 0) return at + 4 - zeros;
  view.setInt32(at + 4 - zeros, QUADS[value - high * 10_000], true);
  return at + 8 - zeros;
}

function eightDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  view.setInt32(at, QUADS[high], true);
  view.setInt32(at + 4, QUADS[value - high * 10_000], true);
  return at + 8;
}
