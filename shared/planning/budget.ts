import type { BudgetFor } from './plan.ts';

/** More than any search here can use well, and within what Node can allocate. */
export const SEARCH_MEMORY_BYTES = 640 * 2 ** 20;

/** Budgets that share the time until `deadline`, in epoch milliseconds. */
export function budgetsUntil(deadline: number, memoryBytes: number = SEARCH_MEMORY_BYTES): BudgetFor {
  return (share) => {
    const now = Date.now();
    const stopAt = now + (deadline - now) * share;
    let isSpent = false;
    return { memoryBytes, isSpent: () => (isSpent ||= Date.now() >= stopAt) };
  };
}
