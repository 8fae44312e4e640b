// One machine with weights, 1 || Σ wjUj.
import type { Budget, Problem, Schedule } from '../../problem.ts';
import { statusOf, withLateJobsLast } from '../../sequencing/timing.ts';
import { forPart } from '../../support/budget.ts';
import { commonDivisor, indicesWhere, sum, weightsOf, wholeTimes } from '../../support/columns.ts';
import { gather } from '../../support/indices.ts';
import { LATE, ON_TIME, OPEN, remainderOf } from '../remainder.ts';
import { search } from './search.ts';

/** Least late weight, then earliest finish, for jobs that are all optional and all ready at time 0. */
export function solveWeighted(problem: Problem, budget: Budget): Schedule {
  const weight = weightsOf(problem);
  const obvious = settleObvious(problem);
  const { decision, gap, finishIsMinimal } = obvious.includes(OPEN)
    ? settleOpen(problem, weight, obvious, budget)
    : { decision: obvious, gap: 0, finishIsMinimal: true };

  const searchedLateWeight = lateWeightOf(weight, decision);
  const lowerBound = searchedLateWeight - gap;
  // A search that was cut short may have left out a job that is on time even when run last.
  const onTime = indicesWhere(decision.length, (job) => decision[job] === ON_TIME);
  const { order, onTimeCount, lateWeight } = withLateJobsLast(problem, onTime);
  return {
    status: statusOf(lateWeight, lowerBound),
    solver: 'lawler-moore',
    order,
    onTimeCount,
    lateWeight,
    lowerBound,
    finishIsMinimal: finishIsMinimal && lateWeight === searchedLateWeight,
  };
}

/** A job that is late even alone is late. One that takes no time, or is due after the last overload, is on time. */
function settleObvious({ processing, due }: Problem): Uint8Array {
  const decision = new Uint8Array(due.length);
  let load = 0;
  let lastOverload = -1;
  for (let job = 0; job < due.length; job++) {
    if (processing[job] > due[job]) decision[job] = LATE;
    else if (processing[job] === 0) decision[job] = ON_TIME;
    else {
      load += processing[job];
      if (load > due[job]) lastOverload = job;
    }
  }
  for (let job = lastOverload + 1; job < due.length; job++) if (decision[job] === OPEN) decision[job] = ON_TIME;
  return decision;
}

/** Searches in the coarsest units that keep the numbers whole, because bounds are rounded to whole units. */
function settleOpen(
  problem: Problem,
  weights: Float64Array,
  obvious: Uint8Array,
  budget: Budget,
): { decision: Uint8Array; gap: number; finishIsMinimal: boolean } {
  const decision = obvious.slice();
  const { jobs, processing, due } = remainderOf(problem, decision);
  const weight = gather(weights, jobs);
  const timeUnit = commonDivisor(processing);
  const weightUnit = commonDivisor(weight);
  for (let i = 0; i < jobs.length; i++) {
    processing[i] /= timeUnit;
    due[i] = wholeTimes(due[i], timeUnit);
    weight[i] /= weightUnit;
  }

  const settledLate = lateWeightOf(weights, decision) - sum(weight) * weightUnit;
  const inCallersUnits = forPart(budget, (lateWeight, lowerBound) =>
    budget.report?.(settledLate + lateWeight * weightUnit, settledLate + lowerBound * weightUnit),
  );
  const { best, upperBound, finishIsMinimal } = search({ processing, due, weight }, inCallersUnits);
  for (let i = 0; i < jobs.length; i++) decision[jobs[i]] = best.isOnTime[i] ? ON_TIME : LATE;
  return { decision, gap: (Math.min(upperBound, sum(weight)) - best.weight) * weightUnit, finishIsMinimal };
}

function lateWeightOf(weight: Float64Array, decision: Uint8Array): number {
  let total = 0;
  for (let job = 0; job < decision.length; job++) if (decision[job] !== ON_TIME) total += weight[job];
  return total;
}
