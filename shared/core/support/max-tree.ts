/** Searches a fixed list of numbers, none negative, in O(log n). */
export class MaxTree {
  private readonly leaves: number;
  private readonly most: Float64Array;

  constructor(values: Float64Array) {
    this.leaves = 1 << (32 - Math.clz32(values.length - 1));
    const most = new Float64Array(2 * this.leaves);
    most.set(values, this.leaves);
    for (let node = this.leaves - 1; node > 0; node--) most[node] = Math.max(most[2 * node], most[2 * node + 1]);
    this.most = most;
  }

  /** The first index from `from` on with at least this value. There must be one. */
  firstAtLeast(from: number, value: number): number {
    const { most, leaves } = this;
    let node = from === 0 ? 1 : leaves + from;
    while (most[node] < value) {
      while (node & 1) node >>= 1;
      node++;
    }
    while (node < leaves) node = 2 * node + +(most[2 * node] < value);
    return node - leaves;
  }

  /** Of the values from `from` up to `to`; 0 if there are none. */
  greatest(from: number, to: number): number {
    const { most, leaves } = this;
    let found = 0;
    for (let low = from + leaves, high = to + leaves; low < high; low >>= 1, high >>= 1) {
      if (low & 1) found = Math.max(found, most[low++]);
      if (high & 1) found = Math.max(found, most[--high]);
    }
    return found;
  }
}
