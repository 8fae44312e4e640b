import { Trails } from '../../support/back-pointers.ts';
import type { Meter } from '../../support/meter.ts';
import { Random } from '../../support/random.ts';
import { Shortlist } from '../../support/top-k.ts';
import { ON_TIME } from '../remainder.ts';
import { Forecast } from './completion-bound.ts';
import { undominated } from './dominance.ts';
import { extentsOf, type Knapsacks, loadOf } from './knapsacks.ts';
import { Profiles } from './profiles.ts';

/** Thinning costs several times what a job's step does, so it waits until the states have grown by this factor. */
const GROWTH_BETWEEN_THINNINGS = 2;
/** What thinning costs for each room of each state. */
const STEPS_TO_THIN = 10;
/** At most a third of the forecast's lists, so that one thinning does not push out all that were learnt before. */
const MAX_LESSONS = 8;
/**
 * Once all bounds round to the target, the highest are often states that hope for a fraction of a job. Blurring the
 * ranking by this share of its range keeps some that have paid for a whole one.
 */
const BLUR = 0.3;
/** Spare capacity, the states added by one job, and the tree that thins them. */
const COPIES_OF_A_STATE = 8;
/** Enough for a small problem, which is searched whatever the memory. */
const MIN_TRAIL_BYTES = 2 ** 16;

export interface SweepGoal {
  /** Only choices that weigh at least this much count. */
  readonly target: number;
  /** Whether, of equally heavy choices, one with the least work is wanted. */
  readonly breaksTies: boolean;
  /** The most states to keep. */
  readonly width: number;
  /** Otherwise one front decides all the jobs. */
  readonly isFromBothEnds: boolean;
}

/**
 * One end of a sweep. It decides the jobs in their order, which may be any, and keeps the partial choices that can
 * still reach the target and that no other beats.
 */
export class Front {
  readonly states: Profiles;
  readonly width: number;
  decided = 0;
  /** Every state has lost at least this against the bound of the first prices. */
  loss = 0;
  /** No choice that continues a state dropped for lack of width weighs more. */
  overlooked = -Infinity;
  private readonly knapsacks: Knapsacks;
  private readonly isUsual: Uint8Array;
  private readonly goal: SweepGoal;
  private readonly meter: Meter;
  private readonly forecast: Forecast;
  private readonly trails: Trails;
  /** For each job, the first checkpoint that it or a later job spans. */
  private readonly firstOpen: Int32Array;
  /** For each checkpoint, the length of the undecided jobs that span it. More room than that is of no use. */
  private readonly demand: Float64Array;
  private thinAbove = 2;
  private stepsForLearning = 0;
  private readonly random = new Random(1);

  /** Every job must span a checkpoint. Only departures from `isUsual` are recorded, so a good guess saves memory. */
  constructor(knapsacks: Knapsacks, prices: Float64Array, isUsual: Uint8Array, goal: SweepGoal, meter: Meter) {
    const { length, room } = knapsacks;
    const { from, to } = extentsOf(knapsacks);
    this.knapsacks = knapsacks;
    this.isUsual = isUsual;
    this.goal = goal;
    this.meter = meter;
    this.demand = loadOf(knapsacks, new Uint8Array(length.length).fill(ON_TIME));
    this.firstOpen = new Int32Array(length.length + 1).fill(room.length);
    for (let job = length.length - 1; job >= 0; job--)
      this.firstOpen[job] = Math.min(this.firstOpen[job + 1], from[job]);
    let mostOpen = 0;
    for (let job = 0, end = 0; job < length.length; job++) {
      end = Math.max(end, to[job]);
      mostOpen = Math.max(mostOpen, end - this.firstOpen[job]);
    }
    this.forecast = new Forecast(knapsacks, prices);
    this.states = new Profiles(mostOpen);
    this.states.count = 1;
    this.states.bound[0] = this.forecast.firstBound;
    // Each front has a quarter of the memory for its states, and an eighth for trails, which are copied as they grow.
    this.trails = new Trails(Math.max(MIN_TRAIL_BYTES, meter.memoryBytes / 16));
    const widest = meter.memoryBytes / 4 / (COPIES_OF_A_STATE * Profiles.bytesEach(mostOpen));
    this.width = Math.max(1, Math.min(goal.width, Math.floor(widest)));
  }

  /** Decides one more job. Returns false, having done nothing, if time or memory is short. */
  advance(lossOfOtherFront: number): boolean {
    const { states, forecast } = this;
    if (this.meter.spend(states.count * (4 + this.open) + 20)) return false;
    if (!this.trails.reserve(states.trail, states.count)) return false;
    const job = this.decided++;
    const span = this.knapsacks.spans[this.knapsacks.kind[job]];
    this.reframe(forecast.first, Math.max(forecast.end, span[span.length - 1] + 1));
    this.branch(job, span, lossOfOtherFront);
    const closes = this.firstOpen[job + 1] > forecast.first;
    this.reframe(this.firstOpen[job + 1], forecast.end);
    if (closes || states.count > this.thinAbove) this.thin(lossOfOtherFront);
    return true;
  }

  /** No choice that continues one of the states weighs more. */
  ceiling(): number {
    const { bound, count } = this.states;
    return Math.floor(bound.subarray(0, count).reduce((a, b) => Math.max(a, b), -Infinity));
  }

  /** The jobs on which a state departs from the usual. */
  departures(state: number): Iterable<number> {
    return this.trails.jobsOn(this.states.trail[state]);
  }

