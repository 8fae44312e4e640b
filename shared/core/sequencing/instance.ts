import type { Problem } from '../problem.ts';
import { isConstant, sum, weightsOf } from '../support/columns.ts';
import { endAfter } from './timing.ts';

/** A problem with every column filled in, and with its required jobs and raised limits merged into deadlines. */
export interface Shop extends Problem {
  readonly weight: Float64Array;
  readonly release: Float64Array;
  /** When each job must have ended, or Infinity for one that can wait until all others are done. */
  readonly deadline: Float64Array;
  /** At most one for each job. */
  readonly machineCount: number;
  /** Without differing release dates, a machine does best to run its jobs in order of when they must end. */
  readonly hasReleases: boolean;
}

/** Each machine's jobs in running order. It holds every job that has a deadline. Those left out are late. */
export type Runs = readonly (readonly number[])[];

/** Runs in which every deadline is kept, and what comes of them. */
export interface Roster {
  readonly runs: Runs;
  readonly lateWeight: number;
  /** The processing time of the on-time jobs. */
  readonly work: number;
}

export function shopOf(problem: Problem, deadline?: Float64Array): Shop {
  const { processing, due, release, machineCount = 1 } = problem;
  return {
    processing,
    due,
    weight: weightsOf(problem),
    release: release ?? new Float64Array(due.length),
    deadline: deadline ?? new Float64Array(due.length).fill(Infinity),
    machineCount: Math.max(1, Math.min(machineCount, due.length)),
    hasReleases: release !== undefined && !isConstant(release),
  };
}

export function idleRuns({ machineCount }: Shop): number[][] {
  return Array.from({ length: machineCount }, () => []);
}

/** 1 for each job whose deadline leaves it no room to be late. */
export function requiredOf({ due, deadline }: Shop): Uint8Array {
  return new Uint8Array(due.length).map((_, job) => +(deadline[job] <= due[job]));
}

/** When each job ends, or Infinity if it is left out. */
export function endsOf(shop: Shop, runs: Runs): Float64Array {
  const ends = new Float64Array(shop.due.length).fill(Infinity);
  for (const run of runs) {
    let clock = 0;
    for (const job of run) ends[job] = clock = endAfter(shop, job, clock);
  }
  return ends;
}

export function rosterOf(shop: Shop, runs: Runs): Roster {
  const ends = endsOf(shop, runs);
  let lateWeight = sum(shop.weight);
  let work = 0;
  for (let job = 0; job < ends.length; job++) {
    if (ends[job] > shop.due[job]) continue;
    lateWeight -= shop.weight[job];
    work += shop.processing[job];
  }
  return { runs, lateWeight, work };
}

/** When each job must end if no job that is on time in these runs is to become late. */
export function endsToKeep(shop: Shop, runs: Runs): Float64Array {
  const { due, deadline } = shop;
  return endsOf(shop, runs).map((end, job) => (end <= due[job] ? Math.min(due[job], deadline[job]) : deadline[job]));
}

export function betterRoster(a: Roster, b: Roster): Roster {
  return (b.lateWeight - a.lateWeight || b.work - a.work) < 0 ? b : a;
}
