import type { Schedule } from '../core/problem.ts';
import { runSoonest } from '../core/sequencing/soonest.ts';
import type { JobList } from '../model/jobs.ts';
import type { MachineTask } from './task.ts';
import { runningOrderOf, type Timetable, timetableOf } from './timetable.ts';

/** The ticks of tardiness that `lateJobs: "soonest"` would save over this timetable, in which late jobs run last. */
export function savedBySoonest(jobs: JobList, task: MachineTask, schedule: Schedule, last: Timetable): number {
  if (task.ready === undefined && schedule.sequence === undefined) return savedWithoutIdleTime(task, schedule, last);
  const soonest = timetableOf(jobs, task, runningOrderOf(runSoonest(task.problem, schedule)));
  return Number(last.totals.tardiness - soonest.totals.tardiness);
}

/** Every plain file pays for this figure, so it comes from the backward pass alone, with no second schedule built. */
function savedWithoutIdleTime(
  { machine, problem }: MachineTask,
  { order, onTimeCount }: Schedule,
  last: Timetable,
): number {
  const { processing, due } = problem;
  let clock = machine.calendar.workAt(last.end[order.length - 1]);
  let saved = 0;
  for (let onTime = onTimeCount - 1, late = order.length - 1; late >= onTimeCount; ) {
    const job = order[onTime >= 0 && due[order[onTime]] >= clock ? onTime : late];
    if (job !== order[late]) onTime--;
    else saved += last.end[late--] - Math.max(last.due[job], machine.calendar.endOf(clock));
    clock -= processing[job];
  }
  return saved;
}
