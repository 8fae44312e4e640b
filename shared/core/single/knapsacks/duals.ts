import { sum } from '../../support/columns.ts';
import type { Knapsacks } from './knapsacks.ts';

/** What a tick of room costs. Any dual values that are not negative give a true bound. */
export interface Duals {
  readonly ofConstraint: Float64Array;
  /** The sum over each kind's span. */
  readonly ofKind: Float64Array;
}

/** The solution of the linear relaxation, in which part of a job earns part of its weight. */
export interface LpSolution {
  /** No choice weighs more. */
  readonly bound: number;
  /** Each job's value in the LP solution, rounded to 0 or 1 so that the jobs at 1 fit together. */
  readonly rounded: Uint8Array;
  /** For each job, how far the bound falls for the choices that go against its rounded value. Reduced costs add up. */
  readonly reducedCost: Float64Array;
}

export function dualsOf({ spans }: Knapsacks, ofConstraint: Float64Array): Duals {
  const ofKind = new Float64Array(spans.length);
  for (let kind = 0; kind < spans.length; kind++) {
    const span = spans[kind];
    for (let at = 0; at < span.length; at++) ofKind[kind] += ofConstraint[span[at]];
  }
  return { ofConstraint, ofKind };
}

/** The job's weight less the dual value of the room it takes. */
export function reducedCostOf({ length, weight, kind }: Knapsacks, { ofKind }: Duals, job: number): number {
  return weight[job] - length[job] * ofKind[kind[job]];
}

/**
 * The most weight that the jobs from `firstJob` on can have: all positive reduced cost, plus the dual value of all
 * room.
 */
export function boundAt(knapsacks: Knapsacks, duals: Duals, firstJob = 0, firstConstraint = 0): number {
  const { length, room } = knapsacks;
  let bound = 0;
  for (let job = firstJob; job < length.length; job++) bound += Math.max(0, reducedCostOf(knapsacks, duals, job));
  for (let at = firstConstraint; at < room.length; at++) bound += duals.ofConstraint[at] * room[at];
  return bound;
}

/**
 * More than rounding can take from a bound, for each unit of its size and of the total weight. A bound is a sum of
 * positive terms, a few for each job and constraint, and a job's term takes one rounding for each of its constraints.
 */
export function roundingShare({ length, room }: Knapsacks): number {
  return (length.length + room.length + 16) * 2 ** -50;
}

export function lpSolutionOf(knapsacks: Knapsacks, duals: Duals, rounded: Uint8Array): LpSolution {
  const bound = boundAt(knapsacks, duals);
  return {
    bound: bound + (bound + sum(knapsacks.weight)) * roundingShare(knapsacks),
    rounded,
    reducedCost: knapsacks.weight.map((_, job) =>
      Math.max(0, (rounded[job] ? 1 : -1) * reducedCostOf(knapsacks, duals, job)),
    ),
  };
}
