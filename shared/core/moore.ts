import { RankHeap } from './heap.ts';
import type { Problem, Schedule } from './problem.ts';
import { invert, sortedOrder } from './sort.ts';

/**
 * Moore's rule, a job at a time. By Cai and Li's theorem, after each step the kept set is a largest on-time set of
 * the jobs so far, and its k shortest take the least time of any k that can all be on time.
 */
export class MooreRule {
  /** Every job, shortest first. The sort is stable, so of equally long jobs the later one is dropped. */
  readonly byLength: Uint32Array;
  readonly isKept: Uint8Array;
  private readonly lengthRank: Uint32Array;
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

export function solveMoore(problem: Problem): Schedule {
  const count = problem.due.length;
  const rule = new MooreRule(problem);
  let lateWeight = 0;
  for (let job = 0; job < count; job++) if (rule.add(job) >= 0) lateWeight++;
  const onTimeCount = count - lateWeight;
  return {
    status: 'optimal',
    solver: 'moore',
    order: keptThenDropped(rule.isKept, onTimeCount),
    onTimeCount,
    lateWeight,
    lowerBound: lateWeight,
    finishIsMinimal: true,
    frontier: keptShortestFirst(rule, onTimeCount),
  };
}

function keptShortestFirst({ byLength, isKept }: MooreRule, keptCount: number): Uint32Array {
  const kept = new Uint32Array(keptCount);
  for (let rank = 0, next = 0; next < keptCount; rank++) {
    kept[next] = byLength[rank];
    next += isKept[byLength[rank]];
  }
  return kept;
}

function keptThenDropped(isKept: Uint8Array, keptCount: number): Uint32Array {
  const order = new Uint32Array(isKept.length);
  for (let job = 0, kept = 0, dropped = keptCount; job < isKept.length; job++) {
    order[isKept[job] ? kept++ : dropped++] = job;
  }
  return order;
}
