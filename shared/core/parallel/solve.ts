// Identical machines, P | rj, d̄j | Σ wjUj. One machine with both release dates and deadlines is solved as a pool of
// one.
import type { Budget, Conflict, PreviousSchedule, Problem, Schedule, Solution, Solver, Undecided } from '../problem.ts';
import { withAllJobs, withLateJobsSoonest } from '../sequencing/complete.ts';
import { raiseByLevel, withDueDates } from '../sequencing/deadlines.ts';
import {
  emptySequences,
  endsOf,
  type Instance,
  instanceOf,
  keeps,
  partialScheduleOf,
  type Sequences,
} from '../sequencing/instance.ts';
import { replay, statusOf } from '../sequencing/timing.ts';
import { adapted } from '../sequencing/warm-start.ts';
import { shareOf } from '../support/budget.ts';
import { indicesWhere } from '../support/columns.ts';
import { solveAroundPins } from './around-pins.ts';
import type { Repair } from './first-schedule.ts';
import { solveWithoutDeadlines } from './head-start.ts';
import { findFeasible, POOL, placeJobs } from './place.ts';
import { DeadlineSearch } from './raise.ts';
import { type BoundedSchedule, type SearchAids, searchSchedules } from './search.ts';
import { FEW_JOBS } from './subsets.ts';
import { withZeroWeightsInGaps } from './zero-weights.ts';

const ONE_MACHINE = 'annealing';
/** About a fifth of a second. A repair that takes longer is better tried with more leeway. */
const CHECKS_A_REPAIR = 200;

export function solveParallel(problem: Problem, budget: Budget, solveSimpler: Solver): Solution {
  const { required, deadlines, machineCount = 1 } = problem;
  const free = instanceOf(problem);
  const previous = problem.previous && onFewestMachines(free, problem.previous);
  const placed = placeRequiredJobs(problem, free, previous, budget, solveSimpler);
  if ('status' in placed) return placed;

  let feasible = placed;
  const deadline =
    deadlines &&
    raiseByLevel(problem, deadlines, (level, binding) => {
      feasible = new DeadlineSearch(free, level, binding, solveSimpler).run(feasible, previous);
      return endsOf(free, feasible);
    });
  const instance = { ...free, deadline: withDueDates(problem, deadline ?? free.deadline, required) };
  const repair: Repair = (endBy) => findFeasible(free, endBy, shareOf(budget, CHECKS_A_REPAIR), solveSimpler);
  const aids = { solveSimpler, ...(deadlines && { repair }) };
  const { solver, ...found } =
    machineCount > 1
      ? { ...searchSchedules(instance, feasible, budget, aids), solver: POOL }
      : searchOneMachine(problem, instance, feasible, budget, aids);
  return { ...scheduleOf(problem, instance, found), solver, ...(deadline && { deadline }) };
}

/** The instance may have fewer machines than the pool. */
function onFewestMachines(instance: Instance, { sequences }: PreviousSchedule): Sequences {
  const used = sequences.filter((sequence) => sequence.length > 0);
  return emptySequences(instance).map((_, machine) => Array.from(used[machine] ?? []));
}

function placeRequiredJobs(
  problem: Problem,
  instance: Instance,
  previous: Sequences | undefined,
  budget: Budget,
  solveSimpler: Solver,
): Sequences | Conflict | Undecided {
  const endBy = withDueDates(problem, instance.deadline, problem.required);
  const asBefore = previous && adapted(instance, previous, endBy);
  if (asBefore && keeps(instance, asBefore, endBy)) return asBefore;
  const jobs = indicesWhere(endBy.length, (job) => problem.required?.[job]);
  return placeJobs(instance, jobs, problem.due, budget, solveSimpler);
}

function searchOneMachine(
  problem: Problem,
  instance: Instance,
  feasible: Sequences,
  budget: Budget,
  aids: SearchAids,
): BoundedSchedule & { solver: string } {
  const start =
    problem.due.length > FEW_JOBS
      ? (solveAroundPins(instance, budget, aids.solveSimpler) ??
        solveWithoutDeadlines(problem, instance, budget, aids.solveSimpler))
      : undefined;
  const best = start?.sequences && partialScheduleOf(instance, start.sequences);
  if (start && best?.lateWeight === start.lowerBound) {
    return { best, lowerBound: start.lowerBound, workIsMinimal: false, solver: start.solver };
  }
  return {
    ...searchSchedules(instance, best?.sequences ?? feasible, budget, { ...aids, hint: start }),
    solver: ONE_MACHINE,
  };
}

function scheduleOf(problem: Problem, instance: Instance, found: BoundedSchedule): Omit<Schedule, 'solver'> {
  const { deadlines, machineCount = 1 } = problem;
  const { best, lowerBound } = found;
  const lateLast = withAllJobs(instance, withZeroWeightsInGaps(instance, best.sequences));
  const complete = deadlines ? withLateJobsSoonest(instance, lateLast) : lateLast;
  const sequences = Array.from({ length: machineCount }, (_, machine) => Uint32Array.from(complete[machine] ?? []));
  const { order, onTimeCount, lateWeight } = replay(problem, sequences);
  return {
    status: statusOf(lateWeight, lowerBound),
    order,
    onTimeCount,
    sequences,
    lateWeight,
    lowerBound,
    finishIsMinimal: false,
    ...(deadlines && {
      workIsMinimal: found.workIsMinimal && partialScheduleOf(instance, complete).work === best.work,
    }),
  };
}
