import type { Workload } from '../workload.ts';
import type { BestOrWhyNot, Effort, Method } from './best.ts';
import { everySubset } from './every-subset.ts';
import { inDueOrder } from './in-due-order.ts';
import { shortestFirst } from './shortest-first.ts';

/** A few seconds' worth. */
export function defaultEffort(): Effort {
  return { steps: 200_000_000 };
}

export function fitsAlone({ processing, due, release }: Workload, row: number): boolean {
  return release[row] + processing[row] <= due[row];
}

/** Solves one machine again, by methods that share no code with the solvers. */
export function findBest(work: Workload, rows: readonly number[], effort: Effort): BestOrWhyNot {
  const { due, release, required } = work;
  if (rows.some((row) => required[row] && !fitsAlone(work, row))) return 'infeasible';
  const candidates = rows.filter((row) => fitsAlone(work, row));
  let best = { onTimeWeight: 0, finish: 0 };
  for (const group of independentGroups(work, candidates)) {
    group.sort((a, b) => due[a] - due[b] || release[a] - release[b]);
    const outcome = methodFor(work, group)(work, group, effort);
    if (typeof outcome === 'string') return outcome;
    best = { onTimeWeight: best.onTimeWeight + outcome.onTimeWeight, finish: outcome.finish };
  }
  return best;
}

/** Splits the jobs wherever all those released so far are due before the next is released. */
function independentGroups({ due, release }: Workload, rows: number[]): number[][] {
  const groups: number[][] = [];
  let lastDue = Number.NEGATIVE_INFINITY;
  for (const row of rows.sort((a, b) => release[a] - release[b])) {
    if (release[row] > lastDue) groups.push([]);
    groups[groups.length - 1].push(row);
    lastDue = Math.max(lastDue, due[row]);
  }
  return groups;
}

function methodFor({ release, weight, required }: Workload, rows: readonly number[]): Method {
  const optional = rows.filter((row) => !required[row]);
  const hasOneWeight = optional.every((row) => weight[row] === weight[optional[0]]);
  if (hasOneWeight && rows.every((row) => release[row] === release[rows[0]])) return shortestFirst;
  return rows.every((row, rank) => rank === 0 || release[rows[rank - 1]] <= release[row]) ? inDueOrder : everySubset;
}
