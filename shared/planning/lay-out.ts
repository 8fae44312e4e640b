import type { Schedule, Solver } from '../core/problem.ts';
import { arrange } from '../core/sequencing/arrange.ts';
import { canRunSooner } from '../core/sequencing/soonest.ts';
import { sequencesOf } from '../core/sequencing/timing.ts';
import { flagsAt, gatherIndices } from '../core/support/indices.ts';
import type { ColumnAllocator } from '../model/allocator.ts';
import { hasLimits, type JobList, limitOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { changesOf } from './changes.ts';
import { withPrefixes } from './commitments.ts';
import { comparisonsOf } from './comparison.ts';
import { evaluate } from './evaluate.ts';
import { type Arrangement, lateJobsOf } from './late-jobs.ts';
import type { Group, MachinePlan, Operations, Plan, Proof, Range, Totals } from './plan.ts';
import type { GroupTask } from './task.ts';

export interface SolvedTask {
  readonly task: GroupTask;
  readonly schedule: Schedule;
}

export interface LayoutOptions {
  readonly rule: NonNullable<Settings['lateJobs']>;
  /** For the short searches that find an ASAP job its place. */
  readonly solve: Solver;
  /** From `emptyOperations`. */
  readonly room: Operations;
  readonly allocate: ColumnAllocator;
}

/** Turns the solvers' answers into the plan. */
export function layOut(jobs: JobList, solved: readonly SolvedTask[], options: LayoutOptions): Plan {
  const { rule, solve, room, allocate } = options;
  let operationCount = 0;
  const arrangements = solved.map((each): Arrangement => {
    const arranged = underRule(jobs, each, options);
    const from = operationCount;
    operationCount += each.task.rows.length - arranged.rejected.length;
    return { task: each.task, ...arranged, operations: { from, to: operationCount } };
  });
  const operations = sliceOf(room, { from: 0, to: operationCount });
  const placed = arrangements.map((arrangement, machine) => place(arrangement, machine, operations));
  let lateCount = 0;
  const machines = arrangements.map(({ task, schedule: { frontier }, operations: own }, index): MachinePlan => {
    const { sequences, totals } = placed[index];
    lateCount += totals.lateJobs;
    return {
      machine: task.times.machine,
      group: index,
      operations: own,
      sequences,
      lateJobs: { from: lateCount - totals.lateJobs, to: lateCount },
      totals,
      frontier:
        frontier && !task.commitments
          ? gatherIndices(task.rows, frontier, allocate(Uint32Array, frontier.length))
          : undefined,
    };
  });

  const comparisons = comparisonsOf(jobs, arrangements, allocate);
  const groups = arrangements.map(({ task, schedule }, index): Group => {
    const runsLateJobsLast = rule === 'append' || rule === 'last';
    return {
      machines: [index],
      proof: proofOf(task, schedule),
      ...comparisons[index],
      soonestSaves: runsLateJobsLast ? savedBySoonest(task, schedule, machines[index].totals, solve) : 0n,
    };
  });
  return {
    jobs,
    rejectsLateJobs: rule === 'reject',
    operations,
    lateJobs: lateJobsOf(arrangements, machines, operations, allocate),
    machines,
    groups,
    missedLimits: rule !== 'reject' && hasLimits(jobs) ? missedLimitsOf(jobs, operations) : [],
    changes: jobs.previous && changesOf(jobs, jobs.previous, operations),
  };
}

/** Applies the setting `lateJobs`. */
function underRule(
  jobs: JobList,
  { task, schedule: solved }: SolvedTask,
  { rule, solve }: LayoutOptions,
): Omit<Arrangement, 'task' | 'operations'> {
  const { problem, commitments, asap } = task;
  const lateRanks = rule === 'last' && jobs.promised ? limitsBesidePromises(jobs, task) : undefined;
  const lateJobs = rule === 'reject' || lateRanks?.some(Number.isFinite) === false ? 'append' : rule;
  const schedule = arrange(problem, solved, { lateJobs, asap, lateRanks }, solve);
  const { order, onTimeCount } = schedule;
  const rejected = order.subarray(rule === 'reject' ? onTimeCount : order.length);
  const accepted = rule === 'reject' ? withoutLateJobs(schedule) : sequencesOf(schedule);
  return { schedule, sequences: withPrefixes(commitments, accepted), rejected };
}

/** In working time. A promise only records where a job stood, so it must not be what moves the job forward. */
function limitsBesidePromises(jobs: JobList, { rows, times }: GroupTask): Float64Array {
  const unpromised = { ...jobs, promised: undefined };
  return Float64Array.from(rows, (row) => times.machine.calendar.workAt(limitOf(unpromised, row)));
}

function withoutLateJobs({ order, onTimeCount, sequences }: Schedule): Uint32Array[] {
  const isLate = flagsAt(order.length, order.subarray(onTimeCount));
  return sequences?.map((sequence) => sequence.filter((job) => !isLate[job])) ?? [order.subarray(0, onTimeCount)];
}

/** The solvers count a committed job as on time, and its end as part of their finish. */
function proofOf({ commitments }: GroupTask, schedule: Schedule): Proof {
  const { status, solver, lateWeight, lowerBound, finishIsMinimal, turnedLateIsMinimal } = schedule;
  const settled = commitments?.lateWeight ?? 0;
  return {
    status,
    solver,
    lateWeight: lateWeight + settled,
    lowerBound: lowerBound + settled,
    finishIsMinimal: finishIsMinimal && !commitments?.lateJobs.length,
    turnedLateIsMinimal,
  };
}

export function emptyOperations(count: number, allocate: ColumnAllocator): Operations {
  const end = allocate(Float64Array, count);
  return {
    job: allocate(Uint32Array, count),
    machine: allocate(Uint32Array, count),
    machineNumber: allocate(Uint16Array, count),
    start: allocate(Float64Array, count),
    end,
    work: allocate(Float64Array, count),
    jobDue: allocate(Float64Array, count),
    // Each job is one operation.
    jobEnd: end,
  };
}

function sliceOf(
  { job, machine, machineNumber, start, end, work, jobEnd, jobDue }: Operations,
  { from, to }: Range,
): Operations {
  return {
    job: job.subarray(from, to),
    machine: machine.subarray(from, to),
    machineNumber: machineNumber.subarray(from, to),
    start: start.subarray(from, to),
    end: end.subarray(from, to),
    work: work.subarray(from, to),
    jobEnd: jobEnd.subarray(from, to),
    jobDue: jobDue.subarray(from, to),
  };
}

/** Writes one machine's operations. */
function place(
  { task: { times, rows }, sequences, rejected, operations: { from, to } }: Arrangement,
  machine: number,
  operations: Operations,
): Pick<MachinePlan, 'sequences' | 'totals'> {
  let next = from;
  const ranges = sequences.map((sequence, index): Range => {
    const first = next;
    next += sequence.length;
    gatherIndices(rows, sequence, operations.job.subarray(first, next));
    operations.machineNumber.fill(index + 1, first, next);
    return { from: first, to: next };
  });
  operations.machine.fill(machine, from, to);
  const run = evaluate(times, sequences, sliceOf(operations, { from, to }));
  const totals = {
    ...run,
    jobs: rows.length,
    lateJobs: run.lateJobs + rejected.length,
    lateWork: rejected.reduce((work, job) => work + times.processing[job], run.lateWork),
  };
  return { sequences: ranges, totals };
}

function savedBySoonest(
  { times, problem, commitments, asap }: GroupTask,
  schedule: Schedule,
  { onTimeWork, tardiness }: Totals,
  solve: Solver,
): bigint {
  const { order, onTimeCount, sequences } = schedule;
  if (!canRunSooner(schedule)) return 0n;
  // Every plain file pays for this figure. Mostly, the first late job cannot pass even the last on-time one.
  const isStuck = onTimeWork + problem.processing[order[onTimeCount]] > problem.due[order[onTimeCount - 1]];
  if (isStuck && sequences === undefined && problem.release === undefined) return 0n;
  // The schedule is in the previous order already, which only placing ASAP jobs again would disturb.
  const soonest = arrange(
    asap ? problem : { ...problem, previous: undefined },
    schedule,
    { lateJobs: 'soonest', asap },
    solve,
  );
  return tardiness - evaluate(times, withPrefixes(commitments, sequencesOf(soonest))).tardiness;
}

function missedLimitsOf(jobs: JobList, { job, end, jobEnd }: Operations): Plan['missedLimits'] {
  const missed: { job: number; by: number }[] = [];
  for (let at = 0; at < job.length; at++) {
    const by = jobEnd[at] - limitOf(jobs, job[at]);
    if (by > 0 && end[at] === jobEnd[at]) missed.push({ job: job[at], by });
  }
  return missed;
}
