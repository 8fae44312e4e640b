// H. Kise, T. Ibaraki and H. Mine, "A solvable case of the one-machine scheduling problem with ready and due times",
// Operations Research 26 (1978), 121-126.
import { isConstant } from '../../support/columns.ts';
import { JobQueue } from '../../support/queue.ts';
import { type Sequence, sequenceOf, type WindowedJobs } from './jobs.ts';

/** Whether some job is released later than another, yet due sooner. */
export function hasNestedWindows({ due }: WindowedJobs): boolean {
  return due.some((date, job) => job > 0 && date < due[job - 1]);
}

/** Equal weights, no required job and no nested windows. */
export function isAgreeable(jobs: WindowedJobs): boolean {
  return !jobs.required.includes(1) && isConstant(jobs.weight) && !hasNestedWindows(jobs);
}

/**
 * Kise, Ibaraki and Mine's case, in O(n log n). It is Moore's rule on effective lengths: the k shortest add up to
 * how long after the current release k jobs can be done, so the time between releases comes off the shortest.
 */
export function solveAgreeable(jobs: WindowedJobs): Sequence {
  const { count, processing, release, due } = jobs;
  const effective = processing.slice();
  const dropped = new Uint8Array(count);
  const shortest = new JobQueue();
  const longest = new JobQueue();
  let backlog = 0;

  for (let job = 0; job < count; job++) {
    let elapsed = Math.min(backlog, job > 0 ? release[job] - release[job - 1] : 0);
    backlog -= elapsed;
    while (elapsed > 0) {
      const served = shortest.pop();
      if (dropped[served]) continue;
      const share = Math.min(elapsed, effective[served]);
      elapsed -= share;
      effective[served] -= share;
      if (effective[served] === 0) continue;
      shortest.push(effective[served], served);
      longest.push(-effective[served], served);
    }

    shortest.push(effective[job], job);
    longest.push(-effective[job], job);
    backlog += effective[job];
    while (release[job] + backlog > due[job]) {
      const queuedLength = -longest.minKey;
      const victim = longest.pop();
      if (queuedLength !== effective[victim]) continue;
      dropped[victim] = 1;
      backlog -= queuedLength;
    }
  }

  const order: number[] = [];
  for (let job = 0; job < count; job++) if (!dropped[job]) order.push(job);
  return sequenceOf(jobs, order);
}
