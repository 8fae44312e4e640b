import type { Jobs } from './jobs.ts';
import { Outlook } from './outlook.ts';
import { Shortlist } from './shortlist.ts';
import { Trails } from './trails.ts';

/** Two lists of up to twice the width, their bounds, and a copy of those to select from. */
export const BYTES_A_STATE = 128;
const STATES_BETWEEN_CHECKS = 50_000;
/** What a job's step costs apart from its states, counted in states. */
const STEP_OVERHEAD = 30;

export interface SearchLimits {
  /** The most states kept after each job. */
  readonly width: number;
  readonly trailBytes: number;
  isSpent(): boolean;
}

export interface SearchResult {
  /** The best set found, if any may reach the target. */
  readonly isOnTime?: Uint8Array;
  /** No set that the limits kept the search from weighs more. */
  readonly overlooked: number;
  readonly ranToEnd: boolean;
}

/** On-time sets of the jobs so far, by rising finish and rising weight, so that none dominates another. */
class States {
  readonly finish: Float64Array;
  readonly weight: Float64Array;
  readonly bound: Float64Array;
  readonly trail: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.finish = new Float64Array(capacity);
    this.weight = new Float64Array(capacity);
    this.bound = new Float64Array(capacity);
    this.trail = new Int32Array(capacity);
  }

  push(finish: number, weight: number, bound: number, trail: number): void {
    this.finish[this.count] = finish;
    this.weight[this.count] = weight;
    this.bound[this.count] = bound;
    this.trail[this.count++] = trail;
  }

  /** Keeps the most promising. Returns a bound on the others. */
  narrowTo(width: number): number {
    const { finish, weight, bound, trail, count } = this;
    const shortlist = new Shortlist(bound.subarray(0, count), width);
    this.count = 0;
    for (let i = 0; i < count; i++) if (shortlist.admits(bound[i])) this.push(finish[i], weight[i], bound[i], trail[i]);
    return shortlist.cutoff;
  }

  greatestBound(): number {
    return this.bound.subarray(0, this.count).reduce((a, b) => Math.max(a, b));
  }
}

/**
 * Lawler and Moore's dynamic programme, over the undominated states that can still reach the target weight.
 * A state records only where it departs from the `usual` choice, which is seldom.
 */
export class LawlerMoore {
  private readonly jobs: Jobs;
  private readonly usual: Uint8Array;
  private readonly target: number;
  private readonly limits: SearchLimits;
  private readonly outlook: Outlook;
  private readonly trails: Trails;
  private states = new States(8);
  private spare = new States(8);

  constructor(jobs: Jobs, usual: Uint8Array, target: number, limits: SearchLimits) {
    this.jobs = jobs;
    this.usual = usual;
    this.target = target;
    this.limits = limits;
    this.outlook = new Outlook(jobs);
    this.trails = new Trails(limits.trailBytes);
    this.states.push(0, 0, Number.POSITIVE_INFINITY, 0);
  }

  run(): SearchResult {
    const { width, isSpent } = this.limits;
    let overlooked = Number.NEGATIVE_INFINITY;
    let work = 0;
    for (let job = 0; job < this.usual.length; job++) {
      const { trail, count } = this.states;
      work += count + STEP_OVERHEAD;
      const checkIsDue = work >= STATES_BETWEEN_CHECKS;
      if (checkIsDue) work = 0;
      if ((checkIsDue && isSpent()) || !this.trails.reserve(trail, count)) {
        return { overlooked: Math.max(overlooked, this.states.greatestBound()), ranToEnd: false };
      }
      this.decide(job);
      if (this.states.count === 0) return { overlooked, ranToEnd: true };
      if (this.states.count > width) overlooked = Math.max(overlooked, this.states.narrowTo(width));
    }
    const isOnTime = this.usual.slice();
    for (const job of this.trails.jobsOn(this.states.trail[this.states.count - 1])) isOnTime[job] ^= 1;
    return { isOnTime, overlooked, ranToEnd: true };
  }

  /** Merges the states that leave the job late with those that run it. */
  private decide(job: number): void {
    const { outlook, trails, target } = this;
    const { finish, weight, trail, count } = this.states;
    const length = this.jobs.processing[job];
    const gain = this.jobs.weight[job];
    const usuallyRuns = this.usual[job] === 1;
    const next = this.emptyStates(2 * count);
    outlook.pass(job);

    let fitting = count;
    while (fitting > 0 && finish[fitting - 1] + length > this.jobs.due[job]) fitting--;
    let heaviest = -1;
    for (let without = 0, within = 0; without < count || within < fitting; ) {
      let runs = within < fitting;
      if (runs && without < count) {
        const lead = finish[without] - (finish[within] + length);
        runs = lead > 0 || (lead === 0 && weight[within] + gain > weight[without]);
      }
      const from = runs ? within++ : without++;
      const total = runs ? weight[from] + gain : weight[from];
      if (total <= heaviest) continue;
      heaviest = total;
      const end = runs ? finish[from] + length : finish[from];
      const bound = total + outlook.boundFrom(end);
      if (bound < target) continue;
      next.push(end, total, bound, runs === usuallyRuns ? trail[from] : trails.extend(trail[from], job));
    }
    this.spare = this.states;
    this.states = next;
  }

  private emptyStates(capacity: number): States {
    if (this.spare.trail.length < capacity) return new States(2 * Math.min(capacity, this.limits.width));
    this.spare.count = 0;
    return this.spare;
  }
}
