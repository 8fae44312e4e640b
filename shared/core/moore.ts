// One machine, 1 || Σ Uj: J. M. Moore, "An n job, one machine sequencing algorithm for minimizing the number of late
// jobs", Management Science 15 (1968), 102-109.
// The tie-break and the frontier: Cai and Li, "Minimum Total Processing Time Analysis for Moore-Algorithm".
import type { Problem, Schedule } from './problem.ts';
import { RankHeap } from './support/heap.ts';
import { invert } from './support/indices.ts';
import { sortedOrder } from './support/sort.ts';

/**
 * Moore's rule, a job at a time. By Cai and Li's theorem, after each step the kept set is a largest on-time set of
 * the jobs so far, and its k shortest take the least time of any k that can all be on time.
 */
export class MooreRule {
  /** Every job, shortest first. The sort is stable, so of equally long jobs the later one is dropped. */
  readonly byLength: Uint32Array;
  readonly isKept: Uint8Array;
  readonly lengthRank: Uint32Array;
  private readonly longestKept: RankHeap;
  private readonly problem: Problem;
  private load = 0;

  constructor(problem: Problem) {
    this.problem = problem;
    this.byLength = sortedOrder(problem.processing);
    this.lengthRank = invert(this.byLength);
    this.isKept = new Uint8Array(problem.due.length);
    this.longestKept = new RankHeap(problem.due.length);
  }

  /** Takes the next job by due date. Returns the job that had to be dropped, or -1. */
  add(job: number): number {
    const { processing, due } = this.problem;
    this.longestKept.push(this.lengthRank[job]);
    this.isKept[job] = 1;
    this.load += processing[job];
    if (this.load <= due[job]) return -1;

    const dropped = this.byLength[this.longestKept.pop()];
    this.isKept[dropped] = 0;
    this.load -= processing[dropped];
    return dropped;
  }
}

/** For jobs that all weigh the same. */
export function solveMoore(problem: Problem): Schedule {
  const count = problem.due.length;
  const rule = new MooreRule(problem);
  const lateCount = addAll(rule, count);
  const onTimeCount = count - lateCount;
  const lateWeight = lateCount * (problem.weight?.[0] ?? 1);
  // The rule is done, so its two columns become the answer's: fresh memory costs more than filling it does.
  const { lengthRank: order, byLength: frontier, isKept } = rule;
  for (let at = 0, kept = 0, dropped = onTimeCount, shortest = 0; at < count; at++) {
    order[isKept[at] ? kept++ : dropped++] = at;
    const job = frontier[at];
    frontier[shortest] = job;
    shortest += isKept[job];
  }
  return {
    status: 'optimal',
    solver: 'moore',
    order,
    onTimeCount,
    lateWeight,
    lowerBound: lateWeight,
    finishIsMinimal: true,
    frontier: frontier.subarray(0, onTimeCount),
  };
}

/** Returns how many jobs were dropped. */
function addAll(rule: MooreRule, count: number): number {
  let dropped = 0;
  for (let job = 0; job < count; job++) if (rule.add(job) >= 0) dropped++;
  return dropped;
}
