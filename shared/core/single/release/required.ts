import type { Conflict, Undecided } from '../../problem.ts';
import { endAfter, fitsAlone } from '../../sequencing/timing.ts';
import { indicesWhere } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { inOrderOf } from '../../support/sort.ts';
import { placeAll } from './carlier.ts';
import { explainConflict } from './conflict.ts';
import { isRequired, select, type WindowedJobs } from './jobs.ts';
import { splitIntoBlocks } from './split.ts';

export const GENERAL = 'master-sequence';

/**
 * An order in which all required jobs are on time. The columns may be in any order.
 * Without `explains`, a conflict's group is as the search left it, and its miss is not measured.
 */
export function placeRequired(all: WindowedJobs, meter: Meter, explains = true): number[] | Conflict | Undecided {
  const required = indicesWhere(all.count, (job) => isRequired(all, job));
  const hopeless = required.find((job) => !fitsAlone(all, job));
  if (hopeless !== undefined) {
    const missesBy = endAfter(all, hopeless, 0) - all.due[hopeless];
    return { status: 'infeasible', solver: GENERAL, jobs: Uint32Array.of(hopeless), missesBy };
  }

  const order: number[] = [];
  let isUndecided = false;
  for (const ids of splitIntoBlocks(all, inOrderOf(all.release, required))) {
    const jobs = select(all, ids);
    const placement = placeAll(jobs, meter);
    if (placement.status === 'conflict') {
      const { group, missesBy } = explains
        ? explainConflict(jobs, placement.group, meter)
        : { group: Uint32Array.from(placement.group), missesBy: 1 };
      return { status: 'infeasible', solver: GENERAL, jobs: group.map((job) => ids[job]).sort(), missesBy };
    }
    if (placement.status === 'unknown') isUndecided = true;
    else for (const job of placement.order) order.push(ids[job]);
  }
  return isUndecided ? { status: 'unknown', solver: GENERAL } : order;
}
