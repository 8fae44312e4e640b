import { sum } from '../columns.ts';
import type { Meter } from '../meter.ts';
import { LATE, ON_TIME, OPEN } from '../remainder.ts';
import { canBeOnTime, type Shop } from '../rosters/shop.ts';
import type { BestRun } from './best-run.ts';
import { RunMix } from './run-mix.ts';

/** As a share of an average price. The fluid prices are close, and a long first move only finds useless runs. */
const FIRST_STRIDE = 0.03;
/** Short of this, a move is lost in rounding. */
const SHORTEST_STRIDE = 1e-5;
/** A branch whose jobs cannot all run is closed by prices far above any weight, so the stride may grow a long way. */
const LONGEST_STRIDE = 1000;
/** A move that brings this share of the rise that the known runs promised shows that they can be trusted further. */
const GOOD_RISE = 0.3;
const LENGTHENING = 1.5;
/** A move that loses this many times the promised rise went too far. It still adds a run, so a few are borne. */
const OVERSHOOT = 3;
const MISSES_TO_SHORTEN = 10;
const SHORTENING = 0.7;
/** The mix gets about as much time as the search for a run, within these limits. */
const FEWEST_PASSES = 3;
const MOST_PASSES = 30;
/** A branch is split once this many moves have closed less than this share of its gap. */
const MOVES_A_TURN = 20;
const SLOW_RISE = 0.05;
/** A job whose use is this close to 0 or 1 is not worth branching on. */
const SETTLED = 0.002;
/** A branch sometimes comes free after a turn or two in which only the stride grew. */
const MOST_STUCK_TURNS = 3;

/** The rosters in which some jobs have been decided. */
interface Branch {
  readonly fate: Uint8Array;
  /** The best prices so far, and the late weight that they prove before rounding. */
  readonly prices: Float64Array;
  readonly proved: number;
  readonly lowerBound: number;
}

/**
 * A bound from prices (Chen and Powell, 1999). Each job pays its price to any machine that runs it, and keeps the rest
 * of its weight as surplus. No roster has more weight on time than all the surplus plus, for each machine, the most
 * that one run can earn. When the prices can do no more, it branches on a job that the best runs use only in part.
 */
export class PriceBound {
  private readonly shop: Shop;
  private readonly bestRun: BestRun;
  private readonly mix: RunMix;
  private readonly averagePrice: number;
  /** Together they hold every roster that beats the best known. The weakest is last. */
  private branches: Branch[];
  private stride: number;
  private misses = 0;
  private stuckTurns = 0;

  constructor(shop: Shop, bestRun: BestRun, firstPrices: Float64Array) {
    this.shop = shop;
    this.bestRun = bestRun;
    this.mix = new RunMix(shop.due.length, shop.machineCount);
    const fate = new Uint8Array(shop.due.length).map((_, job) => {
      if (bestRun.isOffered[job]) return shop.deadline[job] < Infinity ? ON_TIME : OPEN;
      return canBeOnTime(shop, job) ? OPEN : LATE;
    });
    this.branches = [this.pricedAt({ fate, lowerBound: 0 }, firstPrices)];
    this.averagePrice = (sum(this.branches[0].prices) || sum(shop.weight)) / fate.length;
    this.stride = FIRST_STRIDE * this.averagePrice;
  }

  /** Works for about so many steps. Returns a late weight that no roster is below, unless it is `lateWeight`. */
  tighten(steps: number, lateWeight: number, meter: Meter): number {
    const until = meter.steps + steps / 2 ** this.stuckTurns;
    const mostBranches = meter.memoryBytes / 4 / (200 + 9 * this.shop.due.length);
    this.branches = this.branches.filter(({ lowerBound }) => lowerBound < lateWeight);
    while (this.branches.length > 0 && meter.steps < until && !meter.spend(this.branches.length)) {
      const before = this.branches.pop() as Branch;
      const after = this.takeTurn(before, lateWeight, meter);
      if (after.lowerBound >= lateWeight) continue;
      const isSlow = after.proved - before.proved < SLOW_RISE * (lateWeight - 1 - before.proved);
      const job = isSlow && this.branches.length < mostBranches ? this.mostDoubtful(after) : undefined;
      if (job === undefined) this.branches.push(after);
      else
        for (const fate of [LATE, ON_TIME])
          this.branches.push(this.pricedAt({ ...after, fate: after.fate.with(job, fate) }, after.prices));
      this.branches.sort((a, b) => b.proved - a.proved);
      // A branch that can be neither raised nor split holds the bound down, so the roster should get the time.
      this.stuckTurns = isSlow && job === undefined ? this.stuckTurns + 1 : 0;
      if (this.stuckTurns > MOST_STUCK_TURNS) break;
    }
    return this.branches.reduce((least, { lowerBound }) => Math.min(least, lowerBound), lateWeight);
  }

