import { textOf } from '../bytes.ts';
import type { TableOptions } from '../table.ts';

const encoder = new TextEncoder();
const FIRST_SIZE = 4096;

/** A list of 32-bit integers that reserves memory as it grows. */
export class IntList {
  values = new Int32Array(FIRST_SIZE);
  length = 0;
  private readonly options: TableOptions;

  constructor(options: TableOptions) {
    this.options = options;
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      this.options.reserve(2 * this.values.byteLength);
      const bigger = new Int32Array(2 * this.length);
      bigger.set(this.values);
      this.values = bigger;
    }
    this.values[this.length++] = value;
  }
}

/** Numbered texts, kept end to end as UTF-8. A workbook's shared strings come first, under their own numbers. */
export class TextPool {
  bytes = new Uint8Array(FIRST_SIZE);
  private readonly offsets: IntList;
  private readonly options: TableOptions;

  constructor(options: TableOptions) {
    this.options = options;
    this.offsets = new IntList(options);
    this.offsets.push(0);
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  add(text: string): number {
    const start = this.start(this.count);
    const needed = start + 3 * text.length;
    if (needed > this.bytes.length) {
      this.options.reserve(2 * needed);
      const bigger = new Uint8Array(2 * needed);
      bigger.set(this.bytes);
      this.bytes = bigger;
    }
    // Most cells are a few ASCII characters, for which a loop beats a call to the encoder.
    let size = 0;
    for (; size < text.length && text.charCodeAt(size) < 0x80; size++) this.bytes[start + size] = text.charCodeAt(size);
    if (size < text.length) size = encoder.encodeInto(text, this.bytes.subarray(start)).written;
    this.offsets.push(start + size);
    return this.count - 1;
  }

  start(id: number): number {
    return this.offsets.values[id];
  }

  end(id: number): number {
    return this.offsets.values[id + 1];
  }

  text(id: number): string {
    return textOf(this.bytes, this.start(id), this.end(id));
  }
}
