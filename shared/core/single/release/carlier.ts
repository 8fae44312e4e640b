// J. Carlier, "The one-machine sequencing problem", European Journal of Operational Research 11 (1982), 42-47.
import type { Meter } from '../../support/meter.ts';
import { JobQueue } from '../../support/queue.ts';
import type { WindowedJobs } from './jobs.ts';

export type Placement =
  | { readonly status: 'placed'; readonly order: number[] }
  | { readonly status: 'conflict'; readonly group: number[] }
  | { readonly status: 'unknown' };

/** `job` runs wholly after `group`, or failing that wholly before it. */
interface Branch {
  readonly job: number;
  readonly group: number[];
  readonly release: number;
  readonly due: number;
  readonly dueIfBefore: number;
  /** Why the job cannot run after the group, once that is known. */
  reasonNotAfter?: Set<number>;
}

/**
 * Puts every job on time or names a group that cannot be, by Carlier's branching. Each failure carries the jobs
 * that caused it, so backtracking skips the choices that had no part in it. Each job must fit alone.
 */
export function placeAll(jobs: WindowedJobs, meter: Meter, maxTries = Infinity): Placement {
  const dispatch = new Dispatch(jobs);
  const { release, due, order } = dispatch;
  const branches: Branch[] = [];

  // Searching starts only after the first dispatch, so an easy case is settled even with no budget.
  for (let tries = 1; dispatch.runUntilLate(meter); tries++) {
    const groupDue = due[order[order.length - 1]];
    let first = order.length - 1;
    let groupRelease = release[order[first]];
    let load = jobs.processing[order[first]];
    // The walk ends at an overload, at the latest where the machine last stood idle, or at a job that got in the way.
    while (groupRelease + load <= groupDue && due[order[first - 1]] <= groupDue) {
      first--;
      groupRelease = Math.min(groupRelease, release[order[first]]);
      load += jobs.processing[order[first]];
    }
    const group = order.slice(first);

    if (groupRelease + load <= groupDue) {
      const job = order[first - 1];
      branches.push({ job, group, release: release[job], due: due[job], dueIfBefore: groupDue - load });
      dispatch.setWindow(job, groupRelease + load, due[job]);
    } else {
      const conflict = backtrack(branches, group, dispatch);
      if (conflict) return { status: 'conflict', group: conflict };
    }
    if (meter.spend(group.length + 50) || tries >= maxTries) return { status: 'unknown' };
  }
  return { status: 'placed', order };
}

/** Moves to the latest untried choice that bears on the overload. If there is none, returns all the jobs to blame. */
function backtrack(branches: Branch[], overload: number[], dispatch: Dispatch): number[] | undefined {
  const reason = new Set(overload);
  for (let branch = branches.pop(); branch; branch = branches.pop()) {
    if (reason.has(branch.job)) {
      if (!branch.reasonNotAfter) {
        branch.reasonNotAfter = reason;
        branches.push(branch);
        dispatch.setWindow(branch.job, branch.release, branch.dueIfBefore);
        return undefined;
      }
      for (const job of branch.reasonNotAfter) reason.add(job);
      for (const job of branch.group) reason.add(job);
    }
    dispatch.setWindow(branch.job, branch.release, branch.due);
  }
  return [...reason];
}

/** Schrage's rule, always start the released job due soonest, over windows that the search narrows. */
class Dispatch {
  readonly release: Float64Array;
  readonly due: Float64Array;
  readonly order: number[] = [];
  private readonly jobs: WindowedJobs;
  /** Moments when exactly the first `done` jobs had run. A change to a later job resumes from there. */
  private readonly restarts = [{ done: 0, time: 0 }];

  constructor(jobs: WindowedJobs) {
    this.jobs = jobs;
    this.release = jobs.release.slice();
    this.due = jobs.due.slice();
  }

  setWindow(job: number, release: number, due: number): void {
    this.release[job] = release;
    this.due[job] = due;
    while (this.restarts[this.restarts.length - 1].done > job) this.restarts.pop();
  }

  /** True if it stopped at a late job, which is then the last of `order`. */
  runUntilLate(meter: Meter): boolean {
    const { jobs, release, due, order, restarts } = this;
    const waiting = new JobQueue();
    const ready = new JobQueue();
    let { done: next, time } = restarts[restarts.length - 1];
    order.length = next;
    while (order.length < jobs.count) {
      if (ready.size === 0) {
        if (waiting.size === 0 && next > restarts[restarts.length - 1].done) restarts.push({ done: next, time });
        time = Math.max(time, Math.min(waiting.minKey, next < jobs.count ? jobs.release[next] : Infinity));
      }
      for (; next < jobs.count && jobs.release[next] <= time; next++) {
        waiting.push(release[next], next);
        meter.spend(10);
      }
      while (waiting.minKey <= time) {
        const job = waiting.pop();
        ready.push(due[job], job);
      }
      if (ready.size === 0) continue;
      const job = ready.pop();
      order.push(job);
      time += jobs.processing[job];
      if (time > due[job]) return true;
    }
    return false;
  }
}
