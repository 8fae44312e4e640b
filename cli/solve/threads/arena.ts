import type { ColumnAllocator } from '../../../shared/model/allocator.ts';
import { MIB } from '../../../shared/model/size-limits.ts';

const PAGE_BYTES = 4096;
const WORDS_A_PAGE = PAGE_BYTES / 4;
/** The first word counts the pages in use, until it is set to this. */
const CLOSED = -1;
/** Up to this much may be prepared in vain. */
const PAGES_AHEAD = (16 * MIB) / PAGE_BYTES;

/** Memory that two threads share. It is handed out in order and never taken back; what nobody touches costs nothing. */
export class Arena {
  readonly buffer: SharedArrayBuffer;
  /** Some request did not fit. */
  isFull = false;
  private readonly words: Int32Array;
  private usedBytes = PAGE_BYTES;

  constructor(buffer: SharedArrayBuffer) {
    this.buffer = buffer;
    this.words = new Int32Array(buffer);
  }

  static ofSize(bytes: number): Arena {
    const arena = new Arena(new SharedArrayBuffer(Math.ceil(bytes / PAGE_BYTES) * PAGE_BYTES));
    arena.announce(1);
    return arena;
  }

  /** Falls back on ordinary memory once the arena is full or closed. */
  readonly allocate: ColumnAllocator = (Type, count) => {
    const bytes = Type.BYTES_PER_ELEMENT * count;
    const offset = this.usedBytes;
    this.isFull ||= offset + bytes > this.buffer.byteLength;
    if (this.isFull || this.words[0] === CLOSED) return new Type(count);
    this.usedBytes += 8 * Math.ceil(bytes / 8);
    this.announce(Math.ceil(this.usedBytes / PAGE_BYTES));
    return new Type(this.buffer, offset, count);
  };

  close(): void {
    this.announce(CLOSED);
  }

  /**
   * For the other thread, until the arena is closed. The system supplies each page when it is first touched, which
   * takes a quarter of a large file's time. So this touches pages ahead of their use, without changing them.
   */
  prepare(): void {
    const { words } = this;
    const pages = words.length / WORDS_A_PAGE;
    for (let page = 1, used = Atomics.load(words, 0); used !== CLOSED; used = Atomics.load(words, 0)) {
      if (page < Math.min(pages, used + PAGES_AHEAD)) Atomics.add(words, WORDS_A_PAGE * page++, 0);
      else Atomics.wait(words, 0, used);
    }
  }

  private announce(state: number): void {
    Atomics.store(this.words, 0, state);
    Atomics.notify(this.words, 0);
  }
}
