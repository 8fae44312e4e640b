import { sumOver, type Workload } from '../workload.ts';
import type { BestOrWhyNot, Effort } from './best.ts';

const MAX_JOBS = 13;

export interface Conditions {
  /** Identical machines. */
  readonly count: number;
  /** By row: the working time by which a job must end, late or not. */
  readonly limit?: Float64Array;
}

/** For small cases with limits or pools: every order of every set of jobs, and every way to share out the sets. */
export function everyArrangement(
  work: Workload,
  rows: readonly number[],
  { count, limit }: Conditions,
  effort: Effort,
): BestOrWhyNot {
  const machines = Math.min(count, rows.length);
  const steps = 2 ** rows.length * rows.length ** 2 + Math.max(0, machines - 1) * 3 ** rows.length;
  if (rows.length > MAX_JOBS || effort.steps < steps) return 'too-hard';
  effort.steps -= steps;
  const alone = leastLateWeights(work, rows, limit);
  let shared = alone;
  for (let machine = 1; machine < machines; machine++) {
    const before = shared;
    shared = before.map((least, set) => {
      let best = least;
      for (let own = set; own > 0; own = (own - 1) & set) best = Math.min(best, alone[own] + before[set ^ own]);
      return best;
    });
  }
  const least = shared[shared.length - 1];
  return Number.isFinite(least)
    ? { onTimeWeight: sumOver(rows, work.weight) - least, finish: Number.NaN }
    : 'infeasible';
}

/** For each set of jobs on one machine; Infinity if it cannot keep its required jobs and limits. */
function leastLateWeights(
  { processing, due, release, weight, required }: Workload,
  rows: readonly number[],
  limit?: Float64Array,
): Float64Array {
  // For each set, the earliest finish with each late weight.
  const finishes = Array.from({ length: 2 ** rows.length }, () => new Map<number, number>());
  finishes[0].set(0, 0);
  return Float64Array.from(finishes.keys(), (set) => {
    let least = Number.POSITIVE_INFINITY;
    let earliest = Number.POSITIVE_INFINITY;
    for (const [lateWeight, finish] of [...finishes[set]].sort(([a], [b]) => a - b)) {
      if (finish >= earliest) continue;
      earliest = finish;
      least = Math.min(least, lateWeight);
      for (const [bit, row] of rows.entries()) {
        const end = Math.max(finish, release[row]) + processing[row];
        const isLate = end > due[row];
        if (set & (1 << bit) || (isLate && required[row]) || (limit && end > limit[row])) continue;
        const larger = finishes[set | (1 << bit)];
        const total = lateWeight + (isLate ? weight[row] : 0);
        larger.set(total, Math.min(end, larger.get(total) ?? end));
      }
    }
    return least;
  });
}
