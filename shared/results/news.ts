// The dates that a planner has to pass on to customers.
import { CHANGES, LATE_JOB } from '../model/previous.ts';
import type { Plan } from '../planning/plan.ts';

export const NEWS_TITLES = {
  now_late: 'Now late',
  promise_moved: 'Promised date moved',
  now_on_time: 'Now on time',
} as const;

export interface News {
  readonly kind: keyof typeof NEWS_TITLES;
  readonly row: number;
  /** The end that was planned or promised, and the one that is planned now. NaN for a rejected job. */
  readonly was: number;
  readonly end: number;
}

/** The worst first. A late job's planned end was a promise, and so was the date offered for an ASAP job. */
export function newsOf({ jobs, changes }: Plan): News[] {
  if (changes === undefined) return [];
  const news: Record<News['kind'], News[]> = { now_late: [], promise_moved: [], now_on_time: [] };
  let at = 0;
  for (const [index, change] of CHANGES.entries()) {
    for (const last = at + changes.counts[index]; at < last; at++) {
      const [row, previousEnd, end] = [changes.job[at], changes.previousEnd[at], changes.end[at]];
      if (change === 'now_late' || change === 'now_on_time')
        news[change].push({ kind: change, row, was: previousEnd, end });
      else if (jobs.previous?.status[row] === LATE_JOB || jobs.asap?.[row]) {
        const promise = jobs.promised?.[row] ?? Number.POSITIVE_INFINITY;
        const was = promise < Number.POSITIVE_INFINITY ? promise : previousEnd;
        if (end > was && end > previousEnd) news.promise_moved.push({ kind: 'promise_moved', row, was, end });
      }
    }
  }
  return Object.values(news).flat();
}

/** When each ASAP job ends, in file order. */
export function offersOf({ jobs: { asap }, operations: { job, jobEnd } }: Plan): { row: number; end: number }[] {
  const offers: { row: number; end: number }[] = [];
  for (let at = 0; asap && at < job.length; at++) if (asap[job[at]]) offers.push({ row: job[at], end: jobEnd[at] });
  return offers.sort((a, b) => a.row - b.row);
}
