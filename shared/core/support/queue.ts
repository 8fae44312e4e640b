/** A binary min-heap of jobs. Unlike a heap of ranks, it takes keys that are not known in advance. */
export class JobQueue {
  size = 0;
  private readonly keys: number[] = [];
  private readonly jobs: number[] = [];

  /** Infinite when the queue is empty. */
  get minKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  push(key: number, job: number): void {
    const { keys, jobs } = this;
    let at = this.size++;
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[at] = keys[parent];
      jobs[at] = jobs[parent];
      at = parent;
    }
    keys[at] = key;
    jobs[at] = job;
  }

  /** Removes the job with the least key. The queue must not be empty. */
  pop(): number {
    const { keys, jobs } = this;
    const least = jobs[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[last] <= keys[child]) break;
      keys[at] = keys[child];
      jobs[at] = jobs[child];
      at = child;
    }
    keys[at] = keys[last];
    jobs[at] = jobs[last];
    return least;
  }
}
