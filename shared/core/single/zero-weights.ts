import { hasZeroWeight } from '../features.ts';
import type { Budget, Problem, Solution, Solver } from '../problem.ts';
import { finishOf, statusOf, withLateJobsLast } from '../sequencing/timing.ts';
import { shareOf } from '../support/budget.ts';
import { indicesWhere, isConstant, subproblem } from '../support/columns.ts';
import { flagsAt, gatherIndices } from '../support/indices.ts';
import { solveWithReleases } from './release/solve.ts';

/** Fitting in jobs that cost nothing is a courtesy, so its search gets about a fifth of a second. */
const CHECKS_FOR_FITTING = 200;

/** Solves one machine without its jobs of weight 0, and then fits in as many of them as it can. */
export function solveAroundZeroWeights(problem: Problem, budget: Budget, solveSimpler: Solver): Solution {
  const costly = indicesWhere(problem.due.length, (job) => !hasZeroWeight(problem, job));
  const rest = solveSimpler(subproblem(problem, costly), budget);
  if (rest.status === 'unknown') return rest;
  if (rest.status === 'infeasible') return { ...rest, jobs: gatherIndices(costly, rest.jobs) };

  const kept = gatherIndices(costly, rest.order.subarray(0, rest.onTimeCount));
  const { finish, ...result } = withLateJobsLast(problem, fitAround(problem, kept, budget, solveSimpler));
  return {
    ...result,
    status: statusOf(result.lateWeight, rest.lowerBound),
    solver: rest.solver,
    lowerBound: rest.lowerBound,
    finishIsMinimal:
      rest.finishIsMinimal && result.lateWeight === rest.lateWeight && finish === finishOf(problem, kept),
  };
}

/** The kept jobs become required, and those of weight 0 weigh 1. Returns the on-time jobs in running order. */
function fitAround(problem: Problem, kept: Uint32Array, budget: Budget, solveSimpler: Solver): Uint32Array {
  const isKept = flagsAt(problem.due.length, kept);
  const jobs = indicesWhere(isKept.length, (job) => isKept[job] || hasZeroWeight(problem, job));
  const part = { ...subproblem({ ...problem, required: isKept }, jobs), weight: undefined };
  const indexInPart = new Uint32Array(isKept.length);
  for (let at = 0; at < jobs.length; at++) indexInPart[jobs[at]] = at;
  const fitted =
    part.release && !isConstant(part.release)
      ? solveWithReleases(part, shareOf(budget, CHECKS_FOR_FITTING), gatherIndices(indexInPart, kept))
      : solveSimpler(part, budget);
  return 'order' in fitted ? gatherIndices(jobs, fitted.order.subarray(0, fitted.onTimeCount)) : kept;
}
