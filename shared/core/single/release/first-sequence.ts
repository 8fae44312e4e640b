import { endAfter, latestStarts } from '../../sequencing/timing.ts';
import { shareOf } from '../../support/budget.ts';
import { indicesWhere } from '../../support/columns.ts';
import { Meter } from '../../support/meter.ts';
import { JobQueue } from '../../support/queue.ts';
import { inOrderOf } from '../../support/sort.ts';
import { placeAll } from './carlier.ts';
import { isBetter, isRequired, type Sequence, select, sequenceOf, type WindowedJobs } from './jobs.ts';

const TUNING = {
  /**
   * How far ahead of its natural turn a required job may go, in longest jobs. The first that allows an order is used.
   */
  leeways: [1, 4, 16, 64],
  /** The search for an order gets the time of some twenty dispatches, whatever the budget. */
  jobsACheck: 500,
  /** Smaller blocks are put right by large-neighbourhood search at once. */
  minToReorder: 200,
};

/** A good sequence at once. `required` is an order in which the required jobs are all on time. */
export function firstSequence(jobs: WindowedJobs, required: readonly number[], kept: Float64Array): Sequence {
  const plain = dispatchAround(jobs, required, kept);
  const natural = required.length > 0 && jobs.count >= TUNING.minToReorder ? naturalOrder(jobs, kept) : undefined;
  const reordered = natural && dispatchAround(jobs, natural, kept);
  return reordered && isBetter(reordered, plain) ? reordered : plain;
}

/**
 * Among themselves the required jobs run as soon as released. Held to that order, one that is due much later must go
 * before the next urgent one, and pushes other jobs out. So this finds an order close to the turns that they would
 * get among all the jobs.
 */
function naturalOrder(jobs: WindowedJobs, kept: Float64Array): number[] | undefined {
  const { count, processing, release, due } = jobs;
  const turn = due.map((date, job) => date - processing[job]);
  let time = 0;
  for (const job of dispatchAround({ ...jobs, required: new Uint8Array(count) }, [], kept).order) {
    time = endAfter(jobs, job, time);
    turn[job] = time - processing[job];
  }
  const longest = processing.reduce((a, b) => Math.max(a, b));
  for (const leeway of TUNING.leeways) {
    const delayed = release.map((date, job) => Math.max(date, turn[job] - leeway * longest));
    const order = tryPlacing({ ...jobs, release: delayed });
    if (order) return order;
  }
  return undefined;
}

function tryPlacing(jobs: WindowedJobs): number[] | undefined {
  const required = indicesWhere(jobs.count, (job) => isRequired(jobs, job));
  const ids = inOrderOf(jobs.release, required);
  const meter = new Meter(shareOf({ isSpent: () => false, memoryBytes: 0 }, ids.length / TUNING.jobsACheck));
  const placement = placeAll(select(jobs, ids), meter);
  return placement.status === 'placed' ? placement.order.map((job) => ids[job]) : undefined;
}

/**
 * Dispatches, soonest due first, the jobs that the preemptive relaxation keeps most of. They go in around the required
 * jobs, whose order is given and which are never made late.
 */
function dispatchAround(jobs: WindowedJobs, required: readonly number[], kept: Float64Array): Sequence {
  const { count, processing, release, due } = jobs;
  const startBy = latestStarts(jobs.processing, jobs.due, required);

  const ready = new JobQueue();
  const order: number[] = [];
  let time = 0;
  let next = 0;
  let placed = 0;
  const run = (job: number): void => {
    order.push(job);
    time = endAfter(jobs, job, time);
  };

  while (next < count || ready.size > 0 || placed < required.length) {
    for (; next < count && release[next] <= time; next++) {
      if (!isRequired(jobs, next) && 2 * kept[next] >= processing[next]) ready.push(due[next], next);
    }
    const pending = required[placed];
    const isPendingReady = placed < required.length && release[pending] <= time;
    if (isPendingReady && startBy[placed] + processing[pending] <= ready.minKey) {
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
  return sequenceOf(jobs, order);
}
