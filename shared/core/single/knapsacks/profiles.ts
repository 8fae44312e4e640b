/** Partial choices of a sweep. Each has a weight, and a profile: the room that it leaves at each open constraint. */
export class Profiles {
  count = 0;
  weight: Float64Array = new Float64Array(16);
  /** The ticks of its on-time jobs, or 0 where the tie is not to be broken. */
  work: Float64Array = new Float64Array(16);
  /** No choice that continues it weighs more. */
  bound: Float64Array = new Float64Array(16);
  pointer: Int32Array = new Int32Array(16);
  /** `stride` places for each. */
  rooms: Float64Array;
  readonly stride: number;

  constructor(stride: number) {
    this.stride = stride;
    this.rooms = new Float64Array(16 * stride);
  }

  static bytesEach(stride: number): number {
    return 28 + 8 * stride;
  }

  reserve(capacity: number): void {
    if (capacity <= this.weight.length) return;
    const size = Math.ceil(1.5 * capacity);
    const grown = (old: Float64Array, length: number): Float64Array => {
      const column = new Float64Array(length);
      column.set(old);
      return column;
    };
    const { pointer } = this;
    this.weight = grown(this.weight, size);
    this.work = grown(this.work, size);
    this.bound = grown(this.bound, size);
    this.rooms = grown(this.rooms, size * this.stride);
    this.pointer = new Int32Array(size);
    this.pointer.set(pointer);
  }

  copy(from: number, to: number, open: number): void {
    const { rooms, stride } = this;
    this.weight[to] = this.weight[from];
    this.work[to] = this.work[from];
    this.bound[to] = this.bound[from];
    this.pointer[to] = this.pointer[from];
    for (let at = 0; at < open; at++) rooms[to * stride + at] = rooms[from * stride + at];
  }

  retain(isKept: Uint8Array, open: number): void {
    let kept = 0;
    for (let state = 0; state < this.count; state++) {
      if (!isKept[state]) continue;
      if (kept < state) this.copy(state, kept, open);
      kept++;
    }
    this.count = kept;
  }
}
