import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { placeAll } from './carlier.ts';
import { select, type WindowedJobs } from './jobs.ts';

/** Shrinking a group is a courtesy, and takes a search for each member. */
const LARGEST_GROUP_TO_SHRINK = 500;

/** Shrinks a conflicting group until no member can be spared, and finds how far it misses. */
export function explainConflict(
  jobs: WindowedJobs,
  found: number[],
  meter: Meter,
): { group: Uint32Array; missesBy: number } {
  let group = Uint32Array.from(found).sort();
  if (group.length <= LARGEST_GROUP_TO_SHRINK) {
    for (const spared of group.toSorted((a, b) => jobs.processing[a] - jobs.processing[b])) {
      if (meter.spend(group.length)) break;
      const rest = group.filter((job) => job !== spared);
      if (placeAll(select(jobs, rest), meter).status === 'conflict') group = rest;
    }
  }
  return { group, missesBy: leastMiss(select(jobs, group), meter) };
}

/** The least extension of all due dates that ends the conflict, or a lower bound if the budget runs out. */
function leastMiss(jobs: WindowedJobs, meter: Meter): number {
  const load = sum(jobs.processing);
  const lastDue = jobs.due.reduce((a, b) => Math.max(a, b));
  let least = Math.max(1, jobs.release[0] + load - lastDue);
  let enough = jobs.release[jobs.count - 1] + load;
  while (least < enough && !meter.spend(jobs.count)) {
    const extension = least + Math.floor((enough - least) / 2);
    const { status } = placeAll({ ...jobs, due: jobs.due.map((due) => due + extension) }, meter);
    if (status === 'conflict') least = extension + 1;
    else enough = extension;
  }
  return least;
}
