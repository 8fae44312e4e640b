import { sum } from '../../support/columns.ts';
import { identity } from '../../support/indices.ts';
import type { Meter } from '../../support/meter.ts';
import { searchBeam } from './beam.ts';
import { placeAll } from './carlier.ts';
import { type Advance, type Goal, goalAfter } from './goal.ts';
import { select, sequenceOf } from './jobs.ts';
import { withoutJob } from './master-sequence.ts';
import type { MultiplierSearch } from './multipliers.ts';
import type { RepeatRelaxation } from './relaxation.ts';

const TUNING = {
  /** A node starts from its parent's multipliers, so a few steps bring most of what more would. */
  bundleSteps: 20,
  /** Costs about as much as the bundle steps, and closes the nodes in which few sequences are left. */
  beamWidth: 16,
  /** A set of jobs that resists this long is cheaper to branch on than to settle. */
  placementTries: 100,
  /** Keeps the recursion well within the stack. */
  maxLevels: 1000,
  /** A job whose average use is this close to 0 or 1 counts as settled by the relaxation. */
  settled: 0.1,
};

/**
 * Depth-first search on whether a job is on time. It settles the cases that swamp the beam: with wide windows, few
 * sets of jobs are worth trying, but each can be run in a vast number of orders.
 */
export class BranchAndBound {
  private readonly relaxation: RepeatRelaxation;
  private readonly search: MultiplierSearch;
  private goal: Goal;
  private readonly meter: Meter;
  private readonly deepest: number;
  private nodesLeft: number;

  constructor(relaxation: RepeatRelaxation, search: MultiplierSearch, goal: Goal, nodes: number, meter: Meter) {
    this.relaxation = relaxation;
    this.search = search;
    this.goal = goal;
    this.meter = meter;
    this.nodesLeft = nodes;
    // Each level keeps a master sequence and a bundle of cuts.
    const levelBytes = 32 * relaxation.master.job.length + 400 * relaxation.jobs.count;
    this.deepest = Math.min(TUNING.maxLevels, meter.memoryBytes / 8 / levelBytes);
  }

  run(): Advance {
    const isComplete = this.explore(0);
    return { goal: this.goal, isComplete };
  }

  /** True if the current choices are proved to allow no further sequence that reaches the goal. */
  private explore(depth: number): boolean {
    const { relaxation, search, goal, meter } = this;
    // Among sequences of equal weight the caller asks again with an earlier closing time, which bounds far better.
    if (this.nodesLeft-- <= 0 || depth > this.deepest || (goal.wantsTies && goal.best)) return false;
    const target = relaxation.inUnits(goal.target);
    if (!search.evaluate() || !search.tighten(TUNING.bundleSteps, target)) return false;
    if (relaxation.bound < target) return true;
    relaxation.forceIndispensable(target);
    const beam = searchBeam(relaxation, goal, TUNING.beamWidth, meter);
    this.goal = beam.goal;
    if (beam.isComplete) return true;

    const { jobs, master, isForced, hasPlace } = relaxation;
    const possible = identity(jobs.count).filter((job) => hasPlace[job]);
    const uses = search.averageUses();
    const conflict = this.tryToPlace(possible.filter((job) => isForced[job] || uses[job] > 0.5));
    const choices = (conflict ?? possible).filter((job) => !isForced[job]);
    if (choices.length === 0) return conflict !== undefined || sum(select(jobs, possible).weight) < this.goal.target;

    const undecided = possible.filter((job) => !isForced[job]);
    const doubt = (job: number): number => Math.min(uses[job], 1 - uses[job]);
    const mostFractional = (among: Uint32Array): number => among.reduce((a, b) => (doubt(b) > doubt(a) ? b : a));
    let job = mostFractional(undecided);
    if (doubt(job) < TUNING.settled) job = mostFractional(choices);

    const restore = search.save();
    let isComplete = true;
    for (const isOnTime of uses[job] > 0.5 ? [true, false] : [false, true]) {
      restore();
      relaxation.restrictTo(isOnTime ? master : withoutJob(master, job), isForced.with(job, +isOnTime));
      isComplete = this.explore(depth + 1) && isComplete;
    }
    return isComplete;
  }

  /**
   * Makes a sequence of these jobs if that reaches the goal. Returns a group of them that conflicts, if it finds one.
   */
  private tryToPlace(chosen: Uint32Array): Uint32Array | undefined {
    const { goal } = this;
    const { jobs } = this.relaxation;
    const part = select(jobs, chosen);
    if (sum(part.weight) < goal.target || (goal.wantsTies && goal.best)) return undefined;
    const placement = placeAll(part, this.meter, TUNING.placementTries);
    if (placement.status === 'conflict') return Uint32Array.from(placement.group, (job) => chosen[job]);
    if (placement.status === 'placed') {
      const order = placement.order.map((job) => chosen[job]);
      this.goal = goalAfter(goal, sequenceOf(jobs, order));
    }
    return undefined;
  }
}
