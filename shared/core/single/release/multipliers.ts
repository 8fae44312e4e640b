import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { repeatableJobs } from './master-sequence.ts';
import type { RepeatRelaxation } from './relaxation.ts';

/** Each cut costs a pass over the jobs in every blending step, and old ones seldom keep a share. */
const MAX_CUTS = 40;
/** The blend carries over from step to step, so it need not converge in one. */
const BLENDING_STEPS = 20;
/** The first move changes a multiplier by this share of an average weight: the starting multipliers are already close. */
const FIRST_STRIDE = 0.03;
/** A move that brings this share of the promised fall shows that the cuts can be trusted further out. */
const GOOD_FALL = 0.3;
const LENGTHENING = 1.5;
/** A new cut this many promised falls below the bound shows a move that went too far. */
const OVERSHOOT = 3;
/** A miss still adds a useful cut, so the stride shrinks only after several, and gently. */
const MISSES_TO_SHORTEN = 4;
const SHORTENING = 0.7;

/** A plane under the bound, as a function of the multipliers. Each relaxed sequence gives one. */
interface Cut {
  readonly slope: Float64Array;
  /** At the best multipliers so far. */
  height: number;
  /** How much higher it is at the multipliers being tried. */
  rise: number;
  /** Its part in the blend of cuts that sets the direction. The shares add up to 1. */
  share: number;
}

/**
 * Lowers the relaxation's bound by moving the multipliers, with a proximal bundle method. Where windows are wide, a great
 * many relaxed sequences tie, and methods that follow one subgradient at a time stall.
 */
export class Pricing {
  private readonly relaxation: RepeatRelaxation;
  private readonly meter: Meter;
  /** The least bound found by the last `tighten`. */
  bound = Infinity;
  /** The best multipliers so far. */
  private readonly centre: Float64Array;
  private readonly highest: Float64Array;
  private readonly direction: Float64Array;
  private readonly move: Float64Array;
  private readonly maxCuts: number;
  private cuts: Cut[] = [];
  private stride: number;
  private misses = 0;

  constructor(relaxation: RepeatRelaxation, multipliers: Float64Array, meter: Meter) {
    const count = multipliers.length;
    this.relaxation = relaxation;
    this.meter = meter;
    this.highest = multipliers.map((_, job) => relaxation.highestMultiplier(job));
    // A job that cannot repeat needs no relaxing: its highest multiplier is the best.
    const canRepeat = repeatableJobs(relaxation.jobs, relaxation.master);
    this.centre = multipliers.map((multiplier, job) =>
      this.nearestMultiplier(job, canRepeat[job] ? multiplier / relaxation.unit : Infinity),
    );
    this.direction = new Float64Array(count);
    this.move = new Float64Array(count);
    this.maxCuts = Math.max(3, Math.min(MAX_CUTS, meter.memoryBytes / 8 / (8 * count)));
    this.stride = Math.max(2, (FIRST_STRIDE * sum(relaxation.scaledWeight)) / count);
  }

  /** The best multipliers as weights, for a later search to start from. */
  get weightMultipliers(): Float64Array {
    return this.centre.map((multiplier) => multiplier * this.relaxation.unit);
  }

  /** How often each job runs in the blend of relaxed sequences. */
  averageUses(): Float64Array {
    return this.direction.map((excess) => excess + 1);
  }

  /** Returns a function that brings back the present multipliers and cuts. */
  checkpoint(): () => void {
    const { stride } = this;
    const centre = this.centre.slice();
    const cuts = this.cuts.map((cut) => ({ ...cut }));
    return () => {
      this.stride = stride;
      this.centre.set(centre);
      this.cuts = cuts.map((cut) => ({ ...cut }));
    };
  }

  /** Evaluates the relaxation at the best multipliers. False if time or memory ran out. */
  settle(): boolean {
    return this.relaxation.evaluate(this.centre);
  }

  /**
   * From a settled relaxation, tries to bring the bound below `target` units, and failing that narrows the master
   * sequence. Ends by settling it.
   */
  tighten(steps: number, target: number): boolean {
    if (!this.descend(steps, target)) return false;
    if (this.bound < target) return true;
    this.relaxation.narrow(target);
    if (!this.settle()) return false;
    this.bound = this.relaxation.bound;
    return true;
  }

  private nearestMultiplier(job: number, wanted: number): number {
    const { multiplierStep } = this.relaxation;
    return wanted >= this.highest[job]
      ? this.highest[job]
      : Math.min(this.highest[job], multiplierStep * Math.round(wanted / multiplierStep));
  }

