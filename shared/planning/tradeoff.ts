import type { Schedule } from '../core/problem.ts';
import { runSoonest } from '../core/sequencing/soonest.ts';
import type { JobList } from '../model/jobs.ts';
import { scoreByDueDate } from './comparison.ts';
import type { TradeoffPoint } from './plan.ts';
import { type Allowance, endOfShare, type Searching, searchAll } from './rounds.ts';
import { type MachineTask, withLimits } from './task.ts';
import { runningOrderOf, timetableOf } from './timetable.ts';

const POINTS = 12;
const MAX_TRIES = 3 * POINTS;

/** For each machine, schedules from the least worst lateness to the least late weight. Latest dates hold in all. */
export function* tradeoffOf(jobs: JobList, tasks: MachineTask[], allowance: Allowance): Searching<TradeoffPoint[][]> {
  const tradeoff: TradeoffPoint[][] = [];
  for (const [index, task] of tasks.entries()) {
    const stopAt = endOfShare(allowance.stopAt, tasks.length - index);
    tradeoff.push(yield* machineTradeoff(jobs, task, { ...allowance, stopAt }));
  }
  return tradeoff;
}

function* machineTradeoff(jobs: JobList, free: MachineTask, allowance: Allowance): Searching<TradeoffPoint[]> {
  function* pointsAt(limits: (number | undefined)[], stopAt: number): Searching<TradeoffPoint[]> {
    const tasks = limits.map((maxLateness) => withLimits(free, { ...jobs, maxLateness }));
    const results = yield* searchAll(
      tasks.map(({ problem }) => problem),
      { ...allowance, stopAt },
    );
    return results.flatMap(({ solution }, turn) => ('order' in solution ? pointOf(jobs, tasks[turn], solution) : []));
  }

  const [loosest] = yield* pointsAt([undefined], endOfShare(allowance.stopAt, POINTS / 2));
  if (loosest === undefined || loosest.lateJobs === 0) return loosest ? [loosest] : [];
  // With release dates or pools, due-date order is not the least late, so the limit 0 is tried too.
  const tightest = Math.min(loosest.maxLateness, Math.max(0, scoreByDueDate(free).maxLateness));
  const isExact = free.problem.release === undefined && free.machine.count === 1;
  // The first slack saves the most jobs, so the limits lie closer together there.
  const limits = Array.from({ length: POINTS - 1 }, (_, step) =>
    Math.round(tightest + (loosest.maxLateness - tightest) * (step / (POINTS - 1)) ** 2),
  );
  const tried = new Set(isExact ? limits : [0, ...limits]);
  let points = undominated([...(yield* pointsAt([...tried], allowance.stopAt)), loosest]);
  // Limits often give the same point. Just below a known one lies the next, if there is any in between.
  while (points.length < POINTS && tried.size < MAX_TRIES && Date.now() < allowance.stopAt) {
    const below = points
      .slice(1)
      .map(({ maxLateness }) => maxLateness - 1)
      .filter((limit) => !tried.has(limit));
    const next = below.slice(-Math.min(POINTS - points.length, MAX_TRIES - tried.size));
    if (next.length === 0) break;
    for (const limit of next) tried.add(limit);
    points = undominated([...points, ...(yield* pointsAt(next, allowance.stopAt))]);
  }
  return points;
}

function pointOf(jobs: JobList, task: MachineTask, solved: Schedule): TradeoffPoint {
  const schedule = task.problem.limit ? solved : runSoonest(task.problem, solved);
  const timetable = timetableOf(jobs, task, runningOrderOf(schedule));
  const { maxLateness, tardiness } = timetable.totals;
  const { lateWeight, status } = schedule;
  return {
    maxLateness: Math.max(0, maxLateness),
    lateJobs: timetable.late.length,
    lateWeight,
    tardiness: Number(tardiness),
    status,
  };
}

/** Keeps a point only if its longer delay buys less late weight. */
function undominated(points: TradeoffPoint[]): TradeoffPoint[] {
  const kept: TradeoffPoint[] = [];
  for (const point of points.toSorted((a, b) => a.maxLateness - b.maxLateness || a.lateWeight - b.lateWeight)) {
    if (kept.length === 0 || point.lateWeight < kept[kept.length - 1].lateWeight) kept.push(point);
  }
  return kept;
}
