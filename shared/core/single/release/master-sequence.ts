// S. Dauzère-Pérès and M. Sevaux, "Using Lagrangean relaxation to minimize the weighted number of late jobs on a single
// machine", Naval Research Logistics 50 (2003), 273-288.
import { fitsAlone } from '../../sequencing/timing.ts';
import type { Meter } from '../../support/meter.ts';
import type { WindowedJobs } from './jobs.ts';

/** A list of places for jobs. Some best sequence is a subsequence of it, with each job inside its place's window. */
export interface MasterSequence {
  readonly job: number[];
  readonly earliestStart: number[];
  readonly latestEnd: number[];
}

/**
 * Dauzère-Pérès and Sevaux's master sequence, with a window for each place. A job need only run straight before a
 * more urgent one if it starts before that one's release. So jobs run by due date between releases, and a job gets
 * a new place, ending its last, only when a more urgent one is released. Undefined if too long, or out of budget.
 */
export function buildMasterSequence(jobs: WindowedJobs, longest: number, meter: Meter): MasterSequence | undefined {
  const { count, processing, release, due } = jobs;
  const master: MasterSequence = { job: [], earliestStart: [], latestEnd: [] };
  const lastPlace = new Int32Array(count).fill(-1);
  const openByDue: number[] = [];
  for (let next = 0; next < count; ) {
    const now = release[next];
    const moving: number[] = [];
    let soonestDue = Infinity;
    for (; next < count && release[next] === now; next++) {
      if (!fitsAlone(jobs, next)) continue;
      moving.push(next);
      soonestDue = Math.min(soonestDue, due[next]);
    }
    while (openByDue.length > 0 && due[openByDue[openByDue.length - 1]] > soonestDue) {
      const job = openByDue.pop() as number;
      if (now + processing[job] > due[job]) continue;
      master.latestEnd[lastPlace[job]] = now - 1 + processing[job];
      moving.push(job);
    }
    if (master.job.length + moving.length > longest || meter.spend(10 * moving.length)) return undefined;
    for (const job of moving.sort((a, b) => due[a] - due[b] || a - b)) {
      lastPlace[job] = master.job.length;
      addPlace(master, job, now, due[job]);
      openByDue.push(job);
    }
  }
  return master;
}

export function addPlace(master: MasterSequence, job: number, earliestStart: number, latestEnd: number): void {
  master.job.push(job);
  master.earliestStart.push(earliestStart);
  master.latestEnd.push(latestEnd);
}

export function withoutJob(master: MasterSequence, job: number): MasterSequence {
  const others = (column: number[]): number[] => column.filter((_, at) => master.job[at] !== job);
  return { job: others(master.job), earliestStart: others(master.earliestStart), latestEnd: others(master.latestEnd) };
}

/** 1 for each job that has time to run in one place and again in a later one. */
export function repeatableJobs({ count, processing }: WindowedJobs, master: MasterSequence): Uint8Array {
  const firstEnd = new Float64Array(count).fill(Infinity);
  const canRepeat = new Uint8Array(count);
  master.job.forEach((job, at) => {
    if (firstEnd[job] + processing[job] <= master.latestEnd[at]) canRepeat[job] = 1;
    firstEnd[job] = Math.min(firstEnd[job], master.earliestStart[at] + processing[job]);
  });
  return canRepeat;
}

/** For each place, the time before which nothing from there on can start. Being free sooner is no use. */
export function earliestUsefulTimes({ earliestStart }: MasterSequence): Float64Array {
  const times = new Float64Array(earliestStart.length + 1).fill(Infinity);
  for (let at = earliestStart.length - 1; at >= 0; at--) times[at] = Math.min(times[at + 1], earliestStart[at]);
  return times;
}
