import { type Feature, featuresOf } from '../core/features.ts';
import { type PreviousSchedule, type Problem, WAS_ABSENT, WAS_LATE, WAS_ON_TIME } from '../core/problem.ts';
import { indicesWhere, sum } from '../core/support/columns.ts';
import { gather, gatherIndices, invert } from '../core/support/indices.ts';
import { inOrderOf, type Sorted, sortedColumns, sortedOrder } from '../core/support/sort.ts';
import { type ColumnAllocator, newColumn } from '../model/allocator.ts';
import { type JobList, latestDates, readyPoints } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import { LATE_JOB, NEW_JOB, ON_TIME_JOB, type PreviousPlan } from '../model/previous.ts';
import { type Commitments, isCommitted, withCommitments } from './commitments.ts';
import type { JobTimes } from './evaluate.ts';
import { prefixesOf } from './prefixes.ts';

/**
 * The jobs of one group of machines, by due date: as the solvers see them, and what is needed to read their answer.
 * No job links two machines, so each machine or pool is a group.
 */
export interface GroupTask {
  readonly times: JobTimes;
  /** Each job's row in the job list. */
  readonly rows: Uint32Array;
  /** Each job's place in line: in the previous plan if there is one, and otherwise in the file. */
  readonly turns: Uint32Array;
  /** In working time, counted from the machine's start. With commitments, it lacks the last few jobs. */
  readonly problem: Problem;
  readonly features: readonly Feature[];
  readonly commitments?: Commitments;
  /** The ASAP jobs, in file order. */
  readonly asap?: Uint32Array;
}

/** `latest` holds the promises too. */
export type Limits = Pick<JobList, 'latest' | 'maxLateness'>;
type Unlimited = Omit<GroupTask, 'features'>;

export function limitsOf(jobs: JobList): Limits {
  return { latest: latestDates(jobs), maxLateness: jobs.maxLateness };
}

/** Splits the jobs into groups, in the order of their machines, and classifies each. */
export function tasksOf(jobs: JobList, limits: Limits, allocate = newColumn): GroupTask[] {
  const ready = readyPoints(jobs);
  const turnOfRow = jobs.previous && invert(jobs.previous.order);
  return sortedByDueDate(jobs, allocate).map((columns, index) =>
    withLimits(onTheFloor(jobs, taskFor(jobs, jobs.machines[index], columns, ready), turnOfRow), limits),
  );
}

/** Ties go by the previous plan, if there is one, so that the order of the rows has no say in the next. */
function sortedByDueDate(jobs: JobList, allocate: ColumnAllocator): Sorted[] {
  const { count, due, processing, machines, machineOfRow, previous } = jobs;
  if (!machineOfRow && !previous) {
    const room = {
      keys: allocate(Float64Array, count),
      order: allocate(Uint32Array, count),
      beside: allocate(Float64Array, count),
    };
    return [sortedColumns(due, processing, room)];
  }
  const rows = previous ? inOrderOf(due, previous.order) : sortedOrder(due);
  return (machineOfRow ? rowsByMachine(rows, machineOfRow, machines.length) : [rows]).map((order) => ({
    order,
    keys: gather(due, order),
    beside: gather(processing, order),
  }));
}

/** Takes in the jobs that are running, pinned, frozen or wanted at once, and the previous plan. */
function onTheFloor(jobs: JobList, bare: Omit<Unlimited, 'turns'>, turnOfRow?: Uint32Array): Unlimited {
  const turnsOf = (rows: Uint32Array): Uint32Array => (turnOfRow ? gatherIndices(turnOfRow, rows) : rows);
  const prefixes = prefixesOf(jobs, bare.rows, bare.problem, turnsOf(bare.rows));
  const settled = prefixes ? withCommitments(bare, prefixes) : bare;
  const task = { ...settled, turns: turnsOf(settled.rows) };
  const { rows, problem, commitments } = task;
  const asap =
    jobs.asap &&
    indicesWhere(problem.due.length, (job) => jobs.asap?.[rows[job]] && !isCommitted(commitments, job)).sort(
      (a, b) => rows[a] - rows[b],
    );
  return {
    ...task,
    problem: jobs.previous ? { ...problem, previous: previousScheduleOf(jobs.previous, task) } : problem,
    asap: asap?.length ? asap : undefined,
  };
}

function previousScheduleOf(
  previous: PreviousPlan,
  { rows, turns, problem, commitments }: Unlimited,
): PreviousSchedule {
  const { due, machineCount = 1 } = problem;
  const standIns = commitments?.standIns ?? [];
  const anchors = new Set(standIns.filter((job) => job >= 0));
  const sequences = Array.from({ length: machineCount }, (_, at) => (anchors.has(standIns[at]) ? [standIns[at]] : []));
  for (const job of sortedOrder(new Float64Array(turns.subarray(0, due.length)))) {
    if (!anchors.has(job)) sequences[previous.machineNumber[rows[job]] - 1]?.push(job);
  }
  const statuses = { [NEW_JOB]: WAS_ABSENT, [ON_TIME_JOB]: WAS_ON_TIME, [LATE_JOB]: WAS_LATE };
  return {
    sequences: sequences.map((sequence) => Uint32Array.from(sequence)),
    // To the solvers, a committed job is always on time.
    status: new Uint8Array(due.length).map((_, job) =>
      isCommitted(commitments, job) ? WAS_ON_TIME : statuses[previous.status[rows[job]]],
    ),
    anchors: Uint32Array.from(anchors),
  };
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
export function withLimits(task: Unlimited, { latest, maxLateness }: Limits): GroupTask {
  const { rows, turns, commitments } = task;
  const { machine, due } = task.times;
  const count = task.problem.due.length;
  // A committed job ends when it does, whatever its limit.
  const ofFreeJobs = (points: Float64Array): Float64Array =>
    commitments
      ? points.slice(0, count).map((point, job) => (isCommitted(commitments, job) ? Number.POSITIVE_INFINITY : point))
      : points;
  const levels = [
    ...(latest === undefined ? [] : [gather(latest, rows)]),
    ...(maxLateness === undefined ? [] : [due.map((point) => point + maxLateness)]),
  ]
    .filter((points) => points.some(Number.isFinite))
    .map(ofFreeJobs);
  // The turns may be part of a larger buffer, all of which would go with them to another thread.
  const deadlines =
    levels.length > 0
      ? { levels, tieOrder: turns.slice(0, count), start: machine.start, periods: machine.calendar.periods }
      : undefined;
  const problem = { ...task.problem, deadlines };
  return { ...task, problem, features: featuresOf(problem) };
}

export function releaseOn(machine: Machine, points: Float64Array): JobTimes['release'] {
  return { points, work: inWorkingTime(machine, points) };
}

function taskFor(
  { weight, required }: JobList,
  machine: Machine,
  { keys: due, order: rows, beside: processing }: Sorted,
  ready: Float64Array | undefined,
): Omit<Unlimited, 'turns'> {
  const times = { machine, processing, due, release: ready && releaseOn(machine, gather(ready, rows)) };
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
