import { solveOneMachine, startingAt } from '../../one-machine.ts';
import type { Budget, Problem, Schedule, Solution } from '../../problem.ts';
import { interleave } from '../../sequencing/soonest.ts';
import { replay, statusOf } from '../../sequencing/timing.ts';
import { forPart, shareOf } from '../../support/budget.ts';
import { flagsAt, indicesWhere } from '../../support/columns.ts';
import { chooseOnTime, type OnTimeSet } from './choose.ts';
import { deadlinesOf, inOrderOf, raiseLimits } from './raise.ts';

const SOLVER = 'baptiste';

/** One machine under limits, with all its jobs released together. */
export function solveWithLimits(problem: Problem, wanted: Float64Array, budget: Budget): Solution {
  const start = problem.release?.[0] ?? 0;
  if (start === 0) return solveFromZero({ ...problem, release: undefined }, wanted, budget);
  const shifted = { ...startingAt(problem, start), fileOrder: problem.fileOrder };
  const solution = solveFromZero(
    shifted,
    wanted.map((time) => time - start),
    budget,
  );
  if (!('order' in solution)) return solution;
  // With no job on time the finish is 0 rather than the start, so a schedule with one cannot claim the earliest.
  const finishIsMinimal = solution.finishIsMinimal && !problem.weight?.includes(0);
  return { ...solution, finishIsMinimal, limit: solution.limit?.map((time) => time + start) };
}

function solveFromZero(problem: Problem, wanted: Float64Array, budget: Budget): Solution {
  // A quick look at the problem without limits finds any conflict, gives a bound, and shows whether the limits bind.
  const glance = solveOneMachine(problem, shareOf(budget, 0));
  if (!('order' in glance)) return glance;
  const limit = raiseLimits(problem, wanted);
  const quick = withinLimits(problem, limit, glance);
  if (!quick) return searchWithin(problem, limit, glance.lowerBound, budget);
  if (quick.status === 'optimal' && glance.finishIsMinimal) return quick;

  // The limits seem not to bind, and the search without them is the stronger one.
  const boundsOnly = forPart(budget, (_, bound) => budget.report?.(quick.lateWeight, bound));
  const thorough = solveOneMachine(problem, boundsOnly) as Schedule;
  const best = withinLimits(problem, limit, thorough) ?? searchWithin(problem, limit, thorough.lowerBound, budget);
  if (best.lateWeight <= quick.lateWeight) return best;
  return { ...quick, lowerBound: best.lowerBound, status: statusOf(quick.lateWeight, best.lowerBound) };
}

function searchWithin(problem: Problem, limit: Float64Array, knownBound: number, budget: Budget): Schedule {
  const chosen = chooseOnTime(problem, deadlinesOf(problem, limit, problem.required), budget);
  const lowerBound = Math.max(knownBound, chosen.lowerBound);
  return scheduleOf(problem, limit, { ...chosen, lowerBound }, SOLVER) as Schedule;
}

/** The same on-time jobs with the late ones moved forward, if that keeps every limit. */
function withinLimits(problem: Problem, limit: Float64Array, free: Schedule): Schedule | undefined {
  const isOnTime = flagsAt(limit.length, free.order.subarray(0, free.onTimeCount));
  // Without idle time, the earliest finish is the least work.
  const set = { isOnTime, lowerBound: free.lowerBound, workIsMinimal: free.finishIsMinimal };
  const schedule = scheduleOf(problem, limit, set, free.solver);
  return schedule && free.frontier ? { ...schedule, frontier: free.frontier } : schedule;
}

/** Undefined if these jobs cannot be on time with every limit kept. */
function scheduleOf(problem: Problem, limit: Float64Array, set: OnTimeSet, solver: string): Schedule | undefined {
  const { processing } = problem;
  const { isOnTime, lowerBound } = set;
  const deadline = deadlinesOf(problem, limit, isOnTime);
  const byDeadline = (flag: number): Uint32Array =>
    inOrderOf(
      deadline,
      indicesWhere(limit.length, (job) => isOnTime[job] === flag),
    );
  const onTime = byDeadline(1);
  const sequence = interleave(problem, deadline, onTime, byDeadline(0));
  let work = 0;
  for (let at = 0, clock = 0; at < sequence.length; at++) {
    const job = sequence[at];
    clock += processing[job];
    if (clock > deadline[job]) return undefined;
    work += isOnTime[job] * processing[job];
  }

  const { finish, ...result } = replay(problem, sequence);
  const workIsMinimal = set.workIsMinimal && result.onTimeCount === onTime.length;
  const finishIsMinimal = workIsMinimal && finish === work;
  const status = statusOf(result.lateWeight, lowerBound);
  return { ...result, status, solver, sequence, limit, lowerBound, finishIsMinimal, workIsMinimal };
}
