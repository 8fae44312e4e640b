import { oneMachineNeedsSearch, solveOneMachine } from './one-machine.ts';
import { solvePool } from './parallel/solve.ts';
import type { Problem, Solver } from './problem.ts';
import { solveWithLimits } from './single/deadlines/solve.ts';
import { reportingImprovements } from './support/budget.ts';
import { isConstant } from './support/columns.ts';

/** Picks the cheapest exact method that the data allows. */
export const solve: Solver = (problem, callersBudget) => {
  const budget = reportingImprovements(callersBudget);
  const solution = solveAny(problem, budget);
  if ('order' in solution) budget.report?.(solution.lateWeight, solution.lowerBound);
  return solution;
};

const solveAny: Solver = (problem, budget) => {
  const { limit, release, machineCount = 1 } = problem;
  if (machineCount > 1) return solvePool(problem, budget);
  if (!limit) return solveOneMachine(problem, budget);
  return release && !isConstant(release) ? solvePool(problem, budget) : solveWithLimits(problem, limit, budget);
};

/** False when `solve` is sure to take a polynomial path, which ignores the budget. */
export function needsSearch(problem: Problem): boolean {
  const { limit, machineCount = 1 } = problem;
  return machineCount > 1 || limit !== undefined || oneMachineNeedsSearch(problem);
}
