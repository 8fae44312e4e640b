import { type Feature, featuresOf } from './features.ts';
import { solveMoore } from './moore.ts';
import { solveParallel } from './parallel/solve.ts';
import type { Budget, Problem, Solution, Solver } from './problem.ts';
import { solveReplan } from './replan/solve.ts';
import { startingAt } from './sequencing/timing.ts';
import { solveWithDeadlines } from './single/deadlines/solve.ts';
import { solveWithReleases } from './single/release/solve.ts';
import { solveAroundRequired } from './single/required.ts';
import { solveWeighted } from './single/weighted/solve.ts';
import { solveAroundZeroWeights } from './single/zero-weights.ts';
import { reportingImprovements } from './support/budget.ts';

interface Method {
  /** It solves any problem that has no other features. */
  readonly handles: readonly Feature[];
  /** `solveSimpler` is for the problems with fewer features that it reduces this one to, or takes bounds from. */
  solve(problem: Problem, budget: Budget, solveSimpler: Solver): Solution;
}

const ONE_MACHINE: Feature[] = ['weights', 'required', 'commonRelease', 'releaseDates', 'nestedWindows', 'zeroWeights'];

/** Cheapest first. docs/solvers.md draws this table. */
const METHODS: readonly Method[] = [
  { handles: [], solve: solveMoore },
  { handles: ['weights'], solve: solveWeighted },
  { handles: ['weights', 'required'], solve: solveAroundRequired },
  {
    handles: ['weights', 'required', 'commonRelease'],
    solve: (problem, budget, solveSimpler) => solveSimpler(startingAt(problem, problem.release?.[0] ?? 0), budget),
  },
  {
    handles: ['weights', 'required', 'releaseDates', 'nestedWindows'],
    solve: (problem, budget) => solveWithReleases(problem, budget),
  },
  { handles: ONE_MACHINE, solve: solveAroundZeroWeights },
  { handles: ['weights', 'required', 'commonRelease', 'zeroWeights', 'deadlines'], solve: solveWithDeadlines },
  { handles: [...ONE_MACHINE, 'deadlines', 'parallelMachines'], solve: solveParallel },
  { handles: [...ONE_MACHINE, 'deadlines', 'parallelMachines', 'replan'], solve: solveReplan },
];

/** The mixes of features that take polynomial time: Sidney's case, and Kise, Ibaraki and Mine's. */
const POLYNOMIAL: readonly Feature[][] = [['required', 'commonRelease', 'zeroWeights'], ['releaseDates']];

/** Picks the cheapest exact method that the problem's features allow. */
export const solve: Solver = (problem, callersBudget) => {
  const budget = reportingImprovements(callersBudget);
  const solution = solveByFeatures(problem, budget);
  if ('order' in solution) budget.report?.(solution.lateWeight, solution.lowerBound);
  return solution;
};

const solveByFeatures: Solver = (problem, budget) => {
  const features = featuresOf(problem);
  const method = METHODS.find(({ handles }) => areAmong(features, handles));
  if (method === undefined) throw new Error(`No method handles ${features.join(' with ')}.`);
  return method.solve(problem, budget, solveByFeatures);
};

/** False when `solve` is sure to take a polynomial path, which ignores the budget. */
export function needsSearch(features: readonly Feature[]): boolean {
  return !POLYNOMIAL.some((mix) => areAmong(features, mix));
}

/** Whether a search goes on until it has proved the tie-break as well as the late weight. */
export function provesTieBreak(features: readonly Feature[]): boolean {
  return areAmong(features, ONE_MACHINE) && !features.includes('zeroWeights');
}

function areAmong(features: readonly Feature[], allowed: readonly Feature[]): boolean {
  return features.every((feature) => allowed.includes(feature));
}
