// The ε-constraint method: the least late weight under each of a series of limits on lateness. Y. Y. Haimes,
// L. S. Lasdon and D. A. Wismer, "On a bicriterion formulation of the problems of integrated system identification and
// system optimization", IEEE Transactions on Systems, Man, and Cybernetics 1 (1971), 296-297.
import type { Schedule } from '../core/problem.ts';
import { runSoonest } from '../core/sequencing/soonest.ts';
import { sequencesOf } from '../core/sequencing/timing.ts';
import { type JobList, latestDates } from '../model/jobs.ts';
import { withPrefixes } from './commitments.ts';
import { evaluate } from './evaluate.ts';
import type { SolvedTask } from './lay-out.ts';
import type { Tradeoff, TradeoffPoint } from './plan.ts';
import { type Allowance, endOfShare, type Searching, searchAll } from './rounds.ts';
import { type GroupTask, withLimits } from './task.ts';

const POINTS = 12;
const MAX_TRIES = 3 * POINTS;
/** With a time limit near 0, a small file still gets its points. */
const MIN_MILLISECONDS = 250;
/** Each try holds a copy of its group's limits, so so many jobs' worth are prepared at a time. */
const JOBS_A_BATCH = 100_000;

/** One group's points, as they are found. */
class Curve {
  readonly task: GroupTask;
  /** By rising lateness, each with less late weight than the one before. */
  points: TradeoffPoint[];
  /** The least worst lateness, as far as it is known. */
  leastLateness?: number;
  private readonly tried = new Set<number>();

  constructor(task: GroupTask, loosest: TradeoffPoint) {
    this.task = task;
    this.points = [loosest];
    if (loosest.lateJobs === 0) this.leastLateness = 0;
  }

  get isFinished(): boolean {
    return this.leastLateness !== undefined && this.points[0].maxLateness <= this.leastLateness;
  }

  /** A limit that had to be raised gives no point, as setting that point's own limit is another problem. */
  record(limit: number, point: TradeoffPoint): void {
    this.tried.add(limit);
    if (limit === 0 || limit === this.leastLateness) this.leastLateness = point.maxLateness;
    if (point.maxLateness <= limit) this.points = undominated([...this.points, point]);
  }

  /** Raising a limit of 0 finds the least lateness. That is then tried as a limit, and again if it had to be raised. */
  tightestLimit(): number[] {
    return this.isFinished ? [] : this.untried([this.leastLateness ?? 0]);
  }

  /** The first slack saves the most jobs, so the limits lie closer together there. */
  spreadLimits(): number[] {
    const [tightest, loosest] = [this.points[0].maxLateness, this.points[this.points.length - 1].maxLateness];
    const from = Math.min(tightest, this.leastLateness ?? tightest);
    const limitAt = (step: number): number => Math.round(from + (loosest - from) * (step / (POINTS - 1)) ** 2);
    return from === loosest ? [] : this.untried(Array.from({ length: POINTS - 2 }, (_, step) => limitAt(step + 1)));
  }

  /** Limits often give the same point. Just below a known one lies the next, if there is any in between. */
  limitsBelowPoints(): number[] {
    const room = Math.min(POINTS - this.points.length, MAX_TRIES - this.tried.size);
    return room > 0 ? this.untried(this.points.slice(1).map(({ maxLateness }) => maxLateness - 1)).slice(-room) : [];
  }

  private untried(limits: number[]): number[] {
    return [...new Set(limits)].filter((limit) => !this.tried.has(limit));
  }
}

/**
 * For each group, schedules from the least worst lateness to the least late weight. Latest dates hold in all.
 * Every group gets its two ends before any gets more, and no further search begins once the time is up.
 */
export function* tradeoffOf(jobs: JobList, solved: readonly SolvedTask[], allowance: Allowance): Searching<Tradeoff> {
  const latest = latestDates(jobs);
  const loosest = jobs.maxLateness === undefined ? solved : yield* withoutMaxLateness(latest, solved, allowance);
  const curves = loosest.map(({ task, schedule }) => new Curve(task, pointOf(task, schedule)));
  const skipAfter = Math.max(allowance.stopAt, Date.now() + MIN_MILLISECONDS);

  /** Takes one part in `parts` of the time that is left. False if no limit gave a schedule. */
  function* tryLimits(limitsOf: (curve: Curve) => number[], parts: number): Searching<boolean> {
    const stopAt = endOfShare(allowance.stopAt, parts);
    const batches = inBatches(curves.flatMap((curve) => limitsOf(curve).map((limit) => ({ curve, limit }))));
    let hasFoundAny = false;
    for (const [done, batch] of batches.entries()) {
      if (Date.now() > skipAfter) break;
      const results = yield* searchAll(
        batch.map(({ curve, limit }) => withLimits(curve.task, { latest, maxLateness: limit }).problem),
        { ...allowance, stopAt: endOfShare(stopAt, batches.length - done), skipAfter },
      );
      for (const [turn, { curve, limit }] of batch.entries()) {
        const { solution } = results[turn];
        if ('order' in solution) curve.record(limit, pointOf(curve.task, solution));
        hasFoundAny ||= 'order' in solution;
      }
    }
    return hasFoundAny;
  }

  while (yield* tryLimits((curve) => curve.tightestLimit(), POINTS));
  yield* tryLimits((curve) => curve.spreadLimits(), 1);
  while (yield* tryLimits((curve) => curve.limitsBelowPoints(), 1));
  return {
    points: curves.map(({ points }) => points),
    unfinished: [...curves.keys()].filter((index) => !curves[index].isFinished),
  };
}

/** Where that finds no schedule in time, the plan's own stands in. */
function* withoutMaxLateness(
  latest: Float64Array | undefined,
  solved: readonly SolvedTask[],
  allowance: Allowance,
): Searching<SolvedTask[]> {
  const results = yield* searchAll(
    solved.map(({ task }) => withLimits(task, { latest }).problem),
    { ...allowance, stopAt: endOfShare(allowance.stopAt, POINTS / 2) },
  );
  return solved.map(({ task, schedule }, index) => {
    const { solution } = results[index];
    return { task, schedule: 'order' in solution ? solution : { ...schedule, status: 'feasible' } };
  });
}

function inBatches<Try extends { readonly curve: Curve }>(tries: readonly Try[]): Try[][] {
  const batches: Try[][] = [];
  let jobs = Number.POSITIVE_INFINITY;
  for (const each of tries) {
    if (jobs >= JOBS_A_BATCH) {
      batches.push([]);
      jobs = 0;
    }
    batches[batches.length - 1].push(each);
    jobs += each.curve.task.rows.length;
  }
  return batches;
}

function pointOf({ times, problem, commitments }: GroupTask, solved: Schedule): TradeoffPoint {
  const schedule = runSoonest(problem, solved);
  const { maxLateness, lateJobs, tardiness } = evaluate(times, withPrefixes(commitments, sequencesOf(schedule)));
  const { status } = schedule;
  const lateWeight = schedule.lateWeight + (commitments?.lateWeight ?? 0);
  return { maxLateness: Math.max(0, maxLateness), lateJobs, lateWeight, tardiness: Number(tardiness), status };
}

/** Keeps a point only if its longer delay buys less late weight. */
function undominated(points: TradeoffPoint[]): TradeoffPoint[] {
  const kept: TradeoffPoint[] = [];
  for (const point of points.toSorted((a, b) => a.maxLateness - b.maxLateness || a.lateWeight - b.lateWeight)) {
    if (kept.length === 0 || point.lateWeight < kept[kept.length - 1].lateWeight) kept.push(point);
  }
  return kept;
}
