import type { Budget } from '../problem.ts';

export type Report = (lateWeight: number, lowerBound: number) => void;

/** The same time and memory for a part of the problem, whose news goes to `report` or nowhere. */
export function forPart(budget: Budget, report?: Report): Budget {
  return { isSpent: () => budget.isSpent(), memoryBytes: budget.memoryBytes, report };
}

/** A silent share that ends after so many checks, each about a millisecond of work, and so is the same everywhere. */
export function shareOf(budget: Budget, checks: number): Budget {
  let asked = 0;
  return { isSpent: () => asked++ >= checks || budget.isSpent(), memoryBytes: budget.memoryBytes };
}

/** Ends once the late weight is proved, and so spares the search its tie-break. */
export function untilProved(budget: Budget): Budget {
  let isProved = false;
  return {
    isSpent: () => isProved || budget.isSpent(),
    memoryBytes: budget.memoryBytes,
    report(lateWeight, lowerBound): void {
      isProved ||= lateWeight === lowerBound;
    },
  };
}

/** Lets searches report as often as they like: the caller hears only of improvements. */
export function reportingImprovements(budget: Budget): Budget {
  if (!budget.report) return budget;
  let least = Infinity;
  let bound = 0;
  return forPart(budget, (lateWeight, lowerBound) => {
    if (lateWeight >= least && lowerBound <= bound) return;
    least = Math.min(least, lateWeight);
    bound = Math.max(bound, lowerBound);
    budget.report?.(least, bound);
  });
}
