import { type Feature, featuresOf } from '../core/features.ts';
import type { Problem } from '../core/problem.ts';
import { sum } from '../core/support/columns.ts';
import { gather } from '../core/support/indices.ts';
import { type Sorted, sortedColumns, sortedOrder } from '../core/support/sort.ts';
import { newColumn } from '../model/allocator.ts';
import type { JobList } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import type { JobTimes } from './evaluate.ts';

/**
 * The jobs of one group of machines, by due date: as the solvers see them, and what is needed to read their answer.
 * No job links two machines, so each machine or pool is a group.
 */
export interface GroupTask {
  readonly times: JobTimes;
  /** Each job's row in the job list. */
  readonly rows: Uint32Array;
  /** In working time, counted from the machine's start. */
  readonly problem: Problem;
  readonly features: readonly Feature[];
}

export type Limits = Pick<JobList, 'latest' | 'maxLateness'>;

/** Splits the jobs into groups, in the order of their machines, and classifies each. */
export function tasksOf(jobs: JobList, limits: Limits, allocate = newColumn): GroupTask[] {
  const { count, due, processing, machines, machineOfRow } = jobs;
  const sorted = machineOfRow
    ? rowsByMachine(sortedOrder(due), machineOfRow, machines.length).map((order) => ({
        order,
        keys: gather(due, order),
        beside: gather(processing, order),
      }))
    : [
        sortedColumns(due, processing, {
          keys: allocate(Float64Array, count),
          order: allocate(Uint32Array, count),
          beside: allocate(Float64Array, count),
        }),
      ];
  return sorted.map((columns, index) => withLimits(taskFor(jobs, machines[index], columns), limits));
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

/** The task with these limits in place of any that it had. Latest dates rank above `maxLateness`. */
export function withLimits(task: Omit<GroupTask, 'features'>, { latest, maxLateness }: Limits): GroupTask {
  const { rows } = task;
  const { machine, due } = task.times;
  const levels = [
    ...(latest === undefined ? [] : [gather(latest, rows)]),
    ...(maxLateness === undefined ? [] : [due.map((point) => point + maxLateness)]),
  ].filter((points) => points.some(Number.isFinite));
  // The rows may be part of a larger buffer, all of which would go with them to another thread.
  const deadlines =
    levels.length > 0
      ? { levels, fileOrder: rows.slice(), start: machine.start, periods: machine.calendar.periods }
      : undefined;
  const problem = { ...task.problem, deadlines };
  return { ...task, problem, features: featuresOf(problem) };
}

export function releaseOn(machine: Machine, points: Float64Array): JobTimes['release'] {
  return { points, work: inWorkingTime(machine, points) };
}

function taskFor(
  { weight, required, release: releasePoints }: JobList,
  machine: Machine,
  { keys: due, order: rows, beside: processing }: Sorted,
): Omit<GroupTask, 'features'> {
  const times = { machine, processing, due, release: releasePoints && releaseOn(machine, gather(releasePoints, rows)) };
  const dueWork = inWorkingTime(machine, due);
  const release = solversReleases(times, dueWork);
  const problem: Problem = {
    processing,
    due: withinHorizon(machine, { processing, due: dueWork, release }),
    release,
    weight: weight && gather(weight, rows),
    required: required && Uint8Array.from(rows, (row) => required[row]),
    machineCount: machine.count,
  };
  return { times, rows, problem };
}

/** A job of no length that is released after it is due, within one closed stretch, needs a tick to show that it is late. */
function solversReleases({ machine, processing, due, release }: JobTimes, dueWork: Float64Array): Problem['release'] {
  if (release === undefined || !machine.hasShifts) return release?.work;
  return release.work.map((work, job) =>
    processing[job] === 0 && release.points[job] > due[job] && work === dueWork[job] ? work + 1 : work,
  );
}

/**
 * Solvers need finite due dates, so a job without one is due when all work could be done. A pool's calendar may end
 * sooner, as it has only to hold the work shared out, and then no job may be left until after its end.
 */
function withinHorizon({ count, calendar }: Machine, { processing, due, release }: Problem): Float64Array {
  const lacksDueDates = due.at(-1) === Number.POSITIVE_INFINITY;
  const calendarEnd = (count > 1 && calendar.periods?.done.at(-1)) || Number.POSITIVE_INFINITY;
  if (!lacksDueDates && calendarEnd === Number.POSITIVE_INFINITY) return due;
  const allDone = (release?.reduce((max, work) => Math.max(max, work), 0) ?? 0) + sum(processing);
  const horizon = calendarEnd < allDone ? calendarEnd : Math.max(allDone, due.findLast(Number.isFinite) ?? 0);
  return due.map((work) => Math.min(work, horizon));
}

function inWorkingTime({ start, calendar, hasShifts }: Machine, points: Float64Array): Float64Array {
  return start === 0 && !hasShifts ? points : points.map(calendar.workAt);
}
