import { gather, invert, sortedOrder } from '../sort.ts';
import type { Packing } from './packing.ts';

/**
 * Of two jobs that span the same checkpoints, some best choice never prefers the one that is no shorter and no heavier.
 * So a job goes against the flow only together with all that would do so before it. Returns, for each of `jobs`,
 * its regret with theirs added. Of identical jobs, the earlier in `jobs` is preferred.
 */
export function jointRegrets(
  packing: Packing,
  isUsual: Uint8Array,
  regret: Float64Array,
  jobs: Uint32Array,
): Float64Array {
  const { length, weight, from, to } = packing;
  const bySpan = (a: number, b: number): number => from[a] - from[b] || to[a] - to[b];
  const byMerit = (a: number, b: number): number =>
    length[a] - length[b] || weight[b] - weight[a] || isUsual[b] - isUsual[a];
  const places = jobs.map((_, at) => at).sort((a, b) => bySpan(jobs[a], jobs[b]) || byMerit(jobs[a], jobs[b]) || a - b);

  const joint = new Float64Array(jobs.length);
  const accumulate = (group: Uint32Array, sign: number): void => {
    const weights = gather(
      weight,
      group.map((at) => jobs[at]),
    );
    const ranks = invert(sortedOrder(weights.map((value) => sign * value)));
    // A Fenwick tree of the regrets so far, by weight.
    const sums = new Float64Array(group.length + 1);
    group.forEach((at, index) => {
      for (let node = ranks[index] + 1; node < sums.length; node += node & -node) sums[node] += regret[jobs[at]];
      for (let node = ranks[index] + 1; node > 0; node -= node & -node) joint[at] += sums[node];
    });
  };
  for (let first = 0, end = 1; first < places.length; first = end++) {
    while (end < places.length && bySpan(jobs[places[first]], jobs[places[end]]) === 0) end++;
    const peers = places.subarray(first, end);
    accumulate(
      peers.filter((at) => !isUsual[jobs[at]]),
      -1,
    );
    accumulate(peers.filter((at) => isUsual[jobs[at]]).reverse(), 1);
  }
  return joint;
}
