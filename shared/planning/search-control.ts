/** How far a search has come. The schedule is optimal once the two are equal. */
export interface SearchProgress {
  /** Of the best schedule so far; without weights, its number of late jobs. */
  readonly lateWeight: number;
  /** No schedule has less. */
  readonly lowerBound: number;
}

export interface SearchControl {
  /** Ends the search. The call still resolves, with the best schedule so far. */
  readonly signal?: AbortSignal;
  /** Called as a search begins, and whenever it improves its schedule or its bound. Jobs that need no search report nothing. */
  readonly onProgress?: (progress: SearchProgress) => void;
  /** The most machines to search at once. @default the number of cores */
  readonly threads?: number;
}
