import type { JobList } from '../../model/jobs.ts';
import type { Planned } from '../plan-jobs.ts';
import type { Searching } from '../rounds.ts';
import type { SearchControl } from '../search-control.ts';

/** Leaves the event loop free while it searches. */
export async function runWithWorkers(
  jobs: JobList,
  planning: Searching<Planned>,
  control: SearchControl,
): Promise<Planned> {
  const step = planning.next();
  if (step.done) return step.value;
  // Loaded only here, because most files need no search.
  const { searchOnWorkers } = await import('./workers.ts');
  return searchOnWorkers(jobs, planning, step.value, control);
}
