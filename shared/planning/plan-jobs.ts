import type { Feature } from '../core/features.ts';
import { solveMoore } from '../core/moore.ts';
import { NO_BUDGET, type Schedule, type Solution, type Solver } from '../core/problem.ts';
import { type ColumnAllocator, newColumn } from '../model/allocator.ts';
import { DEFAULT_SETTINGS } from '../model/defaults.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { MIB } from '../model/size-limits.ts';
import { promisesOf } from './changes.ts';
import { emptyOperations, layOut, type SolvedTask } from './lay-out.ts';
import type { Plan, Unplanned } from './plan.ts';
import { type Allowance, type Searching, searchAll } from './rounds.ts';
import type { SearchResult } from './search.ts';
import { type GroupTask, limitsOf, tasksOf } from './task.ts';
import { tradeoffOf } from './tradeoff.ts';
import { conflictOfCommitments, unplannedOf } from './unplanned.ts';

/** Jobs that are split into groups and classified, so that a caller can tell which solvers it needs. */
export interface PlanRequest {
  readonly jobs: JobList;
  readonly tasks: readonly GroupTask[];
  readonly lateJobs: NonNullable<Settings['lateJobs']>;
  readonly timeLimit: number;
  readonly wantsTradeoff: boolean;
  readonly keepsPromises: boolean;
  readonly allocate: ColumnAllocator;
}

/** What the caller's surroundings allow, whatever the settings ask for. */
export interface Caps {
  /** Epoch milliseconds. */
  readonly deadline?: number;
  readonly searchSeconds?: number;
  readonly memoryBytes?: number;
}

export interface Planned {
  readonly plan: Plan | Unplanned;
  /** A cap, and not the time limit, ended a search before its proof. */
  readonly isCapped: boolean;
}

export interface Solvers {
  readonly solve: Solver;
  needsSearch(features: readonly Feature[]): boolean;
}

export const MOORE_ALONE: Solvers = { solve: solveMoore, needsSearch: () => false };

/** More than any search here can use well, and within what Node can allocate. */
const MAX_SEARCH_BYTES = 640 * MIB;
/** Enough for a first schedule and a bound. */
const MIN_SEARCH_BYTES = 16 * MIB;
/**
 * Keeping near to the previous plan has time of its own, so that it never costs late weight. Its searches either end
 * soon or grow without gain, so it gets less of everything.
 */
const REPLAN = { shareOfTime: 1 / 15, minSeconds: 1, maxBytes: 128 * MIB };

export function requestOf(jobs: JobList, settings: Settings, allocate = newColumn): PlanRequest {
  const { lateJobs, timeLimit, tradeoff = false, keepPromises = false } = { ...DEFAULT_SETTINGS, ...settings };
  // A rejected job never ends, so no limit applies to it.
  const runsLateJobs = lateJobs !== 'reject';
  const tasks = tasksOf(jobs, runsLateJobs ? limitsOf(jobs) : {}, allocate);
  const wishes = { wantsTradeoff: tradeoff && runsLateJobs, keepsPromises: keepPromises && runsLateJobs };
  return { jobs, tasks, lateJobs, timeLimit, ...wishes, allocate };
}

/** Whether `MOORE_ALONE` will do. */
export function isPlain({ jobs, tasks, wantsTradeoff }: PlanRequest): boolean {
  return !wantsTradeoff && !jobs.previous && !jobs.asap && tasks.every(({ features }) => features.length === 0);
}

/** Solves each group by itself, and lays out the plan. */
export function* planJobs(request: PlanRequest, solvers: Solvers, caps: Caps = {}): Searching<Planned> {
  const { jobs, tasks, lateJobs, timeLimit, wantsTradeoff, keepsPromises, allocate } = request;
  // Asked for before it is needed, so that a second thread can prepare the memory meanwhile.
  const room = emptyOperations(jobs.count, allocate);
  const allow = allowances(caps);
  const first = yield* solveAll(jobs, tasks, solvers, allow(timeLimit));
  if ('plan' in first) return first;

  const replanSeconds = Math.max(REPLAN.shareOfTime * timeLimit, REPLAN.minSeconds);
  const calm = jobs.previous ? yield* nearestToPrevious(first.solved, allow(replanSeconds)) : first;
  const laidOut = layOut(jobs, calm.solved, { rule: lateJobs, solve: solvers.solve, room, allocate });
  const plan = keepsPromises ? { ...laidOut, promises: promisesOf(jobs, laidOut.operations) } : laidOut;
  const isCapped = first.isCapped || calm.isCapped;
  if (!wantsTradeoff) return { plan, isCapped };
  // The trade-off has a time limit of its own, so that asking for it never changes the schedule.
  const further = allow(timeLimit);
  const tradeoff = yield* tradeoffOf(jobs, first.solved, further);
  const isCut = tradeoff.unfinished.length > 0 || tradeoff.points.flat().some(({ status }) => status !== 'optimal');
  return { plan: { ...plan, tradeoff }, isCapped: isCapped || (isCut && further.isShortened) };
}

