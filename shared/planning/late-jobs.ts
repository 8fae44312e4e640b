import type { Schedule } from '../core/problem.ts';
import { withDueDates } from '../core/sequencing/deadlines.ts';
import { Gaps } from '../core/sequencing/gaps.ts';
import { sequencesOf } from '../core/sequencing/timing.ts';
import { flagsAt } from '../core/support/indices.ts';
import type { ColumnAllocator } from '../model/allocator.ts';
import { isCommitted } from './commitments.ts';
import { LATE_REASONS, type LateJobs, type MachinePlan, NO_OPERATION, type Operations, type Range } from './plan.ts';
import type { GroupTask } from './task.ts';

/** A task's jobs as they will run. */
export interface Arrangement {
  readonly task: GroupTask;
  /** Of the task's problem. */
  readonly schedule: Schedule;
  /** For each machine, the jobs that run. */
  readonly sequences: readonly Uint32Array[];
  readonly rejected: Uint32Array;
  readonly operations: Range;
}

const [OVERDUE, TOO_LONG, OVERLOAD] = LATE_REASONS.keys();

/** What a planner needs to know of each late job: why it is late, and what rushing or overtime could do for it alone. */
export function lateJobsOf(
  arrangements: readonly Arrangement[],
  machines: readonly MachinePlan[],
  operations: Operations,
  allocate: ColumnAllocator,
): LateJobs {
  const count = machines.at(-1)?.lateJobs.to ?? 0;
  const table: LateJobs = {
    job: allocate(Uint32Array, count),
    lastOperation: allocate(Int32Array, count).fill(NO_OPERATION),
    reason: allocate(Uint8Array, count),
    earliestEnd: allocate(Float64Array, count).fill(Number.POSITIVE_INFINITY),
    overtime: allocate(Float64Array, count).fill(Number.POSITIVE_INFINITY),
  };
  for (const [index, { lateJobs: range }] of machines.entries()) {
    if (range.from === range.to) continue;
    const arrangement = arrangements[index];
    const late = listLateJobs(arrangement, operations, table, range);
    // In a pool, a job may take the best gap of any machine.
    for (const gaps of gapsOf(arrangement)) tryGaps(arrangement.task, late, gaps, table, range);
    describe(arrangement.task, late, table, range);
  }
  return table;
}

/** Returns the task's late jobs, and notes their operations. */
function listLateJobs(
  { sequences, rejected, operations }: Arrangement,
  { jobEnd, jobDue }: Operations,
  { lastOperation }: LateJobs,
  { from, to }: Range,
): Uint32Array {
  const late = new Uint32Array(to - from);
  let count = 0;
  let operation = operations.from;
  for (const sequence of sequences) {
    for (let position = 0; position < sequence.length; position++, operation++) {
      if (jobEnd[operation] <= jobDue[operation]) continue;
      lastOperation[from + count] = operation;
      late[count++] = sequence[position];
    }
  }
  late.set(rejected, count);
  return late;
}

interface MachineGaps {
  /** Between the on-time jobs. */
  readonly forRushing: Gaps;
  /** Overtime must break no limit either, so there the late jobs keep their place. That may ask for more than is needed. */
  readonly forOvertime: Gaps;
}

function gapsOf({ task: { problem }, schedule }: Arrangement): MachineGaps[] {
  const onTime = schedule.order.subarray(0, schedule.onTimeCount);
  if (schedule.sequences === undefined) {
    const gaps = new Gaps(problem, onTime);
    return [{ forRushing: gaps, forOvertime: gaps }];
  }
  const isOnTime = flagsAt(problem.due.length, onTime);
  const endBy = schedule.deadline && withDueDates(problem, schedule.deadline, isOnTime);
  return sequencesOf(schedule).map((sequence) => {
    const forRushing = new Gaps(
      problem,
      sequence.filter((job) => isOnTime[job]),
    );
    if (endBy === undefined) return { forRushing, forOvertime: forRushing };
    const bound = sequence.filter((job) => endBy[job] < Number.POSITIVE_INFINITY);
    return { forRushing, forOvertime: new Gaps({ ...problem, due: endBy }, bound) };
  });
}

/** Lowers each job's earliest end, still in working time, and the work of it that does not fit before its due date. */
function tryGaps(
  { times: { processing, release }, problem, commitments }: GroupTask,
  late: Uint32Array,
  { forRushing, forOvertime }: MachineGaps,
  { earliestEnd, overtime }: LateJobs,
  { from }: Range,
): void {
  for (let index = 0, at = from; index < late.length; index++, at++) {
    const job = late[index];
    if (commitments && isCommitted(commitments, job)) {
      // It cannot be rushed.
      earliestEnd[at] = commitments.ends[job];
      continue;
    }
    const ready = Math.max(release === undefined ? 0 : release.work[job], commitments?.firstFree ?? 0);
    earliestEnd[at] = Math.min(earliestEnd[at], Math.max(ready, forRushing.earliestEnd(ready, processing[job])));
    overtime[at] = Math.min(overtime[at], processing[job] - forOvertime.longestBetween(ready, problem.due[job]));
  }
}

/** Puts each job's entry in terms of the clock. */
function describe(
  { times, problem, rows, commitments }: GroupTask,
  late: Uint32Array,
  table: LateJobs,
  { from }: Range,
): void {
  const { machine, processing, due, release } = times;
  const { start, calendar, hasShifts } = machine;
  for (let index = 0, at = from; index < late.length; index++, at++) {
    const job = late[index];
    const ready = release === undefined ? start : release.points[job];
    const window = due[job] - ready;
    const dueWork = commitments ? calendar.workAt(due[job]) : problem.due[job];
    const workInWindow = dueWork - (release === undefined ? 0 : release.work[job]);
    const fitsAlone = window >= 0 && processing[job] <= workInWindow;
    // With shifts, overtime must fit into the closed time. A job that lacks no time, as one of no length, gains nothing.
    const timeForOvertime = hasShifts ? window - workInWindow : window;
    const helps = window >= processing[job] && table.overtime[at] > 0 && table.overtime[at] <= timeForOvertime;
    table.job[at] = rows[job];
    table.reason[at] = due[job] < start ? OVERDUE : fitsAlone ? OVERLOAD : TOO_LONG;
    table.earliestEnd[at] = Math.max(calendar.endOf(table.earliestEnd[at]), ready);
    if (!helps) table.overtime[at] = Number.NaN;
  }
}
