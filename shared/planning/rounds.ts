import type { Problem, Solution } from '../core/problem.ts';
import type { SearchResult } from './search.ts';

/** When searching must end, in epoch milliseconds, and the memory that it may use. */
export interface Allowance {
  readonly stopAt: number;
  readonly memoryBytes: number;
}

/** Problems that share an allowance, to be taken in this order. */
export interface Round extends Allowance {
  readonly problems: readonly Problem[];
  /** The late weight of the machines that needed no search, for reports of progress. */
  readonly settledWeight?: number;
  /** As for a single search. */
  readonly skipAfter?: number;
}

/**
 * Planning hands out its searches and is resumed with their results, so that one piece of code serves callers that
 * block and callers that search on other threads.
 */
export type Searching<Result> = Generator<Round, Result, SearchResult[]>;

/** A search starts afresh, so a second try needs clearly more time than the first to get further. */
const MIN_GROWTH = 1.5;

/** The part of the time for a first look at several problems, which shows the few that need the rest. */
const FIRST_LOOK = 0.1;

/** Gives each problem a share of the time, and then the unproved ones what the others have left. */
export function* searchAll(
  problems: readonly Problem[],
  allowance: Omit<Round, 'problems'>,
): Searching<SearchResult[]> {
  const results: SearchResult[] = [];
  // Small ones go first, so that the time they do not need passes to the large ones.
  let open = problems.map((_, index) => index).sort((a, b) => problems[a].due.length - problems[b].due.length);
  let stopAt = open.length > 1 ? Date.now() + FIRST_LOOK * (allowance.stopAt - Date.now()) : allowance.stopAt;
  while (open.length > 0) {
    const found = yield { ...allowance, stopAt, problems: open.map((index) => problems[index]) };
    open.forEach((index, turn) => {
      const earlier = results[index]?.solution;
      const isWorse = earlier !== undefined && lateWeightOf(found[turn].solution) > lateWeightOf(earlier);
      results[index] = isWorse ? { ...found[turn], solution: earlier } : found[turn];
    });
    if (found.some(({ solution }) => solution.status === 'infeasible')) break;
    stopAt = allowance.stopAt;
    open = worthAnotherTry(open, results, stopAt - Date.now());
  }
  return results;
}

/** As many of the unproved as can each have clearly more time than they had. */
function worthAnotherTry(tried: number[], results: SearchResult[], timeLeft: number): number[] {
  const needs = (index: number): number => MIN_GROWTH * Math.max(1, results[index].milliseconds);
  const unproved = tried.filter((index) => results[index].ranOutOf === 'time').sort((a, b) => needs(a) - needs(b));
  return unproved.filter((index, rank) => needs(index) * (rank + 1) < timeLeft);
}

function lateWeightOf(solution: Solution): number {
  if (solution.status === 'unknown') return Number.POSITIVE_INFINITY;
  return solution.status === 'infeasible' ? Number.NEGATIVE_INFINITY : solution.lateWeight;
}

/** When a search must stop, if `waiting` of them, this one included, are to share the time left on `threads`. */
export function endOfShare(stopAt: number, waiting: number, threads = 1): number {
  const now = Date.now();
  return now + (stopAt - now) / Math.ceil(waiting / threads);
}
