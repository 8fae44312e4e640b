import { gather, identity } from '../core/support/indices.ts';
import { JobQueue } from '../core/support/queue.ts';
import type { JobList } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import type { OrderScore, Plan } from './plan.ts';
import { inWorkingTime, type MachineTask, rowsByMachine } from './task.ts';

/** How the jobs would fare in the two orders that people use without a solver. */
export interface Comparison {
  readonly fileOrder: OrderScore;
  readonly dueDateOrder: OrderScore;
}

/** One machine's jobs, in the order in which they come. `ready` is in working time, and `due` in points. */
interface Queue {
  readonly processing: Float64Array;
  readonly due: Float64Array;
  readonly ready: Float64Array | undefined;
}

/** Runs jobs as they come, each on the machine of the pool that is free first. */
function scoreOf({ count, calendar, hasShifts, start }: Machine, { processing, due, ready }: Queue): OrderScore {
  const othersFreeAt = new JobQueue();
  for (let other = 1; other < count; other++) othersFreeAt.push(0, other);
  let lateJobs = 0;
  let maxLateness = Number.NEGATIVE_INFINITY;
  for (let job = 0, work = 0; job < processing.length; job++) {
    if (count > 1 && othersFreeAt.minKey < work) {
      othersFreeAt.push(work, job);
      work = othersFreeAt.minKey;
      othersFreeAt.pop();
    }
    if (ready !== undefined && ready[job] > work) work = ready[job];
    work += processing[job];
    const lateness = (hasShifts ? calendar.endOf(work) : start + work) - due[job];
    lateJobs += +(lateness > 0);
    if (lateness > maxLateness) maxLateness = lateness;
  }
  return { lateJobs, maxLateness };
}

export function scoreByDueDate({ machine, problem, ready, duePoints }: MachineTask): OrderScore {
  return scoreOf(machine, { processing: problem.processing, due: duePoints, ready });
}

function scoresInFileOrder({ count, processing, due, release, machines, machineOfRow }: JobList): OrderScore[] {
  const groups = machineOfRow && rowsByMachine(identity(count), machineOfRow, machines.length);
  return machines.map((machine, index) => {
    const own = (column: Float64Array): Float64Array => (groups ? gather(column, groups[index]) : column);
    const ready = release && inWorkingTime(machine, own(release));
    return scoreOf(machine, { processing: own(processing), due: own(due), ready });
  });
}

export function compare({ jobs, machines }: Plan): Comparison {
  return {
    fileOrder: combine(scoresInFileOrder(jobs)),
    dueDateOrder: combine(machines.map(({ byDueDate }) => byDueDate)),
  };
}

function combine(scores: OrderScore[]): OrderScore {
  return {
    lateJobs: scores.reduce((sum, { lateJobs }) => sum + lateJobs, 0),
    maxLateness: scores.reduce((most, { maxLateness }) => Math.max(most, maxLateness), Number.NEGATIVE_INFINITY),
  };
}
