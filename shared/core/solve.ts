import { reportingImprovements } from './budget.ts';
import { oneMachineNeedsSearch, solveOneMachine } from './one-machine.ts';
import type { Problem, Solver } from './problem.ts';

/** Picks the cheapest exact method that the data allows. */
export const solve: Solver = (problem, callersBudget) => {
  const budget = reportingImprovements(callersBudget);
  const solution = solveOneMachine(problem, budget);
  if ('order' in solution) budget.report?.(solution.lateWeight, solution.lowerBound);
  return solution;
};

/** False when `solve` is sure to take a polynomial path, which ignores the budget. */
export function needsSearch(problem: Problem): boolean {
  const { limit, machineCount = 1 } = problem;
  return machineCount > 1 || limit?.some(Number.isFinite) || oneMachineNeedsSearch(problem);
}
