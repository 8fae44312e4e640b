import { JobQueue } from '../queue.ts';
import { latestStarts } from '../sequence.ts';
import { endAfter, isRequired, type Lineup, lineupOf, type WindowedJobs } from './jobs.ts';

/**
 * Dispatches, soonest due first, the jobs that the fluid relaxation keeps most of. They go in around the required
 * jobs, whose order is given and which are never made late.
 */
export function firstLineup(jobs: WindowedJobs, required: readonly number[], kept: Float64Array): Lineup {
  const { count, processing, release, due } = jobs;
  const startBy = latestStarts(jobs.processing, jobs.due, required);

  const ready = new JobQueue();
  const sequence: number[] = [];
  let time = 0;
  let next = 0;
  let placed = 0;
  const run = (job: number): void => {
    sequence.push(job);
    time = endAfter(jobs, job, time);
  };

  while (next < count || ready.size > 0 || placed < required.length) {
    for (; next < count && release[next] <= time; next++) {
      if (!isRequired(jobs, next) && 2 * kept[next] >= processing[next]) ready.push(due[next], next);
    }
    const pending = required[placed];
    const isPendingReady = placed < required.length && release[pending] <= time;
    if (isPendingReady && startBy[placed] + processing[pending] <= ready.leastKey) {
      run(required[placed++]);
    } else if (ready.size > 0) {
      const job = ready.pop();
      if (time + processing[job] > due[job]) continue;
      if (time + processing[job] <= startBy[placed]) {
        run(job);
      } else {
        ready.push(due[job], job);
        run(required[placed++]);
      }
    } else if (next < count) {
      time = release[next];
    }
  }
  return lineupOf(jobs, sequence);
}
