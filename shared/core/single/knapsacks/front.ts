import { BackPointers } from '../../support/back-pointers.ts';
import type { Meter } from '../../support/meter.ts';
import { Random } from '../../support/random.ts';
import { TopK } from '../../support/top-k.ts';
import { ON_TIME } from '../remainder.ts';
import { DualCompletionBound } from './completion-bound.ts';
import { undominated } from './dominance.ts';
import { extentsOf, type Knapsacks, loadOf } from './knapsacks.ts';
import { Profiles } from './profiles.ts';

const TUNING = {
  /** Thinning costs several times what a job's step does, so it waits until the states have grown by this factor. */
  growthBetweenThinnings: 2,
  /** What thinning costs for each room of each state. */
  stepsToThin: 10,
  /**
   * At most a third of the completion bound's lists, so that one thinning does not push out all that were learnt
   * before.
   */
  maxLpSolves: 8,
  /**
   * Once all bounds round to the target, the highest are often states that hope for a fraction of a job. Blurring the
   * ranking by this share of its range keeps some that have paid for a whole one.
   */
  blur: 0.3,
  /** Spare capacity, the states added by one job, and the tree that thins them. */
  copiesOfAState: 8,
  /** Enough for a small problem, which is searched whatever the memory. */
  minPointerBytes: 2 ** 16,
};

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
  /** Every state has lost at least this against the bound of the first dual values. */
  loss = 0;
  /** No choice that continues a state dropped for lack of width weighs more. */
  overlooked = -Infinity;
  private readonly knapsacks: Knapsacks;
  private readonly rounded: Uint8Array;
  private readonly goal: SweepGoal;
  private readonly meter: Meter;
  private readonly completion: DualCompletionBound;
  private readonly backPointers: BackPointers;
  /** For each job, the first constraint that it or a later job spans. */
  private readonly firstOpen: Int32Array;
  /** For each constraint, the length of the undecided jobs that span it. More room than that is of no use. */
  private readonly demand: Float64Array;
  private thinAbove = 2;
  private stepsForDuals = 0;
  private readonly random = new Random(1);

  /** Every job must span a constraint. Only departures from `rounded` are recorded, which saves memory. */
  constructor(knapsacks: Knapsacks, duals: Float64Array, rounded: Uint8Array, goal: SweepGoal, meter: Meter) {
    const { length, room } = knapsacks;
    const { from, to } = extentsOf(knapsacks);
    this.knapsacks = knapsacks;
    this.rounded = rounded;
    this.goal = goal;
    this.meter = meter;
    this.demand = loadOf(knapsacks, new Uint8Array(length.length).fill(ON_TIME));
    this.firstOpen = new Int32Array(length.length + 1).fill(room.length);
    for (let job = length.length - 1; job >= 0; job--)
      this.firstOpen[job] = Math.min(this.firstOpen[job + 1], from[job]);
    let maxOpen = 0;
    for (let job = 0, end = 0; job < length.length; job++) {
      end = Math.max(end, to[job]);
      maxOpen = Math.max(maxOpen, end - this.firstOpen[job]);
    }
    this.completion = new DualCompletionBound(knapsacks, duals);
    this.states = new Profiles(maxOpen);
    this.states.count = 1;
    this.states.bound[0] = this.completion.firstBound;
    // Each front has a quarter of the memory for its states, and an eighth for back-pointers, which are copied as they
    // grow.
    this.backPointers = new BackPointers(Math.max(TUNING.minPointerBytes, meter.memoryBytes / 16));
    const widest = meter.memoryBytes / 4 / (TUNING.copiesOfAState * Profiles.bytesEach(maxOpen));
    this.width = Math.max(1, Math.min(goal.width, Math.floor(widest)));
  }

  /** Decides one more job. Returns false, having done nothing, if time or memory is short. */
  advance(lossOfOtherFront: number): boolean {
    const { states, completion } = this;
    if (this.meter.spend(states.count * (4 + this.open) + 20)) return false;
    if (!this.backPointers.reserve(states.pointer, states.count)) return false;
    const job = this.decided++;
    const span = this.knapsacks.spans[this.knapsacks.kind[job]];
    this.reframe(completion.first, Math.max(completion.end, span[span.length - 1] + 1));
    this.branch(job, span, lossOfOtherFront);
    const closes = this.firstOpen[job + 1] > completion.first;
    this.reframe(this.firstOpen[job + 1], completion.end);
    if (closes || states.count > this.thinAbove) this.thin(lossOfOtherFront);
    return true;
  }

  /** No choice that continues one of the states weighs more. */
  upperBound(): number {
    const { bound, count } = this.states;
    return Math.floor(bound.subarray(0, count).reduce((a, b) => Math.max(a, b), -Infinity));
  }

  /** The jobs on which a state departs from the rounded LP solution. */
  departures(state: number): Iterable<number> {
    return this.backPointers.jobsOn(this.states.pointer[state]);
  }

  /** The constraint of each state's first room. */
  get first(): number {
    return this.completion.first;
  }

  get open(): number {
    return this.completion.end - this.completion.first;
  }

  /** Closes the constraints before `first`, which no undecided job spans, and opens those up to `end`. */
  private reframe(first: number, end: number): void {
    const { completion, states } = this;
    if (first === completion.first && end === completion.end) return;
    const { rooms, stride } = states;
    const { room } = this.knapsacks;
    const closed = first - completion.first;
    const staying = completion.end - first;
    for (let offset = 0; offset < states.count * stride; offset += stride) {
      for (let at = 0; at < end - first; at++) {
        rooms[offset + at] = at < staying ? rooms[offset + at + closed] : room[first + at];
      }
    }
    completion.open(first, end);
  }

  /** Turns each state into one with the job late and one with it on time, as far as they can reach the target. */
  private branch(job: number, span: Int32Array, lossOfOtherFront: number): void {
    const { states, completion, backPointers, open } = this;
    const { target, breaksTies } = this.goal;
    const length = this.knapsacks.length[job];
    const isRoundedUp = this.rounded[job] === 1;
    for (const constraint of span) this.demand[constraint] -= length;
    completion.passJob();
    states.reserve(2 * states.count);
    const { rooms, stride, weight, work, bound, pointer, count } = states;
    const runJob = (state: number): boolean => {
      let least = 0;
      for (let at = 0, offset = state * stride - completion.first; at < span.length; at++) {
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
      // The rounded value's decision is made in place. It seldom lowers the bound, so that is left to the next
      // thinning.
      const twin = states.count;
      states.copy(state, twin, open);
      const fits = runJob(isRoundedUp ? state : twin);
      if (!fits && !isRoundedUp) continue;
      this.tighten(twin, lossOfOtherFront);
      if (bound[twin] >= target) {
        pointer[twin] = backPointers.extend(pointer[twin], job);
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
    const { completion } = this;
    const enough = this.goal.target - weight[state];
    let rest = completion.atFirstDuals(rooms, state * stride) - lossOfOtherFront;
    if (rest >= enough) rest = Math.min(rest, completion.atAddedDuals(rooms, state * stride, enough));
    bound[state] = Math.min(bound[state], weight[state] + rest);
  }

  private thin(lossOfOtherFront: number): void {
    const { states, completion, demand, open } = this;
    const { rooms, stride, weight } = states;
    for (let state = 0; state < states.count; state++) {
      for (let at = 0; at < open; at++) {
        rooms[state * stride + at] = Math.min(rooms[state * stride + at], demand[completion.first + at]);
      }
    }
    this.meter.spend((TUNING.stepsToThin * (2 + open) + completion.stepsToBound) * states.count);
    this.addDuals();
    for (let state = 0; state < states.count; state++) this.tighten(state, lossOfOtherFront);
    this.dropHopeless();
    if (states.count > 1) states.retain(undominated(states, open), open);
    if (states.count > this.width) this.narrow();
    this.thinAbove = TUNING.growthBetweenThinnings * states.count + 2;

    let most = -Infinity;
    for (let state = 0; state < states.count; state++) {
      most = Math.max(most, weight[state] + completion.atFirstDuals(rooms, state * stride));
    }
    this.loss = Math.max(0, completion.firstBound - completion.firstMargin - most);
  }

  /** Solves the relaxation for a spread of states, for about as long as bounding them all takes. */
  private addDuals(): void {
    const { states, completion } = this;
    const most = Math.min(states.count, TUNING.maxLpSolves);
    this.stepsForDuals += completion.stepsToBound * states.count;
    for (let added = 0; added < most && this.stepsForDuals > 0; added++) {
      this.stepsForDuals -= completion.stepsToAddDuals;
      const state = this.random.below(states.count);
      completion.addDualsFor(states.rooms, state * states.stride, this.meter);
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
    if (this.upperBound() === target) {
      const blur = TUNING.blur * (merit.reduce((a, b) => Math.max(a, b)) - target);
      for (let state = 0; state < merit.length; state++) merit[state] += blur * this.random.fraction();
    }
    const best = new TopK(merit, this.width);
    const isKept = new Uint8Array(states.count);
    for (let state = 0; state < states.count; state++) {
      if (best.admits(merit[state])) isKept[state] = 1;
      else this.overlooked = Math.max(this.overlooked, Math.floor(states.bound[state]));
    }
    states.retain(isKept, this.open);
  }
}
