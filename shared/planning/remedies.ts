import { Gaps } from '../core/gaps.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { MachinePlan } from './plan.ts';
import type { MachineTask } from './task.ts';
import type { RunningOrder, Timetable } from './timetable.ts';

/** What rushing or overtime could do for each late job by itself. In a pool, it may take the best gap of any machine. */
export function remediesFor(
  jobs: JobList,
  { machine, problem, ready }: MachineTask,
  { order, runEnds }: RunningOrder,
  { late, rows, processing, due, end }: Timetable,
  limit: Float64Array | undefined,
): Pick<MachinePlan, 'earliestEnds' | 'shortfalls'> {
  const earliestEnds = new Float64Array(late.length).fill(Number.POSITIVE_INFINITY);
  const shortfalls = earliestEnds.slice();
  // Overtime must break no limit either, so there the late jobs keep their place. That may ask for more than is needed.
  const deadlines = limit && deadlinesOf(problem.due, limit, order, late);
  for (let run = 0; run < runEnds.length && late.length > 0; run++) {
    const from = runEnds[run - 1] ?? 0;
    const gaps = new Gaps(problem, onTimeBetween(order, due, end, from, runEnds[run]));
    const bound = deadlines && order.subarray(from, runEnds[run]).filter((job) => Number.isFinite(deadlines[job]));
    const freeGaps = deadlines && bound ? new Gaps({ ...problem, due: deadlines }, bound) : gaps;
    for (let index = 0; index < late.length; index++) {
      const job = order[late[index]];
      const length = processing[late[index]];
      const readyIn = ready === undefined ? 0 : ready[job];
      const shortfall = Math.max(0, length - freeGaps.longestBetween(readyIn, problem.due[job]));
      earliestEnds[index] = Math.min(earliestEnds[index], gaps.earliestEnd(readyIn, length));
      shortfalls[index] = Math.min(shortfalls[index], shortfall);
    }
  }
  for (let index = 0; index < late.length; index++) {
    const point = machine.calendar.endOf(earliestEnds[index]);
    earliestEnds[index] = ready === undefined ? point : Math.max(point, readyAt(jobs, rows[late[index]]));
  }
  return { earliestEnds, shortfalls };
}

function deadlinesOf(due: Float64Array, limit: Float64Array, order: Uint32Array, late: Uint32Array): Float64Array {
  const deadlines = due.map((date, job) => Math.min(date, limit[job]));
  for (const position of late) deadlines[order[position]] = limit[order[position]];
  return deadlines;
}

function onTimeBetween(
  order: Uint32Array,
  due: Float64Array,
  end: Float64Array,
  from: number,
  to: number,
): Uint32Array {
  const onTime = new Uint32Array(to - from);
  let count = 0;
  for (let position = from; position < to; position++) {
    if (end[position] <= due[position]) onTime[count++] = order[position];
  }
  return onTime.subarray(0, count);
}
