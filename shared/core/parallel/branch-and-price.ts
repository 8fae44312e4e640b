import type { Instance } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { LATE, ON_TIME, OPEN } from '../single/remainder.ts';
import { indicesWhere, sum } from '../support/columns.ts';
import type { Meter } from '../support/meter.ts';
import type { PricingProblem } from './pricing-problem.ts';
import { RestrictedMaster } from './restricted-master.ts';

/** As a share of an average multiplier. The preemptive relaxation multipliers are close, and a long first move only finds useless runs. */
const FIRST_STRIDE = 0.03;
/** Short of this, a move is lost in rounding. */
const SHORTEST_STRIDE = 1e-5;
/** A branch whose jobs cannot all run is closed by multipliers far above any weight, so the stride may grow a long way. */
const LONGEST_STRIDE = 1000;
/** A move that brings this share of the rise that the known runs promised shows that they can be trusted further. */
const GOOD_RISE = 0.3;
const LENGTHENING = 1.5;
/** A move that loses this many times the promised rise went too far. It still adds a run, so a few are borne. */
const OVERSHOOT = 3;
const MISSES_TO_SHORTEN = 10;
const SHORTENING = 0.7;
/** The mix gets about as much time as the search for a run, within these limits. */
const MIN_PASSES = 3;
const MAX_PASSES = 30;
/** A branch is split once this many moves have closed less than this share of its gap. */
const MOVES_A_TURN = 20;
/** More jobs need more runs before the multipliers begin to move, so a turn has at least one move for so many jobs. */
const JOBS_A_MOVE = 10;
const SLOW_RISE = 0.05;
/** A job whose use is this close to 0 or 1 is not worth branching on. */
const SETTLED = 0.002;
/** A branch often comes free after a few turns in which only the stride grew. */
const STALLS_TO_SLOW_DOWN = 10;

export interface Tightening {
  /** No schedule has less late weight, unless it is the one to beat. */
  readonly lowerBound: number;
  /** Sets of jobs that the best runs of some branch use wholly, with no others in part. They may well fit together. */
  readonly favourites: readonly Uint32Array[];
}

/** The schedules in which some jobs have been decided. */
interface Branch {
  readonly decision: Uint8Array;
  /** The best multipliers so far, and the late weight that they prove before rounding. */
  readonly multipliers: Float64Array;
  readonly proved: number;
  readonly lowerBound: number;
  /** The turns in which it could be neither raised nor split. */
  readonly stalls: number;
}

/**
 * A bound from multipliers (Chen and Powell, 1999). Each job pays its multiplier to any machine that runs it, and keeps the rest
 * of its weight as reduced cost. No schedule has more weight on time than all the reduced cost plus, for each machine, the most
 * that one run can earn. When the multipliers can do no more, it branches on a job that the best runs use only in part.
 */
export class BranchAndMultiplier {
  private readonly instance: Instance;
  private readonly pricing: PricingProblem;
  private readonly mix: RestrictedMaster;
  private readonly averageMultiplier: number;
  /** Together they hold every schedule that beats the best known. The next to get a turn is last. */
  private branches: Branch[];
  private stride: number;
  private misses = 0;
  /** A turn is not cut short, so what it takes beyond its share comes off the next. */
  private overdraft = 0;

  constructor(instance: Instance, pricing: PricingProblem, firstMultipliers: Float64Array) {
    this.instance = instance;
    this.pricing = pricing;
    this.mix = new RestrictedMaster(instance.due.length, instance.machineCount);
    const decision = new Uint8Array(instance.due.length).map((_, job) => {
      if (pricing.isOffered[job]) return instance.deadline[job] < Infinity ? ON_TIME : OPEN;
      return fitsAlone(instance, job) ? OPEN : LATE;
    });
    this.branches = [this.pricedAt({ decision, lowerBound: 0, stalls: 0 }, firstMultipliers)];
    this.averageMultiplier = (sum(this.branches[0].multipliers) || sum(instance.weight)) / decision.length;
    this.stride = FIRST_STRIDE * this.averageMultiplier;
  }

