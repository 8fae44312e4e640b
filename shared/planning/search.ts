import { featuresOf } from '../core/features.ts';
import { type Budget, isProved, type Problem, type Solution } from '../core/problem.ts';
import { provesTieBreak, solve } from '../core/solve.ts';

/** A problem with its budget, as plain data that can go to another thread. Times are epoch milliseconds. */
export interface Search {
  readonly problem: Problem;
  readonly stopAt: number;
  readonly memoryBytes: number;
  /** Even a search with no time finds a first schedule. One that can be done without is not begun after this. */
  readonly skipAfter?: number;
}

export interface SearchResult {
  readonly solution: Solution;
  /** More of this might give a better answer. */
  readonly ranOutOf?: 'time' | 'memory';
  readonly milliseconds: number;
}

export interface SearchWatch {
  isStopped?(): boolean;
  report?: Budget['report'];
}

const SKIPPED: SearchResult = { solution: { status: 'unknown', solver: 'none' }, ranOutOf: 'time', milliseconds: 0 };

/** Searches on this thread, which does nothing else meanwhile. */
export function searchHere(
  { problem, stopAt, memoryBytes, skipAfter = Number.POSITIVE_INFINITY }: Search,
  { isStopped, report }: SearchWatch = {},
): SearchResult {
  const began = Date.now();
  if (began > skipAfter) return SKIPPED;
  let wasSpent = false;
  const isSpent = (): boolean => {
    wasSpent ||= Date.now() >= stopAt || isStopped?.() === true;
    return wasSpent;
  };
  const solution = solve(problem, { memoryBytes, isSpent, report });
  return { solution, ranOutOf: shortageOf(problem, solution, wasSpent), milliseconds: Date.now() - began };
}

function shortageOf(problem: Problem, solution: Solution, wasSpent: boolean): SearchResult['ranOutOf'] {
  // A replan's late weight was settled before it began.
  if (problem.incumbent) return wasSpent ? 'time' : undefined;
  if (isProved(solution)) return undefined;
  if (wasSpent) return 'time';
  // It stopped by itself: for memory, unless all that is open is a tie that its method does not pursue.
  return solution.status !== 'optimal' || provesTieBreak(featuresOf(problem)) ? 'memory' : undefined;
}
