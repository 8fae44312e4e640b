import { identity } from '../sort.ts';
import { type Goal, searchBeam } from './beam.ts';
import { placeAll } from './carlier.ts';
import { planOf, select, total } from './jobs.ts';
import { withoutJob } from './master-sequence.ts';
import type { Meter } from './meter.ts';
import type { Pricing } from './pricing.ts';
import type { Relaxation } from './relaxation.ts';

const PRICING_STEPS = 20;
const BEAM_WIDTH = 16;
const PLACEMENT_TRIES = 100;
/** A job whose average use is this close to 0 or 1 counts as settled by the relaxation. */
const SETTLED = 0.1;

/**
 * Depth-first search on whether a job is on time. It settles the cases that swamp the beam: with wide windows, few
 * sets of jobs are worth trying, but each can be run in a vast number of orders.
 */
export class BranchAndBound {
  private readonly relaxation: Relaxation;
  private readonly pricing: Pricing;
  private readonly goal: Goal;
  private readonly meter: Meter;
  private readonly deepest: number;
  private nodesLeft: number;

  constructor(relaxation: Relaxation, pricing: Pricing, goal: Goal, nodes: number, meter: Meter) {
    this.relaxation = relaxation;
    this.pricing = pricing;
    this.goal = goal;
    this.meter = meter;
    this.nodesLeft = nodes;
    // Each level keeps a master sequence and a bundle of cuts.
    const levelBytes = 32 * relaxation.master.job.length + 400 * relaxation.jobs.count;
    this.deepest = Math.min(1000, meter.memoryBytes / 8 / levelBytes);
  }

  /** True if the current choices are proved to allow no further plan that reaches the goal. */
  explore(depth: number): boolean {
    const { relaxation, pricing, goal, meter } = this;
    // Among plans of equal gain the caller asks again with an earlier closing time, which bounds far better.
    if (this.nodesLeft-- <= 0 || depth > this.deepest || (goal.wantsTies && goal.best)) return false;
    const target = relaxation.inUnits(goal.target);
    if (!pricing.settle() || !pricing.tighten(PRICING_STEPS, target)) return false;
    if (relaxation.bound < target) return true;
    relaxation.forceIndispensable(target);
    if (searchBeam(relaxation, goal, BEAM_WIDTH, meter)) return true;

    const { jobs, master, isForced, hasPlace } = relaxation;
    const possible = identity(jobs.count).filter((job) => hasPlace[job]);
    const uses = pricing.averageUses();
    const conflict = this.tryToPlace(possible.filter((job) => isForced[job] || uses[job] > 0.5));
    const choices = (conflict ?? possible).filter((job) => !isForced[job]);
    if (choices.length === 0) return conflict !== undefined || total(select(jobs, possible).weight) < goal.target;

    const undecided = possible.filter((job) => !isForced[job]);
    const doubt = (job: number): number => Math.min(uses[job], 1 - uses[job]);
    const mostDoubtful = (among: Uint32Array): number => among.reduce((a, b) => (doubt(b) > doubt(a) ? b : a));
    let job = mostDoubtful(undecided);
    if (doubt(job) < SETTLED) job = mostDoubtful(choices);

    const restorePricing = pricing.checkpoint();
    let isComplete = true;
    for (const isOnTime of uses[job] > 0.5 ? [true, false] : [false, true]) {
      restorePricing();
      relaxation.master = isOnTime ? master : withoutJob(master, job);
      relaxation.isForced = isForced.with(job, isOnTime ? 1 : 0);
      isComplete = this.explore(depth + 1) && isComplete;
    }
    return isComplete;
  }

  /** Makes a plan of these jobs if that reaches the goal. Returns a group of them that conflicts, if it finds one. */
  private tryToPlace(chosen: Uint32Array): Uint32Array | undefined {
    const { goal } = this;
    const { jobs } = this.relaxation;
    const part = select(jobs, chosen);
    if (total(part.weight) < goal.target || (goal.wantsTies && goal.best)) return undefined;
    const placement = placeAll(part, this.meter, PLACEMENT_TRIES);
    if (placement.status === 'conflict') return Uint32Array.from(placement.group, (job) => chosen[job]);
    if (placement.status === 'placed') {
      goal.best = planOf(
        jobs,
        placement.sequence.map((job) => chosen[job]),
      );
      goal.target = goal.wantsTies ? goal.best.gain : goal.best.gain + 1;
    }
    return undefined;
  }
}
