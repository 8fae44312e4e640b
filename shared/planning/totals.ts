import type { MachinePlan, Proof, TimeTotals } from './plan.ts';

/** Figures in ticks, which add up over machines without rounding. */
export interface Totals extends TimeTotals, Pick<Proof, 'lateWeight' | 'lowerBound' | 'finishIsMinimal'> {
  readonly jobs: number;
  readonly lateJobs: number;
}

export function totalsOf({ end, late, proof, totals }: MachinePlan): Totals {
  const { lateWeight, lowerBound, finishIsMinimal } = proof;
  return { jobs: end.length, lateJobs: late.length, lateWeight, lowerBound, finishIsMinimal, ...totals };
}

export function sumOfTotals(all: readonly Totals[]): Totals {
  if (all.length === 1) return all[0];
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
