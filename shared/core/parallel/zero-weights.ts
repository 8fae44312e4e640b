import { Gaps } from '../sequencing/gaps.ts';
import { endsOf, endsToKeep, type Instance, type Sequences } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { indicesWhere } from '../support/columns.ts';
import { inOrderOf } from '../support/sort.ts';

/**
 * Each insertion has to find a machine's gaps again. After visiting this many jobs for that, a second or two, it ends.
 */
const MAX_JOBS_VISITED = 5e7;

/**
 * Puts the late jobs of weight 0 on time, shortest first, wherever a machine has a gap for one. The search has no
 * reason to, as it gains nothing by them.
 */
export function withZeroWeightsInGaps(instance: Instance, given: Sequences): Sequences {
  const { processing, release, due, weight } = instance;
  if (!weight.includes(0)) return given;
  const ends = endsOf(instance, given);
  const endBy = endsToKeep(instance, given);
  const late = indicesWhere(due.length, (job) => weight[job] === 0 && ends[job] > due[job] && fitsAlone(instance, job));
  const homeOf = new Map<number, number>();
  let visited = 0;
  const withGaps = (jobs: readonly number[]): { jobs: readonly number[]; gaps: Gaps } => {
    visited += jobs.length;
    return { jobs, gaps: new Gaps({ processing, release, due: endBy }, Uint32Array.from(jobs)) };
  };
  const machines = given.map((jobs, machine) => {
    for (const job of jobs) if (ends[job] > due[job]) homeOf.set(job, machine);
    return withGaps(jobs);
  });

  for (const job of inOrderOf(processing, late)) {
    if (visited > MAX_JOBS_VISITED) break;
    // A job with a deadline is in a sequence already, and its own place counts as a gap.
    const without = machines.map((own, machine) =>
      machine === homeOf.get(job) ? withGaps(own.jobs.filter((other) => other !== job)) : own,
    );
    const machine = without.findIndex(({ gaps }) => gaps.earliestEnd(release[job], processing[job]) <= due[job]);
    if (machine < 0) continue;
    const { jobs, gaps } = without[machine];
    endBy[job] = due[job];
    without[machine] = withGaps(jobs.toSpliced(gaps.firstFor(release[job], processing[job]), 0, job));
    Object.assign(machines, without);
  }
  return machines.map(({ jobs }) => jobs);
}
