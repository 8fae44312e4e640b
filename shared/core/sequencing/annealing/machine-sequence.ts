// Time warp: T. Vidal, T. G. Crainic, M. Gendreau and C. Prins, "A hybrid genetic algorithm with adaptive diversity
// management for a large class of vehicle routing problems with time-windows", Computers & Operations Research 40
// (2013), 475-489.
import type { Instance } from '../instance.ts';

export const NONE = -1;

/** A job to be put before a place. */
interface Addition {
  job: number;
  place: number;
  endBy: number;
}

/**
 * One machine's sequence while it is being annealed. It may miss the times by which its jobs should end. A job that
 * does is counted as ending just then, and the ticks so saved are the sequence's time warp. That way one fault counts
 * once, and the time warp of a changed sequence follows from the stretch that changes.
 */
export class MachineSequence {
  jobs: number[];
  /** When the machine is free before each place, and last when it is done. */
  readonly freeAt: number[] = [];
  private readonly timeWarpBefore: number[] = [];
  /** For each place, the latest start that adds no time warp to what the rest has anyway. */
  private readonly startBy: number[] = [];
  private readonly timeWarpFrom: number[] = [];
  private readonly processing: Float64Array;
  private readonly release: Float64Array;
  private readonly endBy: Float64Array;
  private readonly opens: number;
  private closes: number;
  /** The change under trial: up to two places to vacate, and two additions, in their order. */
  private vacated = NONE;
  private alsoVacated = NONE;
  private first: Addition = { job: 0, place: NONE, endBy: Infinity };
  private second: Addition = { job: 0, place: NONE, endBy: Infinity };
  private from = Infinity;
  private to = 0;

  constructor({ processing, release }: Instance, endBy: Float64Array, jobs: number[], opens: number, closes: number) {
    this.processing = processing;
    this.release = release;
    this.endBy = endBy;
    this.jobs = jobs;
    this.opens = opens;
    this.closes = closes;
    this.refresh(0);
  }

  get timeWarp(): number {
    return this.timeWarpJoining(this.jobs.length, this, this.jobs.length);
  }

  get hasTrial(): boolean {
    return this.from < Infinity;
  }

  /** Adds to the change under trial. Like `add`, it does nothing for NONE. */
  vacate(place: number): void {
    if (place === NONE) return;
    if (this.vacated === NONE) this.vacated = place;
    else this.alsoVacated = place;
    this.from = Math.min(this.from, place);
    this.to = Math.max(this.to, place + 1);
  }

  add(job: number, place: number, endBy: number): void {
    if (place === NONE) return;
    // Of two jobs for one place, the more urgent goes first.
    if (this.first.place !== NONE && (place - this.first.place || endBy - this.first.endBy) < 0) {
      [this.first, this.second] = [this.second, this.first];
    }
    const addition = this.first.place === NONE ? this.first : this.second;
    addition.job = job;
    addition.place = place;
    addition.endBy = endBy;
    this.from = Math.min(this.from, place);
    this.to = Math.max(this.to, place);
  }

  /** The time warp with the change under trial. Once it exceeds `max`, any result above that may be returned. */
  trialTimeWarp(max: number): number {
    if (!this.hasTrial) return this.timeWarp;
    const { jobs, processing, release, from, to, first, second } = this;
    let clock = this.freeAt[from];
    let timeWarp = this.timeWarpBefore[from] + this.timeWarpFrom[to];
    for (let place = from, next = first, added = 0; timeWarp <= max; ) {
      let job = next.job;
      let endBy = next.endBy;
      if (place === next.place && added < 2) {
        next = second;
        added++;
      } else if (place === to) {
        break;
      } else if (place === this.vacated || place === this.alsoVacated) {
        place++;
        continue;
      } else {
        job = jobs[place++];
        endBy = this.endBy[job];
      }
      clock = Math.max(release[job], clock) + processing[job];
      if (clock <= endBy) continue;
      timeWarp += clock - endBy;
      clock = endBy;
    }
    return timeWarp + Math.max(0, clock - this.startBy[to]);
  }

  /** The places that the change under trial spans. */
  get trialSpan(): number {
    return Math.max(0, this.to - this.from);
  }

  /** Makes the change. The shared `endBy` must hold the added jobs' new times by now. */
  accept(): void {
    const { jobs, from, to } = this;
    const changed: number[] = [];
    for (let place = from; place <= to; place++) {
      if (place === this.first.place) changed.push(this.first.job);
      if (place === this.second.place) changed.push(this.second.job);
      if (place < to && place !== this.vacated && place !== this.alsoVacated) changed.push(jobs[place]);
    }
    jobs.splice(from, to - from, ...changed);
    this.refresh(from);
    this.reject();
  }

  reject(): void {
    this.vacated = this.alsoVacated = this.first.place = this.second.place = NONE;
    this.from = Infinity;
    this.to = 0;
  }

  /** The time warp of this sequence's jobs before `place`, followed by the other's from `otherPlace` on. */
  timeWarpJoining(place: number, other: MachineSequence, otherPlace: number): number {
    const atJoin = Math.max(0, this.freeAt[place] - other.startBy[otherPlace]);
    return this.timeWarpBefore[place] + atJoin + other.timeWarpFrom[otherPlace];
  }

  /** Exchanges the tails of the two sequences, and with it what each machine has to do after them. */
  exchangeTails(place: number, other: MachineSequence, otherPlace: number): void {
    const tail = this.jobs.splice(place, Infinity, ...other.jobs.slice(otherPlace));
    other.jobs.splice(otherPlace, Infinity, ...tail);
    [this.closes, other.closes] = [other.closes, this.closes];
    this.refresh(place);
    other.refresh(otherPlace);
  }

  /** Where a job that should end by this time belongs, in a sequence that is in that order. */
  placeByEnd(time: number): number {
    const { jobs, endBy } = this;
    let low = 0;
    for (let high = jobs.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (endBy[jobs[middle]] <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The last place before which the machine is free by this time, or else the first. */
  placeByStart(time: number): number {
    const { freeAt } = this;
    let low = 0;
    for (let high = this.jobs.length; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (freeAt[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private refresh(from: number): void {
    const { jobs, processing, release, endBy, freeAt, timeWarpBefore, startBy, timeWarpFrom } = this;
    freeAt[0] = this.opens;
    timeWarpBefore[0] = 0;
    for (let place = from; place < jobs.length; place++) {
      const job = jobs[place];
      const end = Math.max(freeAt[place], release[job]) + processing[job];
      freeAt[place + 1] = Math.min(end, endBy[job]);
      timeWarpBefore[place + 1] = timeWarpBefore[place] + (end - freeAt[place + 1]);
    }
    while (startBy.length <= jobs.length) timeWarpFrom[startBy.push(0) - 1] = 0;
    startBy[jobs.length] = this.closes;
    timeWarpFrom[jobs.length] = 0;
    for (let place = jobs.length - 1; place >= 0; place--) {
      const job = jobs[place];
      const start = Math.min(startBy[place + 1], endBy[job]) - processing[job];
      startBy[place] = Math.max(start, release[job]);
      timeWarpFrom[place] = timeWarpFrom[place + 1] + (startBy[place] - start);
    }
  }
}