  /** Works for about so many steps, to rule out a schedule with less than `lateWeight`. */
  tighten(steps: number, lateWeight: number, meter: Meter): Tightening {
    const stepsBefore = meter.steps;
    const allowed = steps - this.overdraft;
    const maxBranches = meter.memoryBytes / 4 / (200 + 9 * this.instance.due.length);
    const favourites: Uint32Array[] = [];
    this.branches = this.branches.filter(({ lowerBound }) => lowerBound < lateWeight);
    while (this.branches.length > 0 && !meter.spend(this.branches.length)) {
      const before = this.branches[this.branches.length - 1];
      // Once every branch has stalled again and again, the schedule is the better use of the time.
      if (meter.steps - stepsBefore >= allowed / Math.max(1, before.stalls / STALLS_TO_SLOW_DOWN)) break;
      const after = this.takeTurn(before, lateWeight, meter);
      const isSlow = after.proved - before.proved < SLOW_RISE * (lateWeight - 1 - before.proved);
      const job = isSlow && this.branches.length < maxBranches ? this.mostFractional(after) : undefined;
      this.branches.pop();
      if (after.lowerBound >= lateWeight) continue;
      if (job !== undefined) {
        for (const decision of [LATE, ON_TIME]) {
          this.branches.push(
            this.pricedAt({ ...after, decision: after.decision.with(job, decision), stalls: 0 }, after.multipliers),
          );
        }
      } else {
        this.branches.push({ ...after, stalls: after.stalls + +isSlow });
        if (isSlow) favourites.push(this.usedJobs(after));
      }
      this.branches.sort((a, b) => b.stalls - a.stalls || b.proved - a.proved);
    }
    this.overdraft = Math.max(0, meter.steps - stepsBefore - allowed);
    const lowerBound = this.branches.reduce((least, branch) => Math.min(least, branch.lowerBound), lateWeight);
    return { lowerBound, favourites };
  }

  private usedJobs({ decision }: Branch): Uint32Array {
    const { isOffered } = this.pricing;
    return indicesWhere(
      decision.length,
      (job) => decision[job] !== LATE && (this.mix.uses[job] > 0.5 || !isOffered[job]),
    );
  }

  private takeTurn(first: Branch, lateWeight: number, meter: Meter): Branch {
    const { mix, pricing, instance } = this;
    const highest = this.highestMultipliers(first.decision);
    let best = first;
    for (
      let move = 0;
      move < Math.max(MOVES_A_TURN, highest.length / JOBS_A_MOVE) && best.lowerBound < lateWeight;
      move++
    ) {
      const { stepsAPass } = mix;
      const passes = Math.min(MAX_PASSES, Math.max(MIN_PASSES, Math.floor(pricing.cells / 4 / stepsAPass)));
      const { multipliers, earnings } = mix.balance({ anchor: best.multipliers, stride: this.stride, highest }, passes);
      const promised = this.paidAt(best.decision, multipliers) - instance.machineCount * earnings - best.proved;
      const tried = this.pricedAt(best, multipliers);
      this.adjustStride(tried.proved - best.proved, promised);
      if (tried.proved > best.proved) best = tried;
      if (meter.spend(pricing.cells / 2 + passes * stepsAPass + 10 * multipliers.length)) break;
    }
    return best;
  }

  private adjustStride(rise: number, promised: number): void {
    if (rise > 0) {
      if (rise > GOOD_RISE * promised)
        this.stride = Math.min(LONGEST_STRIDE * this.averageMultiplier, LENGTHENING * this.stride);
      this.misses = 0;
    } else if (-rise > OVERSHOOT * promised && ++this.misses >= MISSES_TO_SHORTEN) {
      this.stride = Math.max(SHORTENING * this.stride, SHORTEST_STRIDE * this.averageMultiplier);
      this.misses = 0;
    }
  }

  /** A job that may be left out must not have a negative reduced cost. One that must run, as ON_TIME says here, may. */
  private highestMultipliers(decision: Uint8Array): Float64Array {
    return this.instance.weight.map((weight, job) => {
      if (decision[job] === LATE || !this.pricing.isOffered[job]) return 0;
      return decision[job] === ON_TIME ? Infinity : weight;
    });
  }

  /** The total weight less the reduced cost. */
  private paidAt(decision: Uint8Array, multipliers: Float64Array): number {
    let paid = 0;
    for (let job = 0; job < decision.length; job++)
      paid += decision[job] === LATE ? this.instance.weight[job] : multipliers[job];
    return paid;
  }

  private pricedAt({ decision, lowerBound, stalls }: Omit<Branch, 'multipliers' | 'proved'>, wanted: Float64Array): Branch {
    const { instance, pricing } = this;
    const multipliers = this.highestMultipliers(decision).map((highest, job) => Math.min(highest, wanted[job]));
    const sequence = pricing.search(multipliers);
    this.mix.add(sequence);
    const paid = this.paidAt(decision, multipliers);
    const earned = instance.machineCount * sequence.earnings;
    // Both sums have only positive terms: one for each job, and one for each job of a run.
    const margin = (paid + earned) * (multipliers.length + pricing.maxJobs + 16) * 2 ** -50;
    return {
      decision,
      stalls,
      multipliers,
      proved: paid - earned,
      lowerBound: Math.max(lowerBound, Math.ceil(paid - earned - margin)),
    };
  }

  private mostFractional({ decision }: Branch): number | undefined {
    const { uses } = this.mix;
    let chosen: number | undefined;
    for (let job = 0, most = 0; job < decision.length; job++) {
      const doubt = Math.min(uses[job], 1 - uses[job]);
      if (decision[job] !== OPEN || doubt < SETTLED || doubt * this.instance.weight[job] <= most) continue;
      most = doubt * this.instance.weight[job];
      chosen = job;
    }
    return chosen;
  }
}
