// J. B. Sidney, "An extension of Moore's due date algorithm", in Symposium on the Theory of Scheduling and Its
// Applications, Springer (1973), 393-398.
import type { Budget, Conflict, Problem, Solution, Solver } from '../problem.ts';
import { gather } from '../support/indices.ts';
import { sortedOrder } from '../support/sort.ts';
import { ON_TIME, remainderOf, runningOrder } from './remainder.ts';

const SOLVER = 'sidney';

/** Places the required jobs, and leaves the others to `solveSimpler` in the room that remains. */
export function solveAroundRequired(problem: Problem, budget: Budget, solveSimpler: Solver): Solution {
  const decision = problem.required?.slice() ?? new Uint8Array(problem.due.length);
  const conflict = findConflict(problem, decision);
  if (conflict) return conflict;

  const { jobs, processing, due } = remainderOf(problem, decision);
  const rest = solveSimpler({ processing, due, weight: problem.weight && gather(problem.weight, jobs) }, budget);
  if (!('order' in rest)) return rest;
  for (let position = 0; position < rest.onTimeCount; position++) decision[jobs[rest.order[position]]] = ON_TIME;
  const { order, onTimeCount } = runningOrder(decision);
  const { status, lateWeight, lowerBound, finishIsMinimal } = rest;
  const solver = rest.solver === 'moore' ? SOLVER : rest.solver;
  return { status, solver, order, onTimeCount, lateWeight, lowerBound, finishIsMinimal };
}

function findConflict(problem: Problem, required: Uint8Array): Conflict | undefined {
  let load = 0;
  for (let job = 0; job < required.length; job++) {
    if (!required[job]) continue;
    load += problem.processing[job];
    if (load > problem.due[job]) return conflictEndingAt(problem, required, job);
  }
  return undefined;
}

/** The first required job to miss, with the fewest earlier ones that make it miss. Without any one, the rest fit. */
function conflictEndingAt({ processing, due }: Problem, required: Uint8Array, last: number): Conflict {
  const earlier = Uint32Array.from(required.subarray(0, last).keys()).filter((job) => required[job]);
  const byLength = sortedOrder(gather(processing, earlier));
  const group = [last];
  let load = processing[last];
  for (let rank = earlier.length - 1; load <= due[last]; rank--) {
    const job = earlier[byLength[rank]];
    group.push(job);
    load += processing[job];
  }
  const missesBy = Math.min(load - due[last], Number.MAX_SAFE_INTEGER);
  return { status: 'infeasible', solver: SOLVER, jobs: Uint32Array.from(group).sort(), missesBy };
}
