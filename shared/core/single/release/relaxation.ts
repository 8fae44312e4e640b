import { commonDivisor, sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import type { MasterColumn } from '../../support/restricted-master.ts';
import { Fronts } from './fronts.ts';
import type { WindowedJobs } from './jobs.ts';
import { addPlace, earliestUsefulTimes, type MasterSequence } from './master-sequence.ts';

/** Keeps sums of multipliers exact however far the multiplier of a required job runs. */
const LARGEST_MULTIPLIER = 2 ** 26;
/** Units to an average weight: rounding up then adds under one weight in 65,536 to the bound. */
const FINE_RESOLUTION = 2 ** 16;

/** What the searches of one solve share: the budget, and the buffers, which are costly to grow again. */
export class Workspace {
  readonly meter: Meter;
  readonly backward: Fronts;
  readonly forward: Fronts;

  constructor(meter: Meter) {
    this.meter = meter;
    this.backward = new Fronts(meter.memoryBytes / 2);
    this.forward = new Fronts(meter.memoryBytes / 16);
  }
}

/**
 * The Lagrangian relaxation in which a job may take several of its places. Each job's weight is split into a
 * multiplier, earned at every place it takes, and a reduced cost, earned once whether it runs or not. Any split gives a
 * true bound. All three are small integers, counted in `unit`s with the weight rounded up, so no rounding can make a
 * false proof.
 */
export class RepeatRelaxation {
  readonly jobs: WindowedJobs;
  readonly unit: number;
  readonly scaledWeight: Float64Array;
  readonly multiplier: Float64Array;
  /** Multipliers are multiples of this many units where they can be, which keeps the fronts short. */
  readonly multiplierStep: number;
  readonly hasPlace: Uint8Array;
  /** The places still allowed. Only `narrow` and `restrictTo` change them. */
  master: MasterSequence;
  /** 1 for the jobs that must run: the required ones, and those that the search has decided on. */
  isForced: Uint8Array;
  /** The reduced cost of all jobs that still have a place. */
  reducedCost = 0;
  /** No sequence within the master sequence weighs more units. */
  bound = Infinity;
  private readonly space: Workspace;
  /** For each place, its front of best completions. Time is negated there, as they are built from the end. */
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;

  /**
   * `resolution` is about how many different multipliers an average job can have, where fronts would otherwise grow
   * long.
   */
  constructor(jobs: WindowedJobs, master: MasterSequence, resolution: number, space: Workspace) {
    this.jobs = jobs;
    this.master = master;
    this.space = space;
    const wanted = Math.max(1, sum(jobs.weight) / jobs.count) / Math.max(resolution, FINE_RESOLUTION);
    this.multiplierStep = hasFewTimes(jobs, resolution) ? 1 : Math.ceil(FINE_RESOLUTION / resolution);
    this.isForced = jobs.required;
    let unit = 2 ** -20;
    while (2 * unit <= wanted) unit *= 2;
    this.unit = unit;
    this.scaledWeight = jobs.weight.map((weight) => this.inUnits(weight));
    this.multiplier = new Float64Array(jobs.count);
    this.firsts = new Int32Array(master.job.length + 1);
    this.ends = new Int32Array(master.job.length + 1);
    this.hasPlace = new Uint8Array(jobs.count);
  }

  /** Moves to another branch of a search. Needs an evaluation after. */
  restrictTo(master: MasterSequence, isForced: Uint8Array): void {
    this.master = master;
    this.isForced = isForced;
  }

  inUnits(weight: number): number {
    return Math.ceil(weight / this.unit);
  }

  /** A job that may be left out must not have a negative reduced cost. */
  highestMultiplier(job: number): number {
    return this.isForced[job] ? this.scaledWeight[job] + LARGEST_MULTIPLIER : this.scaledWeight[job];
  }

  /** Solves the relaxation for whole multipliers from 0 to the highest. False if time or memory ran out. */
  evaluate(multipliers: Float64Array): boolean {
    this.multiplier.set(multipliers);
    this.bound = Infinity;
    const { jobs, multiplier, firsts, ends, hasPlace } = this;
    const { job: jobAt, earliestStart, latestEnd } = this.master;
    const { backward, meter } = this.space;
    const places = jobAt.length;

    hasPlace.fill(0);
    const latestArrival = new Float64Array(places + 1);
    for (let at = 0; at < places; at++) {
      hasPlace[jobAt[at]] = 1;
      latestArrival[at + 1] = Math.max(latestArrival[at], latestEnd[at]);
    }
    this.reducedCost = this.reducedCostsAt(multiplier);

    backward.reset();
    firsts[places] = 0;
    ends[places] = 1;
    for (let at = places - 1; at >= 0; at--) {
      const job = jobAt[at];
      if (
        multiplier[job] > 0 &&
        !backward.offer(-latestEnd[at], -earliestStart[at], jobs.processing[job], multiplier[job])
      ) {
        return false;
      }
      backward.skipTo(-latestArrival[at]);
      firsts[at] = backward.first;
      ends[at] = backward.end;
      if (meter.spend(backward.end - backward.first + 5)) return false;
    }
    this.bound = this.reducedCost + this.completion(0, 0);
    return true;
  }

  /** The greatest sum of multipliers from place `at` on, if the machine is free at `time`. */
  completion(at: number, time: number): number {
    const { times, values } = this.space.backward;
    let low = this.firsts[at];
    let high = this.ends[at] - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (times[middle] <= -time) low = middle;
      else high = middle - 1;
    }
    return values[low];
  }

  /** The sum over the jobs that have a place. */
  reducedCostsAt(multipliers: Float64Array): number {
    let total = 0;
    for (let job = 0; job < multipliers.length; job++) {
      if (this.hasPlace[job]) total += this.scaledWeight[job] - multipliers[job];
      else if (this.isForced[job]) return -Infinity;
    }
    return total;
  }

  /** A best relaxed sequence at the multipliers last evaluated. */
  bestColumn(): MasterColumn {
    const { job: jobAt, earliestStart, latestEnd } = this.master;
    const hasRun = new Uint8Array(this.jobs.count);
    const jobs: number[] = [];
    let time = 0;
    let remaining = this.completion(0, 0);
    for (let at = 0; at < jobAt.length; at++) {
      const job = jobAt[at];
      const end = Math.max(time, earliestStart[at]) + this.jobs.processing[job];
      if (end > latestEnd[at]) continue;
      // Of tied sequences, one that runs each job once gives the steadier direction.
      const runs = hasRun[job]
        ? this.completion(at + 1, time) < remaining
        : this.multiplier[job] + this.completion(at + 1, end) === remaining;
      if (!runs) continue;
      hasRun[job] = 1;
      jobs.push(job);
      time = end;
      remaining -= this.multiplier[job];
    }
    return { jobs: Int32Array.from(jobs), cost: 0 };
  }

  /** Forces the jobs without whose reduced cost the bound falls below `target` units. */
  forceIndispensable(target: number): void {
    const slack = this.bound - target;
    this.isForced = this.isForced.map((isForced, job) =>
      this.hasPlace[job] && this.scaledWeight[job] - this.multiplier[job] > slack ? 1 : isForced,
    );
  }

  /**
   * Narrows each place's window to the times at which it can be part of a sequence of `target` units, and drops the
   * places left with none. Needs an evaluation before, and another after.
   */
  narrow(target: number): void {
    const { job: jobAt, earliestStart, latestEnd } = this.master;
    const { forward, backward, meter } = this.space;
    const needed = target - this.reducedCost;
    const usefulFrom = earliestUsefulTimes(this.master);
    const narrowed: MasterSequence = { job: [], earliestStart: [], latestEnd: [] };

    forward.reset();
    for (let at = 0; at < jobAt.length; at++) {
      const job = jobAt[at];
      const length = this.jobs.processing[job];
      let from = Infinity;
      let to = -Infinity;
      // As the forward value rises, the least completion that suffices may start later.
      let suffices = this.ends[at + 1];
      for (let point = forward.first; point < forward.end; point++) {
        const start = Math.max(forward.times[point], earliestStart[at]);
        if (start + length > latestEnd[at]) break;
        const missing = needed - forward.values[point] - this.multiplier[job];
        while (suffices > this.firsts[at + 1] && backward.values[suffices - 1] >= missing) suffices--;
        if (suffices === this.ends[at + 1] || start + length > -backward.times[suffices]) continue;
        from = Math.min(from, start);
        to = Math.min(latestEnd[at], -backward.times[suffices]);
      }
      if (from <= to) {
        addPlace(narrowed, job, from, to);
        if (!forward.offer(from, to, length, this.multiplier[job])) return;
        forward.skipTo(usefulFrom[at + 1]);
        forward.retain((time, value) => value + this.completion(at + 1, time) >= needed);
      }
      if (meter.spend(5 * (forward.end - forward.first) + 5)) return;
    }
    this.master = narrowed;
  }
}

/** A front has at most one point for each time and for each value, so with few distinct times fine values are free. */
function hasFewTimes({ processing, count }: WindowedJobs, resolution: number): boolean {
  return sum(processing) <= resolution * commonDivisor(processing) * count;
}
