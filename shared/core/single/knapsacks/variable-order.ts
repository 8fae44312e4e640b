import { indicesWhere } from '../../support/columns.ts';
import { extentsOf, type Knapsacks } from './knapsacks.ts';

/**
 * The jobs that span a constraint, in an order for a sweep to decide them. Either order can be a hundred times faster
 * than the other. `doubt` is near 1 for a job that may well go against the LP solution, and near 0 for one that hardly
 * can.
 */
export type VariableOrder = (knapsacks: Knapsacks, doubt: Float64Array) => Uint32Array;

/** Keeps few constraints open at a time, which suits a long chain of them. */
export const inTimeOrder: VariableOrder = (knapsacks, doubt) => {
  const { kind } = knapsacks;
  const { from, to } = extentsOf(knapsacks);
  return indicesWhere(from.length, (job) => from[job] < to[job]).sort(
    (a, b) => from[a] - from[b] || to[b] - to[a] || kind[a] - kind[b] || doubt[a] - doubt[b] || a - b,
  );
};

/**
 * The relaxation is furthest from the truth where only a few jobs begin or end between two constraints, since it can
 * split them at will. Deciding those first makes the bounds tight for all the rest.
 */
export const scarcestFirst: VariableOrder = (knapsacks, doubt) => {
  const { from, to } = extentsOf(knapsacks);
  const jobs = inTimeOrder(knapsacks, doubt);
  const choiceAt = new Float64Array(knapsacks.room.length + 1);
  for (const job of jobs) {
    choiceAt[from[job]] += doubt[job];
    choiceAt[to[job]] += doubt[job];
  }
  const choiceBeside = (job: number): number => Math.min(choiceAt[from[job]], choiceAt[to[job]]);
  return jobs.sort((a, b) => choiceBeside(a) - choiceBeside(b) || doubt[b] - doubt[a]);
};
