import type { Budget, Problem, Schedule } from '../problem.ts';
import { LATE, ON_TIME, OPEN, remainderOf, runningOrder } from '../remainder.ts';
import { gather } from '../sort.ts';
import { sum } from './jobs.ts';
import { search } from './search.ts';

/** Least late weight, then earliest finish, for jobs that are all optional and all ready at time 0. */
export function solveWeighted(problem: Problem, budget: Budget): Schedule {
  const weight = problem.weight ?? new Float64Array(problem.due.length).fill(1);
  const fate = settleObvious(problem);
  const { mostToGain, finishIsMinimal } = fate.includes(OPEN)
    ? settleOpen(problem, weight, fate, budget)
    : { mostToGain: 0, finishIsMinimal: true };

  const unprovedLateWeight = lateWeightOf(weight, fate);
  admitWhatFitsLast(problem, fate);
  const lateWeight = lateWeightOf(weight, fate);
  const lowerBound = unprovedLateWeight - mostToGain;
  const { order, onTimeCount } = runningOrder(fate);
  return {
    status: lowerBound === lateWeight ? 'optimal' : 'feasible',
    solver: 'lawler-moore',
    order,
    onTimeCount,
    lateWeight,
    lowerBound,
    finishIsMinimal: finishIsMinimal && lateWeight === unprovedLateWeight,
  };
}

/** A job that is late even alone is late. One that takes no time, or is due after the last overload, is on time. */
function settleObvious({ processing, due }: Problem): Uint8Array {
  const fate = new Uint8Array(due.length);
  let load = 0;
  let lastOverload = -1;
  for (let job = 0; job < due.length; job++) {
    if (processing[job] > due[job]) fate[job] = LATE;
    else if (processing[job] === 0) fate[job] = ON_TIME;
    else {
      load += processing[job];
      if (load > due[job]) lastOverload = job;
    }
  }
  for (let job = lastOverload + 1; job < due.length; job++) if (fate[job] === OPEN) fate[job] = ON_TIME;
  return fate;
}

/** Searches in the coarsest units that keep the numbers whole, because bounds are rounded to whole units. */
function settleOpen(
  problem: Problem,
  weights: Float64Array,
  fate: Uint8Array,
  budget: Budget,
): { mostToGain: number; finishIsMinimal: boolean } {
  const { jobs, processing, due } = remainderOf(problem, fate);
  const weight = gather(weights, jobs);
  const timeUnit = commonDivisor(processing);
  const weightUnit = commonDivisor(weight);
  for (let i = 0; i < jobs.length; i++) {
    processing[i] /= timeUnit;
    due[i] = (due[i] - (due[i] % timeUnit)) / timeUnit;
    weight[i] /= weightUnit;
  }

  const { best, ceiling, finishIsMinimal } = search({ processing, due, weight }, budget);
  for (let i = 0; i < jobs.length; i++) fate[jobs[i]] = best.isOnTime[i] ? ON_TIME : LATE;
  return { mostToGain: (Math.min(ceiling, sum(weight)) - best.weight) * weightUnit, finishIsMinimal };
}

/** A search that was cut short may have left out a job that would be on time even when run last. */
function admitWhatFitsLast({ processing, due }: Problem, fate: Uint8Array): void {
  let finish = 0;
  for (let job = 0; job < fate.length; job++) if (fate[job] === ON_TIME) finish += processing[job];
  for (let job = 0; job < fate.length; job++) {
    if (fate[job] === ON_TIME || finish + processing[job] > due[job]) continue;
    fate[job] = ON_TIME;
    finish += processing[job];
  }
}

function lateWeightOf(weight: Float64Array, fate: Uint8Array): number {
  let total = 0;
  for (let job = 0; job < fate.length; job++) if (fate[job] !== ON_TIME) total += weight[job];
  return total;
}

function commonDivisor(values: Float64Array): number {
  let divisor = values[0];
  for (let i = 1; i < values.length && divisor > 1; i++) {
    for (let rest = values[i] % divisor; rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}
