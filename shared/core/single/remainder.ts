import type { Problem } from '../problem.ts';
import { gather } from '../support/indices.ts';

/** What has been decided about a job. The first two agree with `Problem.required`. */
export const OPEN = 0;
export const ON_TIME = 1;
export const LATE = 2;

/** The open jobs, as a problem of their own. */
export interface Remainder {
  /** Each job's index in the whole problem. */
  readonly jobs: Uint32Array;
  readonly processing: Float64Array;
  readonly due: Float64Array;
}

/**
 * Sidney's reduction: takes the load of the jobs that will be on time out of the open jobs' due dates. A set of open
 * jobs meets the new dates exactly when it can be on time together with them. They must themselves fit.
 */
export function remainderOf({ processing, due }: Problem, decision: Uint8Array): Remainder {
  let open = 0;
  let load = 0;
  for (let job = 0; job < decision.length; job++) {
    if (decision[job] === OPEN) open++;
    else if (decision[job] === ON_TIME) load += processing[job];
  }

  const jobs = new Uint32Array(open);
  const room = new Float64Array(open);
  let leastSlack = Number.POSITIVE_INFINITY;
  for (let job = decision.length - 1; open > 0; job--) {
    if (decision[job] === LATE) continue;
    leastSlack = Math.min(leastSlack, due[job] - load);
    if (decision[job] === ON_TIME) {
      load -= processing[job];
    } else {
      jobs[--open] = job;
      room[open] = leastSlack;
    }
  }
  return { jobs, processing: gather(processing, jobs), due: room };
}

/** The on-time jobs and then the rest, each by due date. */
export function runningOrder(decision: Uint8Array): { order: Uint32Array; onTimeCount: number } {
  const order = new Uint32Array(decision.length);
  let next = 0;
  for (let job = 0; job < decision.length; job++) if (decision[job] === ON_TIME) order[next++] = job;
  const onTimeCount = next;
  for (let job = 0; job < decision.length; job++) if (decision[job] !== ON_TIME) order[next++] = job;
  return { order, onTimeCount };
}