  private takeTurn(first: Branch, lateWeight: number, meter: Meter): Branch {
    const { mix, bestRun, shop } = this;
    const highest = this.highestPrices(first.fate);
    let best = first;
    for (let move = 0; move < MOVES_A_TURN && best.lowerBound < lateWeight; move++) {
      const { stepsAPass } = mix;
      const passes = Math.min(MOST_PASSES, Math.max(FEWEST_PASSES, Math.floor(bestRun.cells / 4 / stepsAPass)));
      const { prices, earnings } = mix.balance({ anchor: best.prices, stride: this.stride, highest }, passes);
      const promised = this.paidAt(best.fate, prices) - shop.machineCount * earnings - best.proved;
      const tried = this.pricedAt(best, prices);
      this.adjustStride(tried.proved - best.proved, promised);
      if (tried.proved > best.proved) best = tried;
      if (meter.spend(bestRun.cells / 2 + passes * stepsAPass + 10 * prices.length)) break;
    }
    return best;
  }

  private adjustStride(rise: number, promised: number): void {
    if (rise > 0) {
      if (rise > GOOD_RISE * promised)
        this.stride = Math.min(LONGEST_STRIDE * this.averagePrice, LENGTHENING * this.stride);
      this.misses = 0;
    } else if (-rise > OVERSHOOT * promised && ++this.misses >= MISSES_TO_SHORTEN) {
      this.stride = Math.max(SHORTENING * this.stride, SHORTEST_STRIDE * this.averagePrice);
      this.misses = 0;
    }
  }

  /** A job that may be left out must not have a negative surplus. One that must run, as ON_TIME says here, may. */
  private highestPrices(fate: Uint8Array): Float64Array {
    return this.shop.weight.map((weight, job) => {
      if (fate[job] === LATE || !this.bestRun.isOffered[job]) return 0;
      return fate[job] === ON_TIME ? Infinity : weight;
    });
  }

  /** The total weight less the surplus. */
  private paidAt(fate: Uint8Array, prices: Float64Array): number {
    let paid = 0;
    for (let job = 0; job < fate.length; job++) paid += fate[job] === LATE ? this.shop.weight[job] : prices[job];
    return paid;
  }

  private pricedAt({ fate, lowerBound }: Pick<Branch, 'fate' | 'lowerBound'>, wanted: Float64Array): Branch {
    const { shop, bestRun } = this;
    const prices = this.highestPrices(fate).map((highest, job) => Math.min(highest, wanted[job]));
    const run = bestRun.search(prices);
    this.mix.add(run);
    const paid = this.paidAt(fate, prices);
    const earned = shop.machineCount * run.earnings;
    // Both sums have only positive terms: one for each job, and one for each job of a run.
    const margin = (paid + earned) * (prices.length + bestRun.mostJobs + 16) * 2 ** -50;
    return { fate, prices, proved: paid - earned, lowerBound: Math.max(lowerBound, Math.ceil(paid - earned - margin)) };
  }

  private mostDoubtful({ fate }: Branch): number | undefined {
    const { uses } = this.mix;
    let chosen: number | undefined;
    for (let job = 0, most = 0; job < fate.length; job++) {
      const doubt = Math.min(uses[job], 1 - uses[job]);
      if (fate[job] !== OPEN || doubt < SETTLED || doubt * this.shop.weight[job] <= most) continue;
      most = doubt * this.shop.weight[job];
      chosen = job;
    }
    return chosen;
  }
}
