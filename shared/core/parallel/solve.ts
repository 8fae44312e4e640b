import type { Budget, Problem, Schedule, Solution } from '../problem.ts';
import { type Runs, rosterOf, type Shop, shopOf } from '../sequencing/instance.ts';
import { replay, statusOf } from '../sequencing/timing.ts';
import { deadlinesOf } from '../single/deadlines/raise.ts';
import { indicesWhere } from '../support/columns.ts';
import { withAllJobs, withLateJobsSoonest } from './complete.ts';
import { solveWithoutLimits } from './head-start.ts';
import { POOL, placeJobs } from './place.ts';
import { raiseInPool } from './raise.ts';
import { type BoundedRoster, FEW_JOBS, searchRosters } from './search.ts';

const ONE_MACHINE = 'annealing';

/** A pool with any of weights, required jobs, release dates and limits; or one machine with both of the last two. */
export function solvePool(problem: Problem, budget: Budget): Solution {
  const { due, required, machineCount = 1 } = problem;
  const open = shopOf(problem);
  const placed = placeJobs(
    open,
    indicesWhere(due.length, (job) => required?.[job]),
    due,
    budget,
  );
  if ('status' in placed) return placed;

  const { limit, safe } = problem.limit
    ? raiseInPool(problem, open, problem.limit, placed)
    : { limit: undefined, safe: placed };
  const shop = { ...open, deadline: deadlinesOf(problem, limit ?? open.deadline, required) };
  const { solver, ...found } =
    machineCount > 1
      ? { ...searchRosters(shop, safe, budget), solver: POOL }
      : searchOneMachine(problem, shop, safe, budget);
  return { ...scheduleOf(problem, shop, found), solver, ...(limit && { limit }) };
}

function searchOneMachine(
  problem: Problem,
  shop: Shop,
  safe: Runs,
  budget: Budget,
): BoundedRoster & { solver: string } {
  const start = shop.due.length > FEW_JOBS ? solveWithoutLimits(problem, shop, budget) : undefined;
  const best = start?.runs && rosterOf(shop, start.runs);
  if (start && best?.lateWeight === start.lowerBound) {
    return { best, lowerBound: start.lowerBound, workIsMinimal: false, solver: start.solver };
  }
  return { ...searchRosters(shop, best?.runs ?? safe, budget, start), solver: ONE_MACHINE };
}

function scheduleOf(problem: Problem, shop: Shop, found: BoundedRoster): Omit<Schedule, 'solver'> {
  const { limit, machineCount = 1 } = problem;
  const { best, lowerBound } = found;
  const lateLast = withAllJobs(shop, best.runs);
  const runs = limit ? withLateJobsSoonest(shop, lateLast) : lateLast;
  const sequence = Uint32Array.from(runs.flat());
  const runLengths = new Uint32Array(machineCount).map((_, machine) => runs[machine]?.length ?? 0);
  const { order, onTimeCount, lateWeight } = replay(problem, sequence, runLengths);
  return {
    status: statusOf(lateWeight, lowerBound),
    order,
    onTimeCount,
    sequence,
    lateWeight,
    lowerBound,
    finishIsMinimal: false,
    ...(machineCount > 1 && { runLengths }),
    ...(limit && { workIsMinimal: found.workIsMinimal && rosterOf(shop, runs).work === best.work }),
  };
}
