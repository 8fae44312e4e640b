import type { Problem } from '../core/problem.ts';
import { gather } from '../core/support/indices.ts';
import { type Sorted, sortedColumns, sortedOrder } from '../core/support/sort.ts';
import { hasLimits, type JobList, limitOf } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';

/** One machine's jobs by due date: as the solvers see them, and what is needed to read their answer. */
export interface MachineTask {
  readonly machine: Machine;
  /** Each job's row in the job list. */
  readonly rows: Uint32Array;
  readonly duePoints: Float64Array;
  /** Release dates in working time. The problem's may be a tick later. */
  readonly ready?: Float64Array;
  /** In working time, counted from the machine's start. */
  readonly problem: Problem;
}

/** Each machine's task, without limits. */
export function tasksOf(jobs: JobList): MachineTask[] {
  const { due, processing, machines, machineOfRow } = jobs;
  if (machineOfRow === undefined) return [taskFor(jobs, machines[0], sortedColumns(due, processing))];
  return rowsByMachine(sortedOrder(due), machineOfRow, machines.length).map((order, index) => {
    const [keys, beside] = [due, processing].map((column) => gather(column, order, new Float64Array(order.length)));
    return taskFor(jobs, machines[index], { keys, order, beside });
  });
}

/** Each machine's rows, in the order given. */
export function rowsByMachine(rows: Uint32Array, machineOfRow: Uint32Array, machineCount: number): Uint32Array[] {
  const next = new Uint32Array(machineCount + 1);
  for (let row = 0; row < rows.length; row++) next[machineOfRow[row] + 1]++;
  for (let machine = 1; machine < next.length; machine++) next[machine] += next[machine - 1];
  const grouped = new Uint32Array(rows.length);
  const groups = Array.from({ length: machineCount }, (_, at) => grouped.subarray(next[at], next[at + 1]));
  for (let rank = 0; rank < rows.length; rank++) grouped[next[machineOfRow[rows[rank]]]++] = rows[rank];
  return groups;
}

function taskFor(
  jobs: JobList,
  machine: Machine,
  { keys: duePoints, order: rows, beside: processing }: Sorted,
): MachineTask {
  const ready = jobs.release && inWorkingTime(machine, gather(jobs.release, rows));
  let release = ready;
  let due = inWorkingTime(machine, duePoints);

  if (release !== undefined && machine.hasShifts) {
    // Released after it is due, within one closed stretch: working time alone would not show that it is late.
    const points = jobs.release as Float64Array;
    release = release.map((work, job) =>
      processing[job] === 0 && points[rows[job]] > duePoints[job] && work === due[job] ? work + 1 : work,
    );
  }
  if (due[due.length - 1] === Number.POSITIVE_INFINITY) {
    const lastReady = release?.reduce((most, value) => Math.max(most, value), 0) ?? 0;
    const horizon = processing.reduce((sum, value) => sum + value, lastReady);
    const never = Math.max(horizon, due.findLast(Number.isFinite) ?? 0);
    due = due.map((value) => Math.min(value, never));
  }
  const { weight, required } = jobs;
  const problem: Problem = {
    processing,
    due,
    release,
    weight: weight && gather(weight, rows),
    required: required && Uint8Array.from(rows, (row) => required[row]),
    machineCount: machine.count,
  };
  return { machine, rows, duePoints, ready, problem };
}

/** The task with the limits that `jobs` sets, if any. */
export function withLimits(task: MachineTask, jobs: JobList): MachineTask {
  if (!hasLimits(jobs)) return task;
  const { machine, rows, problem } = task;
  const limit = new Float64Array(rows.length);
  for (let job = 0; job < rows.length; job++) {
    const point = limitOf(jobs, rows[job]);
    limit[job] = Number.isFinite(point) ? machine.calendar.workAt(point) : point;
  }
  return limit.some(Number.isFinite) ? { ...task, problem: { ...problem, limit, fileOrder: rows.slice() } } : task;
}

export function inWorkingTime({ start, calendar, hasShifts }: Machine, points: Float64Array): Float64Array {
  return start === 0 && !hasShifts ? points : points.map(calendar.workAt);
}
