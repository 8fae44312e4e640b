import type { Schedule } from '../core/problem.ts';
import { runSoonest } from '../core/sequencing/soonest.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { scoreByDueDate } from './comparison.ts';
import type { MachinePlan } from './plan.ts';
import { remediesFor } from './remedies.ts';
import { savedBySoonest } from './soonest-saving.ts';
import type { MachineTask } from './task.ts';
import { runningOrderOf, timetableOf, withoutLateJobs } from './timetable.ts';

/** Turns a solver's answer into times on the machine's clock, with what a planner needs to know of each late job. */
export function layOut(
  jobs: JobList,
  task: MachineTask,
  solved: Schedule,
  lateJobs: Settings['lateJobs'],
): MachinePlan {
  const { machine, problem } = task;
  // Under limits the solver has moved the late jobs forward already.
  const canMove = problem.limit === undefined && solved.onTimeCount < solved.order.length;
  const schedule = canMove && lateJobs === 'soonest' ? runSoonest(problem, solved) : solved;
  const running = lateJobs === 'reject' ? withoutLateJobs(schedule) : runningOrderOf(schedule);
  const timetable = timetableOf(jobs, task, running, new Float64Array(running.order.length));
  const { status, solver, lateWeight, lowerBound, finishIsMinimal, frontier } = schedule;
  return {
    machine,
    proof: { status, solver, lateWeight, lowerBound, finishIsMinimal },
    ...timetable,
    ...remediesFor(jobs, task, timetable, schedule.limit),
    frontier,
    raisedLimits: raisedLimitsOf(task, schedule),
    byDueDate: scoreByDueDate(task),
    soonestSaves: canMove && lateJobs === 'append' ? savedBySoonest(jobs, task, solved, timetable) : 0,
  };
}

function raisedLimitsOf({ machine, rows, problem }: MachineTask, schedule: Schedule): MachinePlan['raisedLimits'] {
  const raised: { row: number; to: number }[] = [];
  schedule.limit?.forEach((limit, job) => {
    if (problem.limit && limit > problem.limit[job]) raised.push({ row: rows[job], to: machine.calendar.endOf(limit) });
  });
  return raised;
}
