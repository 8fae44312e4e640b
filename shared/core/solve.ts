import { solveMoore } from './moore.ts';
import type { Problem, Solution, Solver } from './problem.ts';
import { solveWithReleases } from './release/solve.ts';
import { solveAroundRequired } from './required.ts';
import { solveWeighted } from './weighted/solve.ts';

/** Picks the cheapest exact method that the data allows. */
export const solve: Solver = (problem, budget) => {
  const { release, required } = problem;
  if (release && !isConstant(release)) return solveWithReleases(problem, budget);
  const ready = release?.[0] ? startingAt(problem, release[0]) : problem;
  return required?.includes(1) ? solveAroundRequired(ready, budget, solveOptional) : solveOptional(ready, budget);
};

const solveOptional: Solver = (problem, budget) => {
  const { weight } = problem;
  if (!weight) return solveMoore(problem);
  return isConstant(weight) ? solveEquallyWeighted(problem, weight[0] ?? 1) : solveWeighted(problem, budget);
};

function solveEquallyWeighted(problem: Problem, weight: number): Solution {
  const schedule = solveMoore(problem);
  const lateWeight = schedule.lateWeight * weight;
  return { ...schedule, lateWeight, lowerBound: lateWeight };
}

function startingAt({ processing, due, weight, required }: Problem, start: number): Problem {
  return { processing, due: due.map((date) => date - start), weight, required };
}

function isConstant(column: Float64Array): boolean {
  for (let i = 1; i < column.length; i++) if (column[i] !== column[0]) return false;
  return true;
}