  /** The checkpoint of each state's first room. */
  get first(): number {
    return this.forecast.first;
  }

  get open(): number {
    return this.forecast.end - this.forecast.first;
  }

  /** Closes the checkpoints before `first`, which no undecided job spans, and opens those up to `end`. */
  private reframe(first: number, end: number): void {
    const { forecast, states } = this;
    if (first === forecast.first && end === forecast.end) return;
    const { rooms, stride } = states;
    const { room } = this.knapsacks;
    const closed = first - forecast.first;
    const staying = forecast.end - first;
    for (let offset = 0; offset < states.count * stride; offset += stride) {
      for (let at = 0; at < end - first; at++) {
        rooms[offset + at] = at < staying ? rooms[offset + at + closed] : room[first + at];
      }
    }
    forecast.open(first, end);
  }

  /** Turns each state into one with the job late and one with it on time, as far as they can reach the target. */
  private branch(job: number, span: Int32Array, lossOfOtherFront: number): void {
    const { states, forecast, trails, open } = this;
    const { target, breaksTies } = this.goal;
    const length = this.knapsacks.length[job];
    const isUsuallyOnTime = this.isUsual[job] === 1;
    for (const checkpoint of span) this.demand[checkpoint] -= length;
    forecast.passJob();
    states.reserve(2 * states.count);
    const { rooms, stride, weight, work, bound, trail, count } = states;
    const runJob = (state: number): boolean => {
      let least = 0;
      for (let at = 0, offset = state * stride - forecast.first; at < span.length; at++) {
        const left = rooms[offset + span[at]] - length;
        rooms[offset + span[at]] = left;
        if (left < least) least = left;
      }
      weight[state] += this.knapsacks.weight[job];
      if (breaksTies) work[state] += length;
      return least >= 0;
    };

    let hasMisfit = false;
    for (let state = 0; state < count; state++) {
      // The usual decision is made in place. It seldom lowers the bound, so that is left to the next thinning.
      const twin = states.count;
      states.copy(state, twin, open);
      const fits = runJob(isUsuallyOnTime ? state : twin);
      if (!fits && !isUsuallyOnTime) continue;
      this.tighten(twin, lossOfOtherFront);
      if (bound[twin] >= target) {
        trail[twin] = trails.extend(trail[twin], job);
        states.count++;
      }
      if (fits) continue;
      bound[state] = -Infinity;
      hasMisfit = true;
    }
    if (hasMisfit) this.dropHopeless();
  }

  private tighten(state: number, lossOfOtherFront: number): void {
    const { rooms, stride, weight, bound } = this.states;
    const { forecast } = this;
    const enough = this.goal.target - weight[state];
    let rest = forecast.atFirstPrices(rooms, state * stride) - lossOfOtherFront;
    if (rest >= enough) rest = Math.min(rest, forecast.atLearntPrices(rooms, state * stride, enough));
    bound[state] = Math.min(bound[state], weight[state] + rest);
  }

  private thin(lossOfOtherFront: number): void {
    const { states, forecast, demand, open } = this;
    const { rooms, stride, weight } = states;
    for (let state = 0; state < states.count; state++) {
      for (let at = 0; at < open; at++) {
        rooms[state * stride + at] = Math.min(rooms[state * stride + at], demand[forecast.first + at]);
      }
    }
    this.meter.spend((STEPS_TO_THIN * (2 + open) + forecast.stepsToBound) * states.count);
    this.learnPrices();
    for (let state = 0; state < states.count; state++) this.tighten(state, lossOfOtherFront);
    this.dropHopeless();
    if (states.count > 1) states.retain(undominated(states, open), open);
    if (states.count > this.width) this.narrow();
    this.thinAbove = GROWTH_BETWEEN_THINNINGS * states.count + 2;

    let most = -Infinity;
    for (let state = 0; state < states.count; state++) {
      most = Math.max(most, weight[state] + forecast.atFirstPrices(rooms, state * stride));
    }
    this.loss = Math.max(0, forecast.firstBound - forecast.firstMargin - most);
  }

  /** Solves the relaxation for a spread of states, for about as long as bounding them all takes. */
  private learnPrices(): void {
    const { states, forecast } = this;
    const most = Math.min(states.count, MAX_LESSONS);
    this.stepsForLearning += forecast.stepsToBound * states.count;
    for (let learnt = 0; learnt < most && this.stepsForLearning > 0; learnt++) {
      this.stepsForLearning -= forecast.stepsToLearn;
      const state = this.random.below(states.count);
      forecast.learnFrom(states.rooms, state * states.stride, this.meter);
    }
  }

  private dropHopeless(): void {
    const { states } = this;
    const isKept = new Uint8Array(states.count);
    for (let state = 0; state < states.count; state++) isKept[state] = +(states.bound[state] >= this.goal.target);
    states.retain(isKept, this.open);
  }

  private narrow(): void {
    const { states } = this;
    const { target } = this.goal;
    const merit = states.bound.slice(0, states.count);
    if (this.ceiling() === target) {
      const blur = BLUR * (merit.reduce((a, b) => Math.max(a, b)) - target);
      for (let state = 0; state < merit.length; state++) merit[state] += blur * this.random.fraction();
    }
    const shortlist = new Shortlist(merit, this.width);
    const isKept = new Uint8Array(states.count);
    for (let state = 0; state < states.count; state++) {
      if (shortlist.admits(merit[state])) isKept[state] = 1;
      else this.overlooked = Math.max(this.overlooked, Math.floor(states.bound[state]));
    }
    states.retain(isKept, this.open);
  }
}