interface Solved extends Pick<Planned, 'isCapped'> {
  readonly solved: readonly SolvedTask[];
}

interface CappedAllowance extends Allowance {
  readonly isShortened: boolean;
}

/** The least late weight of each group, unless one has no schedule. */
function* solveAll(
  jobs: JobList,
  tasks: readonly GroupTask[],
  { solve, needsSearch }: Solvers,
  allowance: CappedAllowance,
): Searching<Solved | Planned> {
  const solutions: Solution[] = [];
  const hard: number[] = [];
  let settledWeight = 0;
  for (const [index, task] of tasks.entries()) {
    const conflict = conflictOfCommitments(jobs, task);
    if (conflict) return { plan: conflict, isCapped: false };
    settledWeight += task.commitments?.lateWeight ?? 0;
    if (needsSearch(task.features)) {
      hard.push(index);
      continue;
    }
    const solution = solve(task.problem, NO_BUDGET);
    if (!('order' in solution)) return { plan: unplannedOf(task, solution), isCapped: false };
    solutions[index] = solution;
    settledWeight += solution.lateWeight;
  }

  const results = yield* searchAll(
    hard.map((index) => tasks[index].problem),
    { ...allowance, settledWeight },
  );
  for (const [turn, index] of hard.entries()) solutions[index] = results[turn].solution;
  const isCapped = endedByCap(results, allowance);

  const solved: SolvedTask[] = [];
  let undecided: Unplanned | undefined;
  for (const [index, task] of tasks.entries()) {
    const solution = solutions[index];
    if (solution.status === 'infeasible') return { plan: unplannedOf(task, solution), isCapped: false };
    if (solution.status === 'unknown') undecided = unplannedOf(task, solution);
    else solved.push({ task, schedule: solution });
  }
  return undecided ? { plan: undecided, isCapped } : { solved, isCapped };
}

function* nearestToPrevious(first: readonly SolvedTask[], allowance: CappedAllowance): Searching<Solved> {
  const settledWeight = first.reduce((total, { task }) => total + (task.commitments?.lateWeight ?? 0), 0);
  const results = yield* searchAll(
    first.map(({ task, schedule }) => ({ ...task.problem, incumbent: schedule })),
    { ...allowance, memoryBytes: Math.min(allowance.memoryBytes, REPLAN.maxBytes), settledWeight },
  );
  const solved = first.map(({ task }, index) => ({ task, schedule: results[index].solution as Schedule }));
  return { solved, isCapped: endedByCap(results, allowance) };
}

function endedByCap(results: readonly SearchResult[], { isShortened }: CappedAllowance): boolean {
  return results.some(({ ranOutOf }) => ranOutOf === 'memory' || (ranOutOf && isShortened));
}

/** Each allowance has its own time, and all of them share the caps. */
function allowances(caps: Caps): (seconds: number) => CappedAllowance {
  const { deadline = Number.POSITIVE_INFINITY, searchSeconds = Number.POSITIVE_INFINITY } = caps;
  const capAt = Math.min(deadline, Date.now() + 1000 * searchSeconds);
  const memoryBytes = Math.max(MIN_SEARCH_BYTES, Math.min(MAX_SEARCH_BYTES, caps.memoryBytes ?? MAX_SEARCH_BYTES));
  return (seconds) => {
    const wanted = Date.now() + 1000 * seconds;
    return { stopAt: Math.min(wanted, capAt), memoryBytes, isShortened: capAt < wanted };
  };
}
