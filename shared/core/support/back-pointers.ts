export const NO_POINTER = 0;
const BYTES_A_NODE = 12;

/** Lists of jobs that share their tails: how each state of the search remembers its choices. */
export class BackPointers {
  private parent = new Int32Array(16);
  private job = new Int32Array(16);
  private size = 1;
  private readonly limit: number;

  constructor(memoryBytes: number) {
    this.limit = Math.floor(memoryBytes / BYTES_A_NODE);
  }

  extend(pointer: number, job: number): number {
    this.parent[this.size] = pointer;
    this.job[this.size] = job;
    return this.size++;
  }

  *jobsOn(pointer: number): Iterable<number> {
    for (let node = pointer; node !== NO_POINTER; node = this.parent[node]) yield this.job[node];
  }

  /**
   * Makes room to extend each of the first `count` live back-pointers, which it may renumber. False if memory is short.
   */
  reserve(live: Int32Array, count: number): boolean {
    if (this.size + count <= this.job.length) return true;
    this.collect(live, count);
    const needed = this.size + count;
    // Collecting a nearly full pool again and again would take longer than the search.
    if (needed * 1.25 > this.limit) return false;
    if (needed * 3 > this.job.length && this.job.length < this.limit) this.grow(Math.min(this.limit, needed * 4));
    return true;
  }

  private collect(live: Int32Array, count: number): void {
    const { parent, job, size } = this;
    const moved = new Int32Array(size);
    for (let i = 0; i < count; i++) moved[live[i]] = 1;
    for (let node = size - 1; node > 0; node--) moved[parent[node]] |= moved[node];
    moved[NO_POINTER] = NO_POINTER;
    let next = 1;
    for (let node = 1; node < size; node++) {
      if (!moved[node]) continue;
      parent[next] = moved[parent[node]];
      job[next] = job[node];
      moved[node] = next++;
    }
    for (let i = 0; i < count; i++) live[i] = moved[live[i]];
    this.size = next;
  }

  private grow(capacity: number): void {
    const { parent, job, size } = this;
    this.parent = new Int32Array(capacity);
    this.parent.set(parent.subarray(0, size));
    this.job = new Int32Array(capacity);
    this.job.set(job.subarray(0, size));
  }
}
