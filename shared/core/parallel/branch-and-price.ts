// Z.-L. Chen and W. B. Powell, "Solving parallel machine scheduling problems by column generation",
// INFORMS Journal on Computing 11 (1999), 78-94.
import type { Instance } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { LATE, ON_TIME, OPEN } from '../single/remainder.ts';
import { indicesWhere, sum } from '../support/columns.ts';
import type { Meter } from '../support/meter.ts';
import { RestrictedMaster } from '../support/restricted-master.ts';
import { StepSize } from '../support/step-size.ts';
import type { PricingProblem } from './pricing-problem.ts';

const TUNING = {
  overshootsToShrink: 10,
  /** The master problem gets about as much time as the pricing problem, within these numbers of passes. */
  minPasses: 3,
  maxPasses: 30,
  /** A visit to a node takes this many bundle steps. More jobs need more columns, so at least one for so many jobs. */
  minBundleSteps: 20,
  jobsABundleStep: 10,
  /** A node is split once a visit closes less than this share of its gap. */
  slowGain: 0.05,
  /** A job whose use is this close to 0 or 1 is not worth branching on. */
  integral: 0.002,
  /** A node often comes free after a few visits in which only the step size grew. */
  stallsToSlowDown: 10,
};

export interface Tightening {
  /** No schedule has less late weight, unless it is the one to beat. */
  readonly lowerBound: number;
  /** The sets of jobs that some node's master problem uses, with none in part. They may well fit together. */
  readonly favourites: readonly Uint32Array[];
}

/** The schedules in which some jobs have been decided. ON_TIME here means that the job is in some sequence. */
interface Node {
  readonly decision: Uint8Array;
  /** The best multipliers so far, and the late weight that they prove before rounding. */
  readonly multipliers: Float64Array;
  readonly dualBound: number;
  readonly lowerBound: number;
  /** The visits in which it could be neither raised nor split. */
  readonly stalls: number;
}

/**
 * A Lagrangian bound, which relaxes the rule that a job runs at most once. No schedule has more weight on time than
 * the jobs' reduced costs (weight less multiplier) plus, for each machine, the value of the best single sequence.
 * When the multipliers can do no more, it branches on a job that the master problem uses only in part.
 */
export class BranchAndPrice {
  private readonly instance: Instance;
  private readonly pricing: PricingProblem;
  private readonly master: RestrictedMaster;
  private readonly stepSize: StepSize;
  /** Together they hold every schedule that beats the incumbent. The next to be visited is last. */
  private nodes: Node[];
  /** A visit is not cut short, so the steps that it takes beyond its share come off the next call's. */
  private excessSteps = 0;

  constructor(instance: Instance, pricing: PricingProblem, firstMultipliers: Float64Array) {
    this.instance = instance;
    this.pricing = pricing;
    this.master = new RestrictedMaster(instance.due.length, instance.machineCount);
    const decision = new Uint8Array(instance.due.length).map((_, job) => {
      if (pricing.isOffered[job]) return instance.deadline[job] < Infinity ? ON_TIME : OPEN;
      return fitsAlone(instance, job) ? OPEN : LATE;
    });
    this.nodes = [this.evaluate({ decision, lowerBound: 0, stalls: 0 }, firstMultipliers)];
    const average = (sum(this.nodes[0].multipliers) || sum(instance.weight)) / decision.length;
    this.stepSize = new StepSize(average, TUNING.overshootsToShrink);
  }

  /** About what a visit to a node costs. */
  static stepsAVisit(instance: Instance, pricing: PricingProblem): number {
    return (bundleStepsAVisit(instance) * pricing.cells) / 2;
  }

  /** Works for about so many steps, to rule out a schedule with less than `lateWeight`. */
  tighten(steps: number, lateWeight: number, meter: Meter): Tightening {
    const stepsBefore = meter.steps;
    const allowed = steps - this.excessSteps;
    const maxNodes = meter.memoryBytes / 4 / (200 + 9 * this.instance.due.length);
    const favourites: Uint32Array[] = [];
    this.nodes = this.nodes.filter(({ lowerBound }) => lowerBound < lateWeight);
    while (this.nodes.length > 0 && !meter.spend(this.nodes.length)) {
      const before = this.nodes[this.nodes.length - 1];
      // Once every node has stalled again and again, the incumbent is the better use of the time.
      if (meter.steps - stepsBefore >= allowed / Math.max(1, before.stalls / TUNING.stallsToSlowDown)) break;
      const after = this.visit(before, lateWeight, meter);
      const isSlow = after.dualBound - before.dualBound < TUNING.slowGain * (lateWeight - 1 - before.dualBound);
      const job = isSlow && this.nodes.length < maxNodes ? this.mostFractional(after) : undefined;
      this.nodes.pop();
      if (after.lowerBound >= lateWeight) continue;
      if (job !== undefined) {
        this.nodes.push(...this.childrenOf(after, job));
      } else {
        this.nodes.push({ ...after, stalls: after.stalls + +isSlow });
        if (isSlow) favourites.push(this.usedJobs(after));
      }
      this.nodes.sort((a, b) => b.stalls - a.stalls || b.dualBound - a.dualBound);
    }
    this.excessSteps = Math.max(0, meter.steps - stepsBefore - allowed);
    const lowerBound = this.nodes.reduce((min, node) => Math.min(min, node.lowerBound), lateWeight);
    return { lowerBound, favourites };
  }