  private descend(steps: number, target: number): boolean {
    const { relaxation, centre, move } = this;
    let best = relaxation.bound;
    this.bound = best;
    if (steps === 0 || best < target) return true;
    this.restart(best);

    for (let step = 0; step < steps && best >= target; step++) {
      const promised = best - this.blend();
      if (move.every((change) => change === 0)) break;
      const trial = centre.map((multiplier, job) => this.nearestMultiplier(job, multiplier + move[job]));
      for (let job = 0; job < move.length; job++) move[job] = trial[job] - centre[job];
      if (!relaxation.evaluate(trial)) return false;
      const fall = best - relaxation.bound;
      const { height } = this.addCut();
      if (fall > 0) {
        best = relaxation.bound;
        this.bound = best;
        centre.set(trial);
        for (const cut of this.cuts) cut.height = Math.min(best, cut.height + dot(cut.slope, move));
        if (fall > GOOD_FALL * promised) this.stride *= LENGTHENING;
        this.misses = 0;
      } else if (move.every((change) => change === 0)) {
        this.stride = Math.min(2 ** 30, 2 * this.stride);
      } else if (best - height > OVERSHOOT * promised && ++this.misses >= MISSES_TO_SHORTEN) {
        this.stride *= SHORTENING;
        this.misses = 0;
      }
    }
    return this.settle();
  }

  /** Narrowing and branching rule out relaxed sequences. The cuts that are plainly theirs go. */
  private restart(bound: number): void {
    const { relaxation, centre, highest } = this;
    for (let job = 0; job < centre.length; job++) {
      highest[job] = relaxation.highestMultiplier(job);
      if (relaxation.hasPlace[job]) continue;
      // A job with no place has no reduced cost, which is the same as having the highest multiplier.
      this.cuts = this.cuts.filter((cut) => cut.slope[job] < -0.999);
      for (const cut of this.cuts) cut.height -= highest[job] - centre[job];
      centre[job] = highest[job];
    }
    this.cuts = this.cuts.filter((cut) => cut.height <= bound);
    this.move.fill(0);
    const remaining = this.cuts.reduce((total, cut) => total + cut.share, 0);
    this.addCut().share = Math.max(0, 1 - remaining);
    this.direction.fill(0);
    for (const cut of this.cuts) addScaled(this.direction, cut.share, cut.slope);
  }

  private addCut(): Cut {
    const { cuts } = this;
    if (cuts.length >= this.maxCuts) {
      const unused = cuts.findIndex((cut) => cut.share === 0);
      if (unused >= 0 && unused < cuts.length - 1) cuts.splice(unused, 1);
      else cuts.splice(0, 2, merged(cuts[0], cuts[1]));
    }
    const slope = this.relaxation.excessUses();
    const cut = { slope, height: this.relaxation.bound - dot(slope, this.move), rise: 0, share: 0 };
    cuts.push(cut);
    return cut;
  }

  /** Sets `move` by shifting shares from the lowest cut in use to the highest. Returns the bound it expects there. */
  private blend(): number {
    const { cuts, direction, move, centre, highest, stride } = this;
    const level = (cut: Cut): number => cut.height + cut.rise;
    for (let step = 0; ; step++) {
      for (let job = 0; job < move.length; job++) {
        move[job] = Math.max(-centre[job], Math.min(highest[job] - centre[job], -stride * direction[job]));
      }
      for (const cut of cuts) cut.rise = dot(cut.slope, move);
      const high = cuts.reduce((a, b) => (level(b) > level(a) ? b : a));
      const low = cuts.reduce((a, b) => (b.share > 0 && level(b) < level(a) ? b : a), high);
      if (step === BLENDING_STEPS || low === high || this.meter.spend((cuts.length * move.length) / 4)) break;
      let distance = 0;
      for (let job = 0; job < move.length; job++) distance += (high.slope[job] - low.slope[job]) ** 2;
      const shift = Math.min(low.share, (level(high) - level(low)) / (stride * distance));
      low.share -= shift;
      high.share += shift;
      addScaled(direction, shift, high.slope);
      addScaled(direction, -shift, low.slope);
    }
    return cuts.reduce((total, cut) => total + cut.share * level(cut), 0);
  }
}

function merged(a: Cut, b: Cut): Cut {
  const share = a.share + b.share;
  const mix = (x: number, y: number): number => (x * a.share + y * b.share) / share;
  return { slope: a.slope.map((x, job) => mix(x, b.slope[job])), height: mix(a.height, b.height), rise: 0, share };
}

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

function addScaled(total: Float64Array, factor: number, term: Float64Array): void {
  for (let at = 0; at < total.length; at++) total[at] += factor * term[at];
}
