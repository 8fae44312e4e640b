import { Gaps } from '../core/gaps.ts';
import type { Schedule } from '../core/problem.ts';
import { runSoonest } from '../core/soonest.ts';
import { gatherIndices, invert } from '../core/sort.ts';
import { type JobList, readyAt } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { scoreByDueDate } from './comparison.ts';
import type { MachinePlan } from './plan.ts';
import type { MachineTask } from './task.ts';
import { type RunningOrder, runningOrderOf, type Timetable, timetableOf, withoutLateJobs } from './timetable.ts';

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
  const timetable = timetableOf(jobs, task, running);
  const { status, solver, lateWeight, lowerBound, finishIsMinimal, frontier } = schedule;
  return {
    machine,
    proof: { status, solver, lateWeight, lowerBound, finishIsMinimal },
    ...timetable,
    ...remediesFor(jobs, task, running, timetable),
    frontier: frontier && gatherIndices(invert(running.order), frontier),
    raisedLimits: raisedLimitsOf(task, schedule),
    byDueDate: scoreByDueDate(task),
    soonestSaves: canMove && lateJobs === 'append' ? savedBySoonest(task, solved) : 0,
  };
}

/** In a pool, a late job may take the best gap of any machine. */
function remediesFor(
  jobs: JobList,
  { machine, problem, ready }: MachineTask,
  { order, runEnds }: RunningOrder,
  { late, rows, processing, due, end }: Timetable,
): Pick<MachinePlan, 'earliestEnds' | 'shortfalls'> {
  const earliestEnds = new Float64Array(late.length).fill(Number.POSITIVE_INFINITY);
  const shortfalls = earliestEnds.slice();
  for (let run = 0; run < runEnds.length && late.length > 0; run++) {
    const gaps = new Gaps(problem, onTimeBetween(order, due, end, runEnds[run - 1] ?? 0, runEnds[run]));
    for (let index = 0; index < late.length; index++) {
      const job = order[late[index]];
      const length = processing[late[index]];
      const from = ready === undefined ? 0 : ready[job];
      earliestEnds[index] = Math.min(earliestEnds[index], gaps.earliestEnd(from, length));
      shortfalls[index] = Math.min(
        shortfalls[index],
        Math.max(0, length - gaps.longestBetween(from, problem.due[job])),
      );
    }
  }
  for (let index = 0; index < late.length; index++) {
    earliestEnds[index] = Math.max(machine.calendar.endOf(earliestEnds[index]), readyAt(jobs, rows[late[index]]));
  }
  return { earliestEnds, shortfalls };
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
  for (let position = from; position < to; position++)
    if (end[position] <= due[position]) onTime[count++] = order[position];
  return onTime.subarray(0, count);
}

function raisedLimitsOf({ machine, rows, problem }: MachineTask, schedule: Schedule): MachinePlan['raisedLimits'] {
  const raised: { row: number; to: number }[] = [];
  schedule.limit?.forEach((limit, job) => {
    if (problem.limit && limit > problem.limit[job]) raised.push({ row: rows[job], to: machine.calendar.endOf(limit) });
  });
  return raised;
}

function savedBySoonest(task: MachineTask, schedule: Schedule): number {
  return (
    tardinessOf(task, runningOrderOf(schedule)) - tardinessOf(task, runningOrderOf(runSoonest(task.problem, schedule)))
  );
}

function tardinessOf({ machine, problem, ready, duePoints }: MachineTask, { order, runEnds }: RunningOrder): number {
  const { processing, due } = problem;
  let total = 0;
  let position = 0;
  for (const runEnd of runEnds) {
    for (let work = 0; position < runEnd; position++) {
      const job = order[position];
      work = (ready !== undefined && ready[job] > work ? ready[job] : work) + processing[job];
      if (work > due[job]) total += machine.calendar.endOf(work) - duePoints[job];
    }
  }
  return total;
}
