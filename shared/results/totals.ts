import type { Proof, Totals } from '../planning/plan.ts';

/** Adds up machines' figures while they are still ticks, which needs no rounding. */
export function sumOfTotals(all: readonly Totals[]): Totals {
  if (all.length === 1) return all[0];
  const sum = (key: Exclude<keyof Totals, 'tardiness'>): number => all.reduce((total, each) => total + each[key], 0);
  const max = (key: 'onTimeFinish' | 'maxLateness'): number =>
    all.reduce((greatest, each) => Math.max(greatest, each[key]), Number.NEGATIVE_INFINITY);
  return {
    jobs: sum('jobs'),
    lateJobs: sum('lateJobs'),
    onTimeWork: sum('onTimeWork'),
    lateWork: sum('lateWork'),
    onTimeFinish: max('onTimeFinish'),
    maxLateness: max('maxLateness'),
    tardiness: all.reduce((total, each) => total + each.tardiness, 0n),
  };
}

/** Groups share no machine, so their proofs add up to one of the whole. */
export function sumOfProofs(all: readonly Proof[]): Proof {
  return {
    status: all.every(({ status }) => status === 'optimal') ? 'optimal' : 'feasible',
    solver: [...new Set(all.map(({ solver }) => solver))].join(', ') || 'moore',
    lateWeight: all.reduce((total, { lateWeight }) => total + lateWeight, 0),
    lowerBound: all.reduce((total, { lowerBound }) => total + lowerBound, 0),
    finishIsMinimal: all.every(({ finishIsMinimal }) => finishIsMinimal),
    turnedLateIsMinimal: all.every(({ turnedLateIsMinimal }) => turnedLateIsMinimal),
  };
}