  private childrenOf(node: Node, job: number): Node[] {
    return [LATE, ON_TIME].map((choice) =>
      this.evaluate({ ...node, decision: node.decision.with(job, choice), stalls: 0 }, node.multipliers),
    );
  }

  private usedJobs({ decision }: Node): Uint32Array {
    const { isOffered } = this.pricing;
    const { uses } = this.master;
    return indicesWhere(decision.length, (job) => decision[job] !== LATE && (uses[job] > 0.5 || !isOffered[job]));
  }

  /** Raises the node's bound by some steps of the bundle method. */
  private visit(node: Node, lateWeight: number, meter: Meter): Node {
    const { master, pricing, instance, stepSize } = this;
    const highest = this.highestMultipliers(node.decision);
    const steps = bundleStepsAVisit(instance);
    let best = node;
    for (let step = 0; step < steps && best.lowerBound < lateWeight; step++) {
      const { stepsAPass } = master;
      const passes = Math.min(TUNING.maxPasses, Math.max(TUNING.minPasses, Math.floor(pricing.cells / 4 / stepsAPass)));
      const region = { centre: best.multipliers, stepSize: stepSize.value, highest };
      const { multipliers, value } = master.solve(region, passes);
      const predicted = this.weightLessReducedCosts(best.decision, multipliers) - instance.machineCount * value;
      const tried = this.evaluate(best, multipliers);
      stepSize.update(tried.dualBound - best.dualBound, predicted - best.dualBound);
      if (tried.dualBound > best.dualBound) best = tried;
      if (meter.spend(pricing.cells / 2 + passes * stepsAPass + 10 * multipliers.length)) break;
    }
    return best;
  }

  /** A job that may be left out must not have a negative reduced cost. One that must run may. */
  private highestMultipliers(decision: Uint8Array): Float64Array {
    return this.instance.weight.map((weight, job) => {
      if (decision[job] === LATE || !this.pricing.isOffered[job]) return 0;
      return decision[job] === ON_TIME ? Infinity : weight;
    });
  }

  private weightLessReducedCosts(decision: Uint8Array, multipliers: Float64Array): number {
    const { weight } = this.instance;
    let total = 0;
    for (let job = 0; job < decision.length; job++) total += decision[job] === LATE ? weight[job] : multipliers[job];
    return total;
  }

  /** Solves the pricing problem at the nearest allowed multipliers, which gives a bound and a new column. */
  private evaluate(node: Omit<Node, 'multipliers' | 'dualBound'>, wanted: Float64Array): Node {
    const { instance, pricing } = this;
    const { decision, stalls } = node;
    const multipliers = this.highestMultipliers(decision).map((highest, job) => Math.min(highest, wanted[job]));
    const column = pricing.solve(multipliers);
    this.master.add(column);
    const atStake = this.weightLessReducedCosts(decision, multipliers);
    const saved = instance.machineCount * column.value;
    // Both sums have only positive terms: one for each job, and one for each job of a column.
    const margin = (atStake + saved) * (multipliers.length + pricing.maxJobs + 16) * 2 ** -50;
    const lowerBound = Math.max(node.lowerBound, Math.ceil(atStake - saved - margin));
    return { decision, stalls, multipliers, dualBound: atStake - saved, lowerBound };
  }

  private mostFractional({ decision }: Node): number | undefined {
    const { uses } = this.master;
    const { weight } = this.instance;
    let chosen: number | undefined;
    for (let job = 0, max = 0; job < decision.length; job++) {
      const fraction = Math.min(uses[job], 1 - uses[job]);
      if (decision[job] !== OPEN || fraction < TUNING.integral || fraction * weight[job] <= max) continue;
      max = fraction * weight[job];
      chosen = job;
    }
    return chosen;
  }
}

function bundleStepsAVisit({ due }: Instance): number {
  return Math.max(TUNING.minBundleSteps, due.length / TUNING.jobsABundleStep);
}
