import type { Budget, Problem, Schedule, Solution } from '../problem.ts';
import { type Instance, instanceOf, partialScheduleOf, type Sequences } from '../sequencing/instance.ts';
import { replay, statusOf } from '../sequencing/timing.ts';
import { deadlinesOf } from '../single/deadlines/raise.ts';
import { indicesWhere } from '../support/columns.ts';
import { withAllJobs, withLateJobsSoonest } from './complete.ts';
import { solveWithoutLimits } from './head-start.ts';
import { POOL, placeJobs } from './place.ts';
import { raiseInPool } from './raise.ts';
import { type BoundedSchedule, FEW_JOBS, searchSchedules } from './search.ts';

const ONE_MACHINE = 'annealing';

/** A pool with any of weights, required jobs, release dates and limits; or one machine with both of the last two. */
export function solvePool(problem: Problem, budget: Budget): Solution {
  const { due, required, machineCount = 1 } = problem;
  const open = instanceOf(problem);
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
  const instance = { ...open, deadline: deadlinesOf(problem, limit ?? open.deadline, required) };
  const { solver, ...found } =
    machineCount > 1
      ? { ...searchSchedules(instance, safe, budget), solver: POOL }
      : searchOneMachine(problem, instance, safe, budget);
  return { ...scheduleOf(problem, instance, found), solver, ...(limit && { limit }) };
}

function searchOneMachine(
  problem: Problem,
  instance: Instance,
  safe: Sequences,
  budget: Budget,
): BoundedSchedule & { solver: string } {
  const start = instance.due.length > FEW_JOBS ? solveWithoutLimits(problem, instance, budget) : undefined;
  const best = start?.sequences && partialScheduleOf(instance, start.sequences);
  if (start && best?.lateWeight === start.lowerBound) {
    return { best, lowerBound: start.lowerBound, workIsMinimal: false, solver: start.solver };
  }
  return { ...searchSchedules(instance, best?.sequences ?? safe, budget, start), solver: ONE_MACHINE };
}

function scheduleOf(problem: Problem, instance: Instance, found: BoundedSchedule): Omit<Schedule, 'solver'> {
  const { limit, machineCount = 1 } = problem;
  const { best, lowerBound } = found;
  const lateLast = withAllJobs(instance, best.sequences);
  const sequences = limit ? withLateJobsSoonest(instance, lateLast) : lateLast;
  const sequence = Uint32Array.from(sequences.flat());
  const runLengths = new Uint32Array(machineCount).map((_, machine) => sequences[machine]?.length ?? 0);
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
    ...(limit && { workIsMinimal: found.workIsMinimal && partialScheduleOf(instance, sequences).work === best.work }),
  };
}
