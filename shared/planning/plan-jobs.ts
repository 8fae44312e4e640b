import type { Feature } from '../core/features.ts';
import { solveMoore } from '../core/moore.ts';
import { NO_BUDGET, type Solution, type Solver } from '../core/problem.ts';
import { type ColumnAllocator, newColumn } from '../model/allocator.ts';
import { DEFAULT_SETTINGS } from '../model/defaults.ts';
import type { JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { MIB } from '../model/size-limits.ts';
import { emptyOperations, layOut, type SolvedTask } from './lay-out.ts';
import type { Plan, Unplanned } from './plan.ts';
import { type Allowance, type Searching, searchAll } from './rounds.ts';
import { type GroupTask, tasksOf } from './task.ts';
import { tradeoffOf } from './tradeoff.ts';

/** Jobs that are split into groups and classified, so that a caller can tell which solvers it needs. */
export interface PlanRequest {
  readonly jobs: JobList;
  readonly tasks: readonly GroupTask[];
  readonly lateJobs: NonNullable<Settings['lateJobs']>;
  readonly timeLimit: number;
  readonly wantsTradeoff: boolean;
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

export function requestOf(jobs: JobList, settings: Settings, allocate = newColumn): PlanRequest {
  const { lateJobs, timeLimit, tradeoff = false } = { ...DEFAULT_SETTINGS, ...settings };
  // A rejected job never ends, so no limit applies to it.
  const runsLateJobs = lateJobs !== 'reject';
  const tasks = tasksOf(jobs, runsLateJobs ? jobs : {}, allocate);
  return { jobs, tasks, lateJobs, timeLimit, wantsTradeoff: tradeoff && runsLateJobs, allocate };
}

/** Whether `MOORE_ALONE` will do. */
export function isPlain({ tasks, wantsTradeoff }: PlanRequest): boolean {
  return !wantsTradeoff && tasks.every(({ features }) => features.length === 0);
}

/** Solves each group by itself, and lays out the plan. */
export function* planJobs(
  { jobs, tasks, lateJobs, timeLimit, wantsTradeoff, allocate }: PlanRequest,
  { solve, needsSearch }: Solvers,
  caps: Caps = {},
): Searching<Planned> {
  // Asked for before it is needed, so that a second thread can prepare the memory meanwhile.
  const room = emptyOperations(jobs.count, allocate);
  const allow = allowances(timeLimit, caps);
  const allowance = allow();
  const solutions: Solution[] = [];
  const hard: number[] = [];
  let settledWeight = 0;
  for (const [index, task] of tasks.entries()) {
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
  const isCapped = results.some(({ ranOutOf }) => ranOutOf === 'memory' || (ranOutOf && allowance.isShortened));

  const solved: SolvedTask[] = [];
  let undecided: Unplanned | undefined;
  for (const [index, task] of tasks.entries()) {
    const solution = solutions[index];
    if (solution.status === 'infeasible') return { plan: unplannedOf(task, solution), isCapped: false };
    if (solution.status === 'unknown') undecided = unplannedOf(task, solution);
    else solved.push({ task, schedule: solution });
  }
  if (undecided) return { plan: undecided, isCapped };

  const plan = layOut(jobs, solved, lateJobs, room, allocate);
  if (!wantsTradeoff) return { plan, isCapped };
  // The trade-off has a time limit of its own, so that asking for it never changes the schedule.
  const further = allow();
  const tradeoff = yield* tradeoffOf(jobs, solved, further);
  const isCut = tradeoff.unfinished.length > 0 || tradeoff.points.flat().some(({ status }) => status !== 'optimal');
  return { plan: { ...plan, tradeoff }, isCapped: isCapped || (isCut && further.isShortened) };
}

/** Each allowance has the whole time limit, and all of them share the caps. */
function allowances(timeLimit: number, caps: Caps): () => Allowance & { readonly isShortened: boolean } {
  const { deadline = Number.POSITIVE_INFINITY, searchSeconds = Number.POSITIVE_INFINITY } = caps;
  const capAt = Math.min(deadline, Date.now() + 1000 * searchSeconds);
  const memoryBytes = Math.max(MIN_SEARCH_BYTES, Math.min(MAX_SEARCH_BYTES, caps.memoryBytes ?? MAX_SEARCH_BYTES));
  return () => {
    const wanted = Date.now() + 1000 * timeLimit;
    return { stopAt: Math.min(wanted, capAt), memoryBytes, isShortened: capAt < wanted };
  };
}

function unplannedOf({ times: { machine }, rows }: GroupTask, solution: Unplanned['solution']): Unplanned {
  if (solution.status === 'unknown') return { machine, solution };
  return { machine, solution: { ...solution, jobs: solution.jobs.map((job) => rows[job]) } };
}
