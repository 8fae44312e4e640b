import { type ColumnAllocator, newColumn } from './allocator.ts';

/** Separates cells stored as one entry. UTF-8 never holds this byte. */
export const CELL_BREAK = 0xff;

/** The share of the entries from which the size of all is judged, and the margin on that. */
const PROJECTION = { after: 1 / 16, margin: 1.25 };
const DECODED_WHOLE_UP_TO = 2 ** 14;
const MAX_BYTES = 2 ** 31 - 1;
const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function decode(bytes: Uint8Array, from: number, to: number): string {
  return decoder.decode(bytes.subarray(from, to));
}

export type PackedTexts = Pick<TextColumn, 'bytes' | 'offsets' | 'count'> & { readonly size: number };

/** Texts kept as UTF-8 end to end: ten million strings would cost gigabytes. */
export class TextColumn {
  bytes: Uint8Array = new Uint8Array(256);
  /** Entry i is `bytes` from `offsets[i]` to `offsets[i + 1]`. */
  offsets: Int32Array;
  count = 0;
  private size = 0;
  private readonly allocate: ColumnAllocator;
  /** The text of the first `wholeSize` bytes. */
  private whole = '';
  private wholeSize = 0;

  constructor(expectedCount: number, allocate = newColumn) {
    this.allocate = allocate;
    this.offsets = allocate(Int32Array, expectedCount + 2);
  }

  /** Adds to the entry being built. */
  append(source: Uint8Array, from: number, to: number): void {
    if (this.size + to - from + 1 > this.bytes.length) this.grow(to - from + 1);
    const { bytes } = this;
    let size = this.size;
    for (let at = from; at < to; at++) bytes[size++] = source[at];
    this.size = size;
  }

  /** Only straight after `append`, which leaves room for it. */
  breakCell(): void {
    this.bytes[this.size++] = CELL_BREAK;
  }

  endEntry(): void {
    if (this.count + 2 > this.offsets.length) {
      const offsets = new Int32Array(2 * this.offsets.length);
      offsets.set(this.offsets);
      this.offsets = offsets;
    }
    this.offsets[++this.count] = this.size;
  }

  /** Adds a whole entry. */
  add(text: string): void {
    if (this.size + 3 * text.length > this.bytes.length) this.grow(3 * text.length);
    const { bytes, size } = this;
    // Most texts are a few ASCII characters, for which a loop beats a call to the encoder.
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 0x80; length++)
      bytes[size + length] = text.charCodeAt(length);
    this.size += length < text.length ? encoder.encodeInto(text, bytes.subarray(size)).written : length;
    this.endEntry();
  }

  static of(texts: readonly string[]): TextColumn {
    const column = new TextColumn(texts.length);
    const whole = texts.join('');
    const bytes = encoder.encode(whole);
    if (bytes.length > whole.length) {
      for (const text of texts) column.add(text);
      return column;
    }
    // In ASCII, the texts' lengths are their sizes.
    const { offsets } = column;
    for (let index = 0; index < texts.length; index++) offsets[index + 1] = offsets[index] + texts[index].length;
    return Object.assign(column, { bytes, count: texts.length, size: bytes.length });
  }

  /** The column as plain data, which can go to another thread. */
  packed(): PackedTexts {
    const { bytes, offsets, count, size } = this;
    return { bytes, offsets, count, size };
  }

  static unpacked(packed: PackedTexts): TextColumn {
    return Object.assign(new TextColumn(0), packed);
  }

  textAt(index: number): string {
    const from = this.offsets[index];
    const to = this.offsets[index + 1];
    // Decoding costs far more a call than a byte, so a small column is decoded once, and sliced if it is ASCII.
    if (this.size <= DECODED_WHOLE_UP_TO && this.wholeSize === 0) {
      this.whole = decode(this.bytes, 0, this.size);
      this.wholeSize = this.size;
    }
    const isAtHand = to <= this.wholeSize && this.whole.length === this.wholeSize;
    return isAtHand ? this.whole.slice(from, to) : decode(this.bytes, from, to);
  }

  private grow(needed: number): void {
    if (this.size + needed > MAX_BYTES) throw new RangeError('Invalid typed array length');
    // Copies are dear, so once entries are typical, make room for all that are expected.
    const share = this.count / this.offsets.length;
    const isProjected = share >= PROJECTION.after;
    const projected = isProjected ? Math.ceil((PROJECTION.margin * this.size) / share) : 0;
    const capacity = Math.min(Math.max(2 * (this.size + needed), projected), MAX_BYTES);
    const bytes = isProjected ? this.allocate(Uint8Array, capacity) : new Uint8Array(capacity);
    bytes.set(this.bytes.subarray(0, this.size));
    this.bytes = bytes;
  }
}
