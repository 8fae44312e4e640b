import { type Budget, isProved, type Problem, type Solution } from '../core/problem.ts';
import { solve } from '../core/solve.ts';

/** A problem with its budget, as plain data that can go to another thread. */
export interface Search {
  readonly problem: Problem;
  /** Epoch milliseconds. */
  readonly stopAt: number;
  readonly memoryBytes: number;
}

export interface SearchResult {
  readonly solution: Solution;
  /** More time might give a better answer. */
  readonly ranOutOfTime: boolean;
  readonly milliseconds: number;
}

export interface SearchWatch {
  isStopped?(): boolean;
  report?: Budget['report'];
}

/** Searches on this thread, which does nothing else meanwhile. */
export function searchHere(
  { problem, stopAt, memoryBytes }: Search,
  { isStopped, report }: SearchWatch = {},
): SearchResult {
  const began = Date.now();
  let wasSpent = false;
  const isSpent = (): boolean => {
    wasSpent ||= Date.now() >= stopAt || isStopped?.() === true;
    return wasSpent;
  };
  const solution = solve(problem, { memoryBytes, isSpent, report });
  return { solution, ranOutOfTime: wasSpent && !isProved(solution), milliseconds: Date.now() - began };
}
