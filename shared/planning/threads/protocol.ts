import { type Search, type SearchResult, searchHere } from '../search.ts';

/** What a thread is asked to do. */
export interface SearchRequest {
  readonly search: Search;
  /** Set to 1 to end the search. Absent where threads cannot share memory, as on most web pages. */
  readonly stop?: Int32Array;
}

export type Reply =
  | { readonly kind: 'progress'; readonly lateWeight: number; readonly lowerBound: number }
  | { readonly kind: 'interim' | 'final'; readonly result: SearchResult };

const FIRST_SLICE_MILLISECONDS = 200;
/** Each slice starts afresh, so the earlier ones waste half as much time as the last one takes. */
const SLICE_GROWTH = 3;

/** What a thread does with a request. */
export function carryOut({ search, stop }: SearchRequest, reply: (message: Reply) => void): void {
  if (stop !== undefined) {
    const result = searchHere(search, {
      isStopped: () => Atomics.load(stop, 0) === 1,
      report: (lateWeight, lowerBound) => reply({ kind: 'progress', lateWeight, lowerBound }),
    });
    reply({ kind: 'final', result });
    return;
  }
  // A busy thread hears nothing, so it hands in schedules as it goes, and is closed when one is enough.
  for (let slice = FIRST_SLICE_MILLISECONDS; ; slice *= SLICE_GROWTH) {
    const isLast = Date.now() + 2 * slice >= search.stopAt;
    const result = searchHere(isLast ? search : { ...search, stopAt: Date.now() + slice });
    const isFinal = isLast || result.ranOutOf !== 'time';
    reply({ kind: isFinal ? 'final' : 'interim', result });
    if (isFinal) return;
  }
}
