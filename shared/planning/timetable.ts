import type { Schedule } from '../core/problem.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { MachinePlan } from './plan.ts';
import type { MachineTask } from './task.ts';

/** Jobs of a task in running order, machine after machine, and then any that are rejected. */
export interface RunningOrder {
  readonly order: Uint32Array;
  readonly runEnds: readonly number[];
}

export type Timetable = Pick<
  MachinePlan,
  'rows' | 'processing' | 'due' | 'order' | 'end' | 'runEnds' | 'late' | 'totals'
>;

export function runningOrderOf({ order, sequence = order, runLengths }: Schedule): RunningOrder {
  let position = 0;
  const runEnds = Array.from(runLengths ?? [order.length], (length) => {
    position += length;
    return position;
  });
  return { order: sequence, runEnds };
}

/** The on-time jobs where they were, and the late ones after all machines. */
export function withoutLateJobs(schedule: Schedule): RunningOrder {
  const { order, onTimeCount, sequence, runLengths } = schedule;
  if (sequence === undefined || runLengths === undefined) return { order, runEnds: [onTimeCount] };
  const isLate = new Uint8Array(order.length);
  for (const job of order.subarray(onTimeCount)) isLate[job] = 1;
  const kept = order.slice();
  let from = 0;
  let count = 0;
  const runEnds = runningOrderOf(schedule).runEnds.map((to) => {
    for (; from < to; from++) if (!isLate[sequence[from]]) kept[count++] = sequence[from];
    return count;
  });
  return { order: kept, runEnds };
}

/** When each job ends, with every job as early as it can be, and the totals of that. */
export function timetableOf(
  jobs: JobList,
  task: MachineTask,
  { order, runEnds }: RunningOrder,
  end: Float64Array = new Float64Array(order.length),
): Timetable {
  const { machine, rows, duePoints: due, ready } = task;
  const { processing } = task.problem;
  const { calendar, hasShifts, start } = machine;
  const late = new Uint32Array(order.length);
  const running = runEnds[runEnds.length - 1];
  let [lateCount, allWork, onTimeWork] = [0, 0, 0];
  let onTimeFinish = Number.NEGATIVE_INFINITY;
  let maxLateness = Number.NEGATIVE_INFINITY;
  // Tardiness is the one total that can pass 2^53, so it moves to a BigInt whenever it would.
  let tardiness = 0n;
  let latestPart = 0;
  for (let position = 0, run = 0, work = 0; position < running; position++) {
    for (; position === runEnds[run]; run++) work = 0;
    const job = order[position];
    const length = processing[job];
    if (ready !== undefined && ready[job] > work) work = ready[job];
    work += length;
    allWork += length;
    let point = hasShifts ? calendar.endOf(work) : start + work;
    // A job of no length needs no open shift, only its release.
    if (hasShifts && length === 0) point = Math.max(point, readyAt(jobs, rows[job]));
    end[position] = point;
    const lateness = point - due[job];
    if (lateness > maxLateness) maxLateness = lateness;
    if (lateness <= 0) {
      onTimeWork += length;
      if (point > onTimeFinish) onTimeFinish = point;
      continue;
    }
    late[lateCount++] = position;
    if (latestPart + lateness > Number.MAX_SAFE_INTEGER) {
      tardiness += BigInt(latestPart);
      latestPart = 0;
    }
    latestPart += lateness;
  }
  for (let position = running; position < order.length; position++) {
    late[lateCount++] = position;
    allWork += processing[order[position]];
  }
  tardiness += BigInt(latestPart);
  const totals = { onTimeWork, lateWork: allWork - onTimeWork, onTimeFinish, maxLateness, tardiness };
  return { rows, processing, due, order, end, runEnds, late: late.slice(0, lateCount), totals };
}
