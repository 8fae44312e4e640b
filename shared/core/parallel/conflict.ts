import { type Instance, instanceOf } from '../sequencing/instance.ts';
import { LoadTree } from '../single/release/load-tree.ts';
import { indicesWhere, subproblem, sum } from '../support/columns.ts';
import { gather, identity } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { sortedOrder } from '../support/sort.ts';
import { onFastMachine } from './fast-machine.ts';
import { solveBySubsets } from './subsets.ts';

/** Trying every set of this many jobs takes some milliseconds, and shrinking a group does so for each member. */
const LARGEST_NEIGHBOURHOOD = 13;

/** Jobs that cannot all be on time, ascending, and a number of ticks by which one of them must miss. */
export interface ConflictSet {
  readonly jobs: Uint32Array;
  readonly missesBy: number;
}

/** Jobs whose windows lie in a stretch of time that has too little room for them on all machines together. */
export function findOverload(instance: Instance): ConflictSet | undefined {
  const { ids, jobs, tick } = onFastMachine(instance, identity(instance.due.length));
  const load = new LoadTree(jobs);
  for (const last of sortedOrder(jobs.due)) {
    load.keep(last, jobs.processing[last]);
    if (load.end <= jobs.due[last]) continue;
    const first = load.lastBusyStart();
    const inside = indicesWhere(jobs.count, (job) => job >= first && load.kept[job] > 0);
    // The longest jobs make the smallest group.
    const group: number[] = [];
    let excess = jobs.release[first] - jobs.due[last];
    for (const at of sortedOrder(gather(jobs.processing, inside)).reverse()) {
      if (excess > 0) break;
      group.push(ids[inside[at]]);
      excess += jobs.processing[inside[at]];
    }
    return { jobs: Uint32Array.from(group).sort(), missesBy: tick > 1 ? 1 : Math.ceil(excess / instance.machineCount) };
  }
  return undefined;
}

/** Looks among the jobs most in the way of one that missed. A group found there needs each of its members. */
export function findConflictAround(instance: Instance, missed: number, meter: Meter): ConflictSet | undefined {
  const { processing, release, due } = instance;
  const apart = (job: number): number => Math.abs(release[job] - release[missed]) + Math.abs(due[job] - due[missed]);
  let group = identity(due.length)
    .sort((a, b) => apart(a) - processing[a] - (apart(b) - processing[b]))
    .slice(0, LARGEST_NEIGHBOURHOOD)
    .sort();
  const conflicts = (jobs: Uint32Array, extension: number): boolean => {
    const part = subproblem(instance, jobs);
    const extended = { ...part, due: part.due.map((time) => time + extension), machineCount: instance.machineCount };
    return (solveBySubsets(instanceOf(extended), meter)?.lateWeight ?? 0) > 0;
  };
  if (!conflicts(group, 0)) return undefined;

  for (const spared of group.toSorted((a, b) => processing[a] - processing[b])) {
    const rest = group.filter((job) => job !== spared);
    if (conflicts(rest, 0)) group = rest;
  }
  let missesBy = 1;
  for (let enough = sum(gather(processing, group)); missesBy < enough; ) {
    const extension = missesBy + Math.floor((enough - missesBy) / 2);
    if (conflicts(group, extension)) missesBy = extension + 1;
    else enough = extension;
  }
  return { jobs: group, missesBy };
}
