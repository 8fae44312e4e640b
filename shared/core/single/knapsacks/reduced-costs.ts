import { gather, invert } from '../../support/indices.ts';
import { sortedOrder } from '../../support/sort.ts';
import type { Knapsacks } from './knapsacks.ts';

/**
 * Of two jobs that span the same constraints, some best choice never prefers the one that is no shorter and no heavier.
 * So a job goes against the LP solution only together with all that would do so before it. Returns, for each of `jobs`,
 * its reduced cost with theirs added. Of identical jobs, the earlier in `jobs` is preferred.
 */
export function jointReducedCosts(
  knapsacks: Knapsacks,
  rounded: Uint8Array,
  reducedCost: Float64Array,
  jobs: Uint32Array,
): Float64Array {
  const { length, weight, kind } = knapsacks;
  const byKind = (a: number, b: number): number => kind[a] - kind[b];
  const byMerit = (a: number, b: number): number =>
    length[a] - length[b] || weight[b] - weight[a] || rounded[b] - rounded[a];
  const places = jobs.map((_, at) => at).sort((a, b) => byKind(jobs[a], jobs[b]) || byMerit(jobs[a], jobs[b]) || a - b);

  const joint = new Float64Array(jobs.length);
  const accumulate = (group: Uint32Array, sign: number): void => {
    const weights = gather(
      weight,
      group.map((at) => jobs[at]),
    );
    const ranks = invert(sortedOrder(weights.map((value) => sign * value)));
    // A Fenwick tree of the reduced costs so far, by weight.
    const sums = new Float64Array(group.length + 1);
    group.forEach((at, index) => {
      for (let node = ranks[index] + 1; node < sums.length; node += node & -node) sums[node] += reducedCost[jobs[at]];
      for (let node = ranks[index] + 1; node > 0; node -= node & -node) joint[at] += sums[node];
    });
  };
  for (let first = 0, end = 1; first < places.length; first = end++) {
    while (end < places.length && byKind(jobs[places[first]], jobs[places[end]]) === 0) end++;
    const peers = places.subarray(first, end);
    accumulate(
      peers.filter((at) => !rounded[jobs[at]]),
      -1,
    );
    accumulate(peers.filter((at) => rounded[jobs[at]]).reverse(), 1);
  }
  return joint;
}
