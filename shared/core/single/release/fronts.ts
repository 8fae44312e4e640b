/**
 * Pareto fronts laid end to end in one buffer. A front is a run of (time, value) points, both ascending:
 * the most value that can be had by each time.
 */
export class Fronts {
  times = new Float64Array(256);
  values = new Float64Array(256);
  /** The current front is the points from `first` up to `end`. */
  first = 0;
  end = 0;
  private readonly maxPoints: number;

  constructor(memoryBytes: number) {
    // Two numbers a point, and the old buffers live on for a moment when they grow.
    this.maxPoints = Math.min(2 ** 30, Math.floor(memoryBytes / 24));
  }

  reset(): void {
    this.times[0] = -Infinity;
    this.values[0] = 0;
    this.first = 0;
    this.end = 1;
  }

  /** Skips the points that are beaten once all times up to `time` count as equal. */
  skipTo(time: number): void {
    while (this.first + 1 < this.end && this.times[this.first + 1] <= time) this.first++;
  }

  /** Appends the front that results from offering a job between two times. False if memory is short. */
  offer(earliestStart: number, latestEnd: number, length: number, multiplier: number): boolean {
    const { first, end } = this;
    if (!this.reserve(end + 2 * (end - first))) return false;
    const { times, values } = this;
    let skipping = first;
    let out = end;
    let best = -Infinity;
    let isChanged = false;
    let taking = first;
    while (taking + 1 < end && times[taking + 1] <= earliestStart) taking++;
    for (; taking < end; taking++) {
      const time = Math.max(times[taking], earliestStart) + length;
      if (time > latestEnd) break;
      for (; skipping < end && times[skipping] <= time; skipping++) {
        if (values[skipping] <= best) continue;
        times[out] = times[skipping];
        values[out++] = best = values[skipping];
      }
      const value = values[taking] + multiplier;
      if (value <= best) continue;
      if (out > end && times[out - 1] === time) out--;
      times[out] = time;
      values[out++] = best = value;
      isChanged = true;
    }
    if (!isChanged) return true;
    for (; skipping < end; skipping++) {
      if (values[skipping] <= best) continue;
      times[out] = times[skipping];
      values[out++] = values[skipping];
    }
    this.first = end;
    this.end = out;
    return true;
  }

  /** Forgets the earlier fronts, and the points of the current one that fail the test. */
  retain(isUseful: (time: number, value: number) => boolean): void {
    const { times, values, first, end } = this;
    this.first = this.end = 0;
    for (let point = first; point < end; point++) {
      if (!isUseful(times[point], values[point])) continue;
      times[this.end] = times[point];
      values[this.end++] = values[point];
    }
  }

  private reserve(points: number): boolean {
    if (points <= this.times.length) return true;
    if (points > this.maxPoints) return false;
    const grown = (old: Float64Array): Float64Array<ArrayBuffer> => {
      const buffer = new Float64Array(Math.min(this.maxPoints, 3 * points));
      buffer.set(old.subarray(0, this.end));
      return buffer;
    };
    this.times = grown(this.times);
    this.values = grown(this.values);
    return true;
  }
}
