import { solveMoore } from './moore.ts';
import type { Problem, Solution, Solver } from './problem.ts';
import { solveWithReleases } from './single/release/solve.ts';
import { solveAroundRequired } from './single/required.ts';
import { solveWeighted } from './single/weighted/solve.ts';
import { hasZeroWeights, solveAroundZeroWeights } from './single/zero-weights.ts';
import { isConstant } from './support/columns.ts';

/** One machine without limits: picks the cheapest exact method that the data allows. */
export const solveOneMachine: Solver = (problem, budget) => {
  const { release, required } = problem;
  if (hasZeroWeights(problem)) return solveAroundZeroWeights(problem, budget, solveOneMachine);
  if (release && isConstant(release)) return solveOneMachine(startingAt(problem, release[0] ?? 0), budget);
  if (release) return solveWithReleases(problem, budget);
  return required?.includes(1) ? solveAroundRequired(problem, budget, solveOptional) : solveOptional(problem, budget);
};

/** False when `solveOneMachine` is sure to take a polynomial path. */
export function oneMachineNeedsSearch(problem: Problem): boolean {
  const { release, required } = problem;
  if (!hasOneOptionalWeight(problem)) return true;
  if (!release || isConstant(release)) return false;
  return required?.includes(1) || hasZeroWeights(problem) || hasNestedWindows(problem.due, release);
}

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

/** The jobs of a machine that is first free at `start`, with time counted from then. */
export function startingAt({ processing, due, weight, required }: Problem, start: number): Problem {
  return { processing, due: start === 0 ? due : due.map((date) => date - start), weight, required };
}

/** Whether the jobs that may be late, and cost something then, all cost the same. */
function hasOneOptionalWeight({ weight, required }: Problem): boolean {
  let seen = 0;
  for (let job = 0; weight && job < weight.length; job++) {
    if (weight[job] === 0 || required?.[job]) continue;
    if (seen > 0 && weight[job] !== seen) return false;
    seen = weight[job];
  }
  return true;
}

/** Whether some job is released later than another, yet due sooner. */
function hasNestedWindows(due: Float64Array, release: Float64Array): boolean {
  let lastRelease = 0;
  let lastReleaseDueSooner = 0;
  for (let job = 0; job < due.length; job++) {
    if (job > 0 && due[job] > due[job - 1]) lastReleaseDueSooner = lastRelease;
    if (release[job] < lastReleaseDueSooner) return true;
    lastRelease = Math.max(lastRelease, release[job]);
  }
  return false;
}
