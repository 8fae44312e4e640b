import { Gaps } from '../core/sequencing/gaps.ts';
import { deadlinesOf } from '../core/single/deadlines/raise.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { MachinePlan } from './plan.ts';
import type { MachineTask } from './task.ts';
import type { Timetable } from './timetable.ts';

/** What rushing or overtime could do for each late job by itself. In a pool, it may take the best gap of any machine. */
export function remediesFor(
  jobs: JobList,
  { machine, problem, ready }: MachineTask,
  timetable: Timetable,
  limit: Float64Array | undefined,
): Pick<MachinePlan, 'earliestEnds' | 'shortfalls'> {
  const { order, runEnds, late, rows, processing } = timetable;
  const earliestEnds = new Float64Array(late.length).fill(Number.POSITIVE_INFINITY);
  const shortfalls = new Float64Array(late.length).fill(Number.POSITIVE_INFINITY);
  // Overtime must break no limit either, so there the late jobs keep their place. That may ask for more than is needed.
  const deadlines = limit && deadlinesOf(problem, limit, onTimeFlags(timetable));
  for (let run = 0; run < runEnds.length && late.length > 0; run++) {
    const from = runEnds[run - 1] ?? 0;
    const gaps = new Gaps(problem, onTimeBetween(timetable, from, runEnds[run]));
    const bound = deadlines && order.subarray(from, runEnds[run]).filter((job) => Number.isFinite(deadlines[job]));
    const freeGaps = deadlines && bound ? new Gaps({ ...problem, due: deadlines }, bound) : gaps;
    for (let index = 0; index < late.length; index++) {
      const job = order[late[index]];
      const length = processing[job];
      const readyIn = ready === undefined ? 0 : ready[job];
      const shortfall = Math.max(0, length - freeGaps.longestBetween(readyIn, problem.due[job]));
      earliestEnds[index] = Math.min(earliestEnds[index], gaps.earliestEnd(readyIn, length));
      shortfalls[index] = Math.min(shortfalls[index], shortfall);
    }
  }
  for (let index = 0; index < late.length; index++) {
    const point = machine.calendar.endOf(earliestEnds[index]);
    earliestEnds[index] = ready === undefined ? point : Math.max(point, readyAt(jobs, rows[order[late[index]]]));
  }
  return { earliestEnds, shortfalls };
}

function onTimeFlags({ order, late }: Timetable): Uint8Array {
  const isOnTime = new Uint8Array(order.length).fill(1);
  for (const position of late) isOnTime[order[position]] = 0;
  return isOnTime;
}

function onTimeBetween({ order, late, due, end }: Timetable, from: number, to: number): Uint32Array {
  const firstLate = order.length - late.length;
  if (late[0] === firstLate) return order.subarray(from, Math.min(to, firstLate));
  return order.subarray(from, to).filter((job, at) => end[from + at] <= due[job]);
}
