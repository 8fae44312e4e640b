/** Shared, because allocating a copy each time costs more than the selection. */
const SMALL_SCRATCH = new Float64Array(4096);

/** Picks the `places` greatest of some values. Ties are picked at even spacing, so that the choice stays varied. */
export class TopK {
  private readonly cutoff: number;
  private readonly ties: number = 0;
  private readonly placesForTies: number;
  private credit = 0;

  /** There must be more values than places. */
  constructor(values: Float64Array, places: number) {
    const copy = values.length <= SMALL_SCRATCH.length ? SMALL_SCRATCH : new Float64Array(values.length);
    copy.set(values);
    this.cutoff = select(copy, values.length, values.length - places - 1);
    this.placesForTies = places;
    for (let i = 0; i < values.length; i++) {
      if (values[i] > this.cutoff) this.placesForTies--;
      else if (values[i] === this.cutoff) this.ties++;
    }
    this.credit = this.ties >> 1;
  }

  /** Ask once for each value. */
  admits(value: number): boolean {
    if (value !== this.cutoff) return value > this.cutoff;
    this.credit += this.placesForTies;
    if (this.credit < this.ties) return false;
    this.credit -= this.ties;
    return true;
  }
}

/** Hoare's selection of the value that sorting would put at `index`. Reorders the values. */
function select(values: Float64Array, count: number, index: number): number {
  let seed = 1;
  for (let low = 0, high = count - 1; low < high; ) {
    // Bounds rise and then fall along the states, which is the worst case for a pivot from the middle.
    seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
    const pivot = values[low + ((seed >>> 2) % (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < index) low = left;
    if (index < left) high = right;
  }
  return values[index];
}
