import type { Schedule } from '../core/problem.ts';
import { gather, gatherIndices } from '../core/sort.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { MachinePlan } from './plan.ts';
import type { MachineTask } from './task.ts';

/** Jobs of a task in running order, machine after machine, and then any that are rejected. */
export interface RunningOrder {
  readonly order: Uint32Array;
  readonly runEnds: readonly number[];
}

export type Timetable = Pick<MachinePlan, 'rows' | 'processing' | 'due' | 'start' | 'end' | 'runEnds' | 'late'>;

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

/** When each job starts and ends, with every job as early as it can be. */
export function timetableOf(jobs: JobList, task: MachineTask, { order, runEnds }: RunningOrder): Timetable {
  const { machine, problem, ready } = task;
  const { calendar, hasShifts } = machine;
  const rows = gatherIndices(task.rows, order);
  const processing = gather(problem.processing, order);
  const due = gather(task.duePoints, order);
  const start = new Float64Array(order.length);
  const end = new Float64Array(order.length);
  const late = new Uint32Array(order.length);
  let lateCount = 0;
  let position = 0;
  for (const runEnd of runEnds) {
    for (let work = 0; position < runEnd; position++) {
      if (ready !== undefined && ready[order[position]] > work) work = ready[order[position]];
      if (hasShifts && processing[position] === 0) {
        // A job of no length needs no open shift, only its release.
        start[position] = end[position] = Math.max(calendar.endOf(work), readyAt(jobs, rows[position]));
      } else {
        start[position] = calendar.startOf(work);
        work += processing[position];
        end[position] = calendar.endOf(work);
      }
      if (end[position] > due[position]) late[lateCount++] = position;
    }
  }
  for (; position < order.length; position++) late[lateCount++] = position;
  return { rows, processing, due, start, end, runEnds, late: late.subarray(0, lateCount) };
}
