/**
 * A max-heap of distinct integers below a known limit, as a tree of 32-bit sets.
 * Each operation touches one word a level, five levels for ten million, and compares nothing.
 */
export class RankHeap {
  private readonly words: Int32Array;
  /** Where each level begins in `words`, leaves first. */
  private readonly levels: number[] = [];

  constructor(limit: number) {
    let total = 0;
    let width = limit;
    do {
      width = Math.max(1, Math.ceil(width / 32)) | 0;
      this.levels.push(total);
      total += width;
    } while (width > 1);
    this.words = new Int32Array(total);
  }

  push(rank: number): void {
    const { words, levels } = this;
    for (let level = 0, bit = rank | 0; level < levels.length; level++, bit >>= 5) {
      const at = levels[level] + (bit >> 5);
      const before = words[at];
      words[at] = before | (1 << bit);
      if (before !== 0) return;
    }
  }

  /** Removes the greatest. The heap must not be empty. */
  pop(): number {
    const { words, levels } = this;
    let rank = 0;
    for (let level = levels.length - 1; level >= 0; level--) {
      rank = (rank << 5) | (31 - Math.clz32(words[levels[level] + rank]));
    }
    for (let level = 0, bit = rank; level < levels.length; level++, bit >>= 5) {
      const at = levels[level] + (bit >> 5);
      words[at] &= ~(1 << bit);
      if (words[at] !== 0) break;
    }
    return rank;
  }
}
