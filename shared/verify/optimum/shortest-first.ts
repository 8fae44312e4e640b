import { sumOver } from '../workload.ts';
import type { Method } from './best.ts';

/**
 * For equal weights and one release date, in O(n log n): place the required jobs, then add the others shortest first,
 * each if every job placed stays on time. Moore's rule goes by due date and drops jobs; this never drops one.
 */
export const shortestFirst: Method = ({ processing, due, release, weight, required }, rows) => {
  const ready = rows.length > 0 ? release[rows[0]] : 0;
  const slack = new SlackTree(rows.map((row) => due[row] - ready));
  const lengths = Float64Array.from(rows, (row) => (required[row] ? -1 : processing[row]));
  const placed: number[] = [];
  for (const rank of rows.map((_, index) => index).sort((a, b) => lengths[a] - lengths[b])) {
    const row = rows[rank];
    if (slack.leastFrom(rank) >= processing[row]) {
      slack.place(rank, processing[row]);
      placed.push(row);
    } else if (required[row]) return 'infeasible';
  }
  return { onTimeWeight: sumOver(placed, weight), finish: ready + sumOver(placed, processing) };
};

/** For each due date, the time left before it after the work placed at or before it. */
class SlackTree {
  private readonly leaves: number;
  /** A node's least slack, counting only the work within the node. */
  private readonly least: Float64Array;
  private readonly load: Float64Array;

  constructor(dueDates: readonly number[]) {
    this.leaves = 2 ** Math.ceil(Math.log2(dueDates.length + 1));
    this.load = new Float64Array(2 * this.leaves);
    this.least = new Float64Array(2 * this.leaves).fill(Number.POSITIVE_INFINITY);
    this.least.set(dueDates, this.leaves);
    for (let node = this.leaves - 1; node > 0; node--) this.refresh(node);
  }

  leastFrom(rank: number): number {
    const { least, load } = this;
    let slack = least[this.leaves + rank];
    for (let node = this.leaves + rank; node > 1; node >>= 1) {
      slack = node & 1 ? slack - load[node - 1] : Math.min(slack, least[node + 1] - load[node]);
    }
    return slack;
  }

  place(rank: number, length: number): void {
    const leaf = this.leaves + rank;
    this.load[leaf] += length;
    this.least[leaf] -= length;
    for (let node = leaf >> 1; node > 0; node >>= 1) this.refresh(node);
  }

  private refresh(node: number): void {
    const { least, load } = this;
    load[node] = load[2 * node] + load[2 * node + 1];
    least[node] = Math.min(least[2 * node], least[2 * node + 1] - load[2 * node]);
  }
}
