import { solveMoore } from '../core/moore.ts';
import { isProved, type Problem, type Solution, type Solver } from '../core/problem.ts';
import { DEFAULT_SETTINGS } from '../model/defaults.ts';
import { hasLimits, hasPools, type JobList } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { MIB } from '../model/size-limits.ts';
import { layOut } from './lay-out.ts';
import type { MachinePlan, Plan, Unplanned } from './plan.ts';
import { type Allowance, type Searching, searchAll } from './rounds.ts';
import type { SearchResult } from './search.ts';
import { type MachineTask, tasksOf, withLimits } from './task.ts';
import { tradeoffOf } from './tradeoff.ts';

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
  needsSearch(problem: Problem): boolean;
}

export const MOORE_ALONE: Solvers = { solve: solveMoore, needsSearch: () => false };

/** Whether `MOORE_ALONE` will do. */
export function isPlain(jobs: JobList, { tradeoff }: Settings): boolean {
  return !(jobs.weight || jobs.required || jobs.release || tradeoff || hasLimits(jobs) || hasPools(jobs));
}

/** More than any search here can use well, and within what Node can allocate. */
const MAX_SEARCH_BYTES = 640 * MIB;
/** Enough for a first schedule and a bound. */
const MIN_SEARCH_BYTES = 16 * MIB;

/** Schedules each machine by itself. */
export function* planJobs(
  jobs: JobList,
  settings: Settings,
  { solve, needsSearch }: Solvers,
  caps: Caps = {},
): Searching<Planned> {
  const { lateJobs, timeLimit } = { ...DEFAULT_SETTINGS, ...settings };
  const rejectsLateJobs = lateJobs === 'reject';
  const allow = allowances(timeLimit, caps);
  const allowance = allow();
  const tasks = tasksOf(jobs);
  const machines: MachinePlan[] = [];
  let unplanned: Unplanned | undefined;
  const accept = (index: number, task: MachineTask, solution: Solution): void => {
    if ('order' in solution) machines[index] = layOut(jobs, task, solution, lateJobs);
    else if (unplanned?.solution.status !== 'infeasible') unplanned = unplannedOf(task, solution);
  };

  const hard: { index: number; task: MachineTask }[] = [];
  for (const [index, free] of tasks.entries()) {
    // A rejected job never ends, so no limit applies to it.
    const task = rejectsLateJobs ? free : withLimits(free, jobs);
    if (needsSearch(task.problem)) hard.push({ index, task });
    else accept(index, task, solve(task.problem, { isSpent: () => true, memoryBytes: 0 }));
    if (unplanned) return { plan: unplanned, isCapped: false };
  }

  const settledWeight = machines.reduce((sum, { proof }) => sum + proof.lateWeight, 0);
  const results = yield* searchAll(
    hard.map(({ task }) => task.problem),
    { ...allowance, settledWeight },
  );
  for (const [turn, { index, task }] of hard.entries()) accept(index, task, results[turn].solution);
  const isCapped = results.some((result, turn) => wasCapped(hard[turn].task.problem, result, allowance));
  if (unplanned) return { plan: unplanned, isCapped: isCapped && unplanned.solution.status === 'unknown' };

  const plan: Plan = { jobs, rejectsLateJobs, machines };
  if (!settings.tradeoff || rejectsLateJobs) return { plan, isCapped };
  // The trade-off has a time limit of its own, so that asking for it never changes the schedule.
  const further = allow();
  const tradeoff = yield* tradeoffOf(jobs, tasks, further);
  const isCut = further.isShortened && tradeoff.flat().some(({ status }) => status !== 'optimal');
  return { plan: { ...plan, tradeoff }, isCapped: isCapped || isCut };
}

type CappedAllowance = Allowance & { readonly isShortened: boolean };

/** Each allowance has the whole time limit, and all of them share the caps. */
function allowances(timeLimit: number, caps: Caps): () => CappedAllowance {
  const { deadline = Number.POSITIVE_INFINITY, searchSeconds = Number.POSITIVE_INFINITY } = caps;
  const capAt = Math.min(deadline, Date.now() + 1000 * searchSeconds);
  const memoryBytes = Math.max(MIN_SEARCH_BYTES, Math.min(MAX_SEARCH_BYTES, caps.memoryBytes ?? MAX_SEARCH_BYTES));
  return () => {
    const wanted = Date.now() + 1000 * timeLimit;
    return { stopAt: Math.min(wanted, capAt), memoryBytes, isShortened: capAt < wanted };
  };
}

function wasCapped(problem: Problem, { solution, ranOutOfTime }: SearchResult, allowance: CappedAllowance): boolean {
  if (ranOutOfTime) return allowance.isShortened;
  // It stopped by itself: for memory, unless all that is open is a tie that these solvers do not pursue.
  const pursuesTies = problem.limit === undefined && problem.machineCount === 1 && !problem.weight?.includes(0);
  return pursuesTies ? !isProved(solution) : solution.status === 'feasible' || solution.status === 'unknown';
}

function unplannedOf({ machine, rows }: MachineTask, solution: Unplanned['solution']): Unplanned {
  if (solution.status === 'unknown') return { machine, solution };
  return { machine, solution: { ...solution, jobs: solution.jobs.map((job) => rows[job]) } };
}
