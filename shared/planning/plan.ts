import { earliestEnds, fillEnds } from '../core/offers.ts';
import type { Budget, Conflict, Problem, Schedule, Undecided } from '../core/problem.ts';
import { solve } from '../core/solve.ts';
import { gather, gatherIndices, invert, sortedOrder } from '../core/sort.ts';
import type { JobList } from '../model/jobs.ts';

/** One machine's schedule. Its columns are by position in the running order: on-time jobs, then late ones. */
export interface MachinePlan {
  /** Absent when the file has no machine column. */
  readonly name?: string;
  readonly schedule: Schedule;
  /** Each job's row in the job list. */
  readonly rows: Uint32Array;
  readonly processing: Float64Array;
  /** Points on the timeline; `due` is Infinity where there is none. Rejected jobs' starts and ends mean nothing. */
  readonly due: Float64Array;
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The date to offer for each late job; index 0 is position `schedule.onTimeCount`. */
  readonly offers: Float64Array;
  /** Positions of the on-time jobs, shortest first, where the theorem holds. */
  readonly frontier?: Uint32Array;
}

export interface Plan {
  readonly jobs: JobList;
  readonly rejectsLateJobs: boolean;
  readonly machines: MachinePlan[];
}

/** A machine without a schedule. A conflict's `jobs` are rows. */
export interface Unplanned {
  readonly machine?: string;
  readonly solution: Conflict | Undecided;
}

/** Gives the next machine its budget, as a share of what is left. */
export type BudgetFor = (share: number) => Budget;

export type LateReason = 'overdue' | 'too_long' | 'overload';

export function lateReason(jobs: JobList, machine: MachinePlan, position: number): LateReason {
  const { start, calendar } = jobs.timeline;
  const due = machine.due[position];
  if (due < start) return 'overdue';
  const ready = jobs.release === undefined ? start : jobs.release[machine.rows[position]];
  const fitsAlone = ready <= due && calendar.workAt(ready) + machine.processing[position] <= calendar.workAt(due);
  return fitsAlone ? 'overload' : 'too_long';
}

/** Schedules each machine by itself. */
export function planJobs(jobs: JobList, rejectsLateJobs: boolean, budgetFor: BudgetFor): Plan | Unplanned {
  const groups = rowsByMachine(jobs);
  const machines: MachinePlan[] = [];
  let undecided: Unplanned | undefined;
  // Small machines go first, so that the time they do not need passes to the large ones.
  const smallestFirst = groups.map((_, index) => index).sort((a, b) => groups[a].length - groups[b].length);
  for (const [done, index] of smallestFirst.entries()) {
    const rows = groups[index];
    const name = jobs.machines?.names[index];
    const due = gather(jobs.due, rows);
    const problem = problemOf(jobs, rows, due);
    const solution = solve(problem, budgetFor(1 / (groups.length - done)));
    if (solution.status === 'infeasible') {
      return { machine: name, solution: { ...solution, jobs: solution.jobs.map((job) => rows[job]) } };
    }
    if (solution.status === 'unknown') undecided ??= { machine: name, solution };
    else machines[index] = layOut(jobs, name, rows, due, problem, solution);
  }
  return undecided ?? { jobs, rejectsLateJobs, machines };
}

/** Each machine's rows, by due date. */
export function rowsByMachine({ due, machines, count }: JobList): Uint32Array[] {
  const byDue = sortedOrder(withFiniteLast(due));
  if (machines === undefined) return [byDue];
  const next = new Uint32Array(machines.names.length + 1);
  for (let row = 0; row < count; row++) next[machines.ofRow[row] + 1]++;
  for (let machine = 1; machine < next.length; machine++) next[machine] += next[machine - 1];
  const grouped = new Uint32Array(count);
  const groups = machines.names.map((_, machine) => grouped.subarray(next[machine], next[machine + 1]));
  for (let rank = 0; rank < count; rank++) grouped[next[machines.ofRow[byDue[rank]]]++] = byDue[rank];
  return groups;
}

function withFiniteLast(due: Float64Array): Float64Array {
  if (!due.includes(Number.POSITIVE_INFINITY)) return due;
  const last = due.reduce((most, value) => (value > most && Number.isFinite(value) ? value : most), 0) + 1;
  return due.map((value) => Math.min(value, last));
}

/** What the solvers see of these rows: working time, counted from the start. */
export function problemOf(jobs: JobList, rows: Uint32Array, duePoints: Float64Array): Problem {
  const { calendar, start, hasShifts } = jobs.timeline;
  const inWorkingTime = (points: Float64Array): Float64Array =>
    start === 0 && !hasShifts ? points : points.map(calendar.workAt);
  const processing = gather(jobs.processing, rows);
  let release = jobs.release && inWorkingTime(gather(jobs.release, rows));
  let due = inWorkingTime(duePoints);

  if (release !== undefined && hasShifts) {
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
  return {
    processing,
    due,
    release,
    weight: weight && gather(weight, rows),
    required: required && Uint8Array.from(rows, (row) => required[row]),
  };
}

function layOut(
  jobs: JobList,
  name: string | undefined,
  rowsByDue: Uint32Array,
  duePoints: Float64Array,
  problem: Problem,
  schedule: Schedule,
): MachinePlan {
  const { order, onTimeCount } = schedule;
  const end = new Float64Array(order.length);
  fillEnds(problem, order, end);
  const offers = earliestEnds(problem, schedule, end);
  const rows = gatherIndices(rowsByDue, order);
  const processing = gather(problem.processing, order);
  const start = toPoints(jobs, rows, processing, end);
  for (let late = 0; late < offers.length; late++) {
    offers[late] = Math.max(jobs.timeline.calendar.endOf(offers[late]), readyAt(jobs, rows[onTimeCount + late]));
  }
  const frontier = schedule.frontier && gatherIndices(invert(order), schedule.frontier);
  return { name, schedule, rows, processing, due: gather(duePoints, order), start, end, offers, frontier };
}

/** Turns `end` from working time into points, and returns the starts. */
function toPoints(jobs: JobList, rows: Uint32Array, processing: Float64Array, end: Float64Array): Float64Array {
  const { calendar, hasShifts } = jobs.timeline;
  const start = new Float64Array(end.length);
  for (let position = 0; position < end.length; position++) {
    const work = end[position];
    end[position] = calendar.endOf(work);
    if (hasShifts && processing[position] === 0) {
      // A job of no length needs no open shift, only its release.
      end[position] = Math.max(end[position], readyAt(jobs, rows[position]));
      start[position] = end[position];
    } else start[position] = calendar.startOf(work - processing[position]);
  }
  return start;
}

function readyAt(jobs: JobList, row: number): number {
  return jobs.release === undefined ? jobs.timeline.start : jobs.release[row];
}
