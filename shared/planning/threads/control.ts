import type { JobList } from '../../model/jobs.ts';
import type { Planned } from '../plan-jobs.ts';
import type { Searching } from '../rounds.ts';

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

/** Leaves the event loop free while it searches. */
export async function runAside(jobs: JobList, planning: Searching<Planned>, control: SearchControl): Promise<Planned> {
  const step = planning.next();
  if (step.done) return step.value;
  // Loaded only here, because most files need no search.
  const { planAside } = await import('./plan-aside.ts');
  return planAside(jobs, planning, step.value, control);
}
