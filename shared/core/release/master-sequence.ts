import { fitsAlone, type Jobs } from './jobs.ts';
import type { Meter } from './meter.ts';

/** A list of places for jobs. Some best plan is a subsequence of it, with each job inside its place's window. */
export interface MasterSequence {
  readonly job: number[];
  readonly earliestStart: number[];
  readonly latestEnd: number[];
}

/**
 * Dauzère-Pérès and Sevaux's master sequence: the jobs by release, each followed by the earlier jobs that are due
 * after it, by due date. No other job gains by waiting for it. Undefined if it is too long or the budget runs out.
 */
export function buildMasterSequence(jobs: Jobs, longest: number, meter: Meter): MasterSequence | undefined {
  const { count, processing, release, due } = jobs;
  const master: MasterSequence = { job: [], earliestStart: [], latestEnd: [] };
  const openByDue: number[] = [];
  for (let job = 0; job < count; job++) {
    if (!fitsAlone(jobs, job)) continue;
    let first = openByDue.length;
    while (first > 0 && due[openByDue[first - 1]] > due[job]) first--;
    const dueLater = openByDue.splice(first);

    addPlace(master, job, release[job], due[job]);
    openByDue.push(job);
    const end = release[job] + processing[job];
    for (const other of dueLater) {
      if (end + processing[other] <= due[other]) addPlace(master, other, end, due[other]);
      if (release[job] + processing[other] <= due[other]) openByDue.push(other);
    }
    if (master.job.length > longest || meter.spend(5 * dueLater.length + 5)) return undefined;
  }
  return master;
}

export function addPlace(master: MasterSequence, job: number, earliestStart: number, latestEnd: number): void {
  master.job.push(job);
  master.earliestStart.push(earliestStart);
  master.latestEnd.push(latestEnd);
}

/** For each place, the time before which nothing from there on can start. Being free sooner gains nothing. */
export function earliestUsefulTimes({ earliestStart }: MasterSequence): Float64Array {
  const times = new Float64Array(earliestStart.length + 1).fill(Infinity);
  for (let at = earliestStart.length - 1; at >= 0; at--) times[at] = Math.min(times[at + 1], earliestStart[at]);
  return times;
}
