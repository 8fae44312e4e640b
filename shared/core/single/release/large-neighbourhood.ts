// Large-neighbourhood search: P. Shaw, "Using constraint programming and local search methods to solve vehicle routing
// problems", Lecture Notes in Computer Science 1520 (1998), 417-431.
import { endAfter, latestStarts } from '../../sequencing/timing.ts';
import { type ExactEffort, searchExactly } from './exact.ts';
import type { Goal } from './goal.ts';
import { confine, density, isBetter, type Sequence, select, sequenceOf, type WindowedJobs } from './jobs.ts';
import { relaxPreemptively } from './preemptive.ts';
import type { Workspace } from './relaxation.ts';

/** How many late jobs are looked at for each one that is offered to a stretch. Looking at all would be quadratic. */
const SAMPLE_FACTOR = 16;

/**
 * Sweeps along a sequence, solving each stretch of `span` jobs again together with late jobs that could run there.
 * A stretch that only finishes sooner is taken too: the time saved carries on to the next.
 */
export function searchNeighbourhoods(
  jobs: WindowedJobs,
  sequence: Sequence,
  span: number,
  seed: number,
  space: Workspace,
): Sequence {
  const old = sequence.order;
  const startBy = latestStarts(jobs.processing, jobs.due, old);
  const late = new LateJobs(jobs, sequence, seed);
  const settled: number[] = [];
  let time = 0;
  let stretch: number[] = [];
  let next = 0;

  do {
    const upTo = Math.min(old.length, next + Math.max(1, span - stretch.length));
    while (next < upTo) stretch.push(old[next++]);
    const offered = late.take(span, time, startBy[next]);
    const members = [...stretch, ...offered];
    stretch = solveStretch(jobs, stretch, members, time, startBy[next], space);
    const chosen = new Set(stretch);
    late.putBack(members.filter((job) => !chosen.has(job)));
    // The rest stays, so that stretches overlap.
    for (const job of stretch.splice(0, Math.max(0, stretch.length - Math.floor(span / 3)))) {
      settled.push(job);
      time = endAfter(jobs, job, time);
    }
  } while (next < old.length && !space.meter.spend(100 * span));
  return sequenceOf(jobs, settled.concat(stretch, old.slice(next)));
}

function solveStretch(
  jobs: WindowedJobs,
  stretch: number[],
  members: number[],
  from: number,
  to: number,
  space: Workspace,
): number[] {
  if (members.length === 0) return stretch;
  const ids = Uint32Array.from(members).sort();
  const part = confine(select(jobs, ids), from, to);
  const current = sequenceOf(
    part,
    stretch.map((job) => ids.indexOf(job)),
  );
  const goal: Goal = { target: current.weight, wantsTies: true };
  const { length } = stretch;
  // There are many stretches and none needs a proof, so each gets one quick stage with coarse multipliers.
  const effort: ExactEffort = { stages: 1, bundleSteps: length >> 2, width: length + 4, nodes: 0, resolution: 64 };
  const { best } = searchExactly(part, goal, relaxPreemptively(part, space.meter).multipliers, effort, space);
  return best && !isBetter(current, best) ? best.order.map((job) => ids[job]) : stretch;
}

/** The late jobs whose windows the sweep has reached and not yet passed. */
class LateJobs {
  private readonly jobs: WindowedJobs;
  private readonly wasOnTime: Uint8Array;
  private readonly pool: number[] = [];
  private next = 0;
  private seed: number;

  constructor(jobs: WindowedJobs, sequence: Sequence, seed: number) {
    this.jobs = jobs;
    this.seed = seed;
    this.wasOnTime = new Uint8Array(jobs.count);
    for (const job of sequence.order) this.wasOnTime[job] = 1;
  }

  /** Removes up to `count` jobs that fit between the two times, the densest of a random sample. */
  take(count: number, from: number, to: number): number[] {
    const { jobs, pool } = this;
    for (; this.next < jobs.count && jobs.release[this.next] <= to; this.next++) {
      if (!this.wasOnTime[this.next]) pool.push(this.next);
    }
    const fitting: number[] = [];
    const tooLong: number[] = [];
    while (pool.length > 0 && fitting.length + tooLong.length < SAMPLE_FACTOR * count) {
      this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
      const at = Math.floor((this.seed / 2 ** 32) * pool.length);
      const job = pool[at];
      pool[at] = pool[pool.length - 1];
      pool.pop();
      const end = endAfter(jobs, job, from);
      if (end <= jobs.due[job]) (end <= to ? fitting : tooLong).push(job);
    }
    fitting.sort((a, b) => density(jobs, b) - density(jobs, a) || 0);
    this.putBack(tooLong.concat(fitting.splice(count)));
    return fitting;
  }

  putBack(jobs: number[]): void {
    for (const job of jobs) this.pool.push(job);
  }
}
