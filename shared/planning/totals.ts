import type { MachinePlan } from './plan.ts';
import type { Timetable } from './timetable.ts';

/** Figures in ticks, which add up over machines without rounding. */
export interface Totals {
  readonly jobs: number;
  readonly lateJobs: number;
  readonly lateWeight: number;
  readonly lowerBound: number;
  readonly onTimeWork: number;
  readonly lateWork: number;
  /** -Infinity if no job is on time. */
  readonly onTimeFinish: number;
  readonly finishIsMinimal: boolean;
  /** -Infinity if no job that runs has a due date. */
  readonly maxLateness: number;
  readonly tardiness: bigint;
}

export function totalsOf(plan: MachinePlan): Totals {
  const { processing, order, end, late } = plan;
  const { lateWeight, lowerBound, finishIsMinimal } = plan.proof;
  let lateWork = 0;
  for (let index = 0; index < late.length; index++) lateWork += processing[order[late[index]]];
  const counts = { jobs: end.length, lateJobs: late.length };
  return { ...counts, lateWeight, lowerBound, lateWork, finishIsMinimal, ...totalsOfRun(plan) };
}

/** Of the jobs that run. Tardiness is the one total that can pass 2^53, so it moves to a BigInt whenever it would. */
export function totalsOfRun({
  processing,
  due,
  order,
  end,
  runEnds,
}: Timetable): Pick<Totals, 'onTimeWork' | 'onTimeFinish' | 'maxLateness' | 'tardiness'> {
  let onTimeWork = 0;
  let onTimeFinish = Number.NEGATIVE_INFINITY;
  let maxLateness = Number.NEGATIVE_INFINITY;
  let total = 0n;
  let part = 0;
  for (let position = 0, running = runEnds[runEnds.length - 1]; position < running; position++) {
    const job = order[position];
    const point = end[position];
    const lateness = point - due[job];
    if (lateness > maxLateness) maxLateness = lateness;
    if (lateness <= 0) {
      onTimeWork += processing[job];
      if (point > onTimeFinish) onTimeFinish = point;
    } else if (part + lateness <= Number.MAX_SAFE_INTEGER) part += lateness;
    else {
      total += BigInt(part);
      part = lateness;
    }
  }
  return { onTimeWork, onTimeFinish, maxLateness, tardiness: total + BigInt(part) };
}

export function sumOfTotals(all: readonly Totals[]): Totals {
  const sum = (of: (totals: Totals) => number): number => all.reduce((total, each) => total + of(each), 0);
  const most = (of: (totals: Totals) => number): number =>
    all.reduce((greatest, each) => Math.max(greatest, of(each)), Number.NEGATIVE_INFINITY);
  return {
    jobs: sum((each) => each.jobs),
    lateJobs: sum((each) => each.lateJobs),
    lateWeight: sum((each) => each.lateWeight),
    lowerBound: sum((each) => each.lowerBound),
    onTimeWork: sum((each) => each.onTimeWork),
    lateWork: sum((each) => each.lateWork),
    onTimeFinish: most((each) => each.onTimeFinish),
    finishIsMinimal: all.every((each) => each.finishIsMinimal),
    maxLateness: most((each) => each.maxLateness),
    tardiness: all.reduce((total, each) => total + each.tardiness, 0n),
  };
}
