import { allocate } from '#platform/allocate';
import { csvCell } from '../../model/text.ts';
import { CELL_BREAK, decode } from '../../model/text-column.ts';

const COMMA = 0x2c;
const QUOTE = 0x22;
const ZERO = 0x30;
const encoder = new TextEncoder();

/** "0000" to "9999", four ASCII digits in each word, the first in the lowest byte. */
const QUADS = new Int32Array(10_000);
for (let high = 0, n = 0; high < 100; high++) {
  const first = (high / 10) | 0 | ((high % 10) << 8) | 0x30303030;
  for (let low = 0; low < 100; low++) QUADS[n++] = first | (((low / 10) | 0) << 16) | ((low % 10) << 24);
}

/** Where some spreadsheets split a cell even within quotes, so that a formula could follow. */
const MAY_SPLIT = 2;
/** Above 0 for the bytes that make a cell need quotes. */
const NEEDS_QUOTES = new Uint8Array(256);
for (const character of '",') NEEDS_QUOTES[character.charCodeAt(0)] = 1;
for (const character of ';\t\r\n') NEEDS_QUOTES[character.charCodeAt(0)] = MAY_SPLIT;
/** 1 for the first bytes of what may be a formula, the last four being those of wide signs and unusual spaces. */
const MAY_START_FORMULA = new Uint8Array(256);
for (const byte of [...encoder.encode('=+-@ \t\r\n\v\f'), 0xc2, 0xe2, 0xe3, 0xef]) MAY_START_FORMULA[byte] = 1;

/** Gives a buffer of at least `size` bytes, whose content does not matter. */
export type Allocate = (size: number) => Uint8Array;

/** Writes CSV straight into bytes. Each cell ends in a comma, and `endRow` turns the last into a line end. */
export class ByteWriter {
  size = 0;
  private bytes: Uint8Array;
  private view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Numbers are written unchecked, so a row asks for their room first; text makes its own, and keeps that room. */
  reserve(count: number): void {
    if (this.size + count + ROW_ROOM > this.bytes.length) this.grow(2 * (this.size + count + ROW_ROOM));
  }

  written(): Uint8Array {
    return this.bytes.subarray(0, this.size);
  }

  byte(value: number): void {
    this.bytes[this.size++] = value;
  }

  endRow(): void {
    this.bytes[this.size - 1] = 0x0a;
  }

  /** A safe integer, then `last`. */
  integer(value: number, last: number = COMMA): void {
    const { view } = this;
    let at = this.size;
    let rest = value;
    if (rest < 0) {
      view.setUint8(at++, 0x2d);
      rest = -rest;
    }
    if (rest < 1e8) at = leadingDigits(view, at, rest | 0);
    else {
      const high = Math.floor(rest / 1e8);
      at = eightDigits(view, leadingDigits(view, at, high | 0), (rest - high * 1e8) | 0);
    }
    view.setUint8(at, last);
    this.size = at + 1;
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
  words({ words, length }: Words): void {
    for (let i = 0; i < words.length; i++) this.view.setInt32(this.size + 4 * i, words[i], true);
    this.size += length;
  }

  /** Text that is already CSV. */
  raw(text: string): void {
    this.reserve(3 * text.length);
    this.size += encoder.encodeInto(text, this.bytes.subarray(this.size)).written;
  }

  /** A user's text as one cell, exactly as `csvCell` would give it. */
  text(source: Uint8Array, from: number, to: number): void {
    if (from < to && MAY_START_FORMULA[source[from]] === 1) {
      this.raw(`${csvCell(decode(source, from, to))},`);
      return;
    }
    this.reserve(2 * (to - from));
    const { bytes } = this;
    let size = this.size;
    let needsQuotes = 0;
    for (let at = from; at < to; at++) {
      bytes[size++] = source[at];
      needsQuotes |= NEEDS_QUOTES[source[at]];
    }
    if (needsQuotes >= MAY_SPLIT) {
      this.raw(`${csvCell(decode(source, from, to))},`);
      return;
    }
    if (needsQuotes === 1) size = writeQuoted(bytes, this.size, source, from, to);
    bytes[size] = COMMA;
    this.size = size + 1;
  }

  /** Cells that each end in CELL_BREAK. */
  texts(source: Uint8Array, from: number, to: number): void {
    for (let at = from, first = from; at < to; at++) {
      if (source[at] !== CELL_BREAK) continue;
      this.text(source, first, at);
      first = at + 1;
    }
  }

  private grow(capacity: number): void {
    const bytes = allocate(capacity);
    bytes.set(this.written());
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}

/** More than all the numbers, dates and constants of any row. */
export const ROW_ROOM = 512;

export interface Words {
  readonly words: Int32Array;
  readonly length: number;
}

/** ASCII, packed to be written four bytes at a time. */
export function wordsOf(text: string): Words {
  const words = new Int32Array(Math.ceil(text.length / 4));
  for (let i = 0; i < text.length; i++) words[i >> 2] |= text.charCodeAt(i) << (8 * (i & 3));
  return { words, length: text.length };
}

function leadingDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  const first = high === 0 ? value : high;
  const zeros = +(first < 10) + +(first < 100) + +(first < 1000);
  view.setInt32(at, QUADS[first] >>> (8 * zeros), true);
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

function writeQuoted(bytes: Uint8Array, start: number, source: Uint8Array, from: number, to: number): number {
  let size = start;
  bytes[size++] = QUOTE;
  for (let at = from; at < to; at++) {
    if (source[at] === QUOTE) bytes[size++] = QUOTE;
    bytes[size++] = source[at];
  }
  bytes[size++] = QUOTE;
  return size;
}
