import { Flow } from './flow.ts';
import { extentsOf, type Knapsacks } from './knapsacks.ts';
import type { LpSolver } from './lp-solver.ts';
import { Simplex } from './simplex.ts';

/** Where no span has a gap the relaxation is a flow, whose pivots are far cheaper. */
export function lpSolverFor(knapsacks: Knapsacks): LpSolver {
  const isUnbroken = (span: Int32Array): boolean => span.length === 0 || span[span.length - 1] - span[0] < span.length;
  return knapsacks.spans.every(isUnbroken)
    ? new Flow({ ...knapsacks, ...extentsOf(knapsacks) })
    : new Simplex(knapsacks);
}
