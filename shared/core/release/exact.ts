import { type Goal, searchBeam } from './beam.ts';
import { BranchAndBound } from './branching.ts';
import type { Jobs } from './jobs.ts';
import { buildMasterSequence, repeatableJobs } from './master-sequence.ts';
import { Pricing } from './pricing.ts';
import { Relaxation, type Workspace } from './relaxation.ts';

export interface Effort {
  /** Each stage improves the prices, narrows the master sequence and looks for a plan. */
  readonly stages: number;
  readonly pricingSteps: number;
  /** Of the last stage's beam. */
  readonly width: number;
  /** Of the branch and bound that follows. */
  readonly nodes: number;
  readonly resolution: number;
}

export interface Outcome {
  /** `complete`: the goal holds the best plan that reaches its first target, if there is one. */
  readonly status: 'complete' | 'open' | 'out-of-budget';
  /** No plan that reaches the goal's target gains more. */
  readonly ceiling: number;
}

/** About 100 bytes a place, over its lists and their narrowed copy, in a sixth of the memory. */
const MEMORY_PER_PLACE = 6 * 100;

/** One try of limited effort at reaching the goal or ruling it out. Improves `prices` in place for the next try. */
export function pursue(jobs: Jobs, goal: Goal, prices: Float64Array, effort: Effort, space: Workspace): Outcome {
  const { meter } = space;
  let ceiling = Infinity;
  const master = buildMasterSequence(jobs, meter.memoryBytes / MEMORY_PER_PLACE, meter);
  if (!master) return { status: 'out-of-budget', ceiling };
  const relaxation = new Relaxation(jobs, master, effort.resolution, space);
  const pricing = new Pricing(relaxation, prices, meter);
  if (!pricing.settle()) {
    // Zero profits need no room for fronts. They prune nothing, but where no job can repeat, dominance is enough.
    const isPlain = !repeatableJobs(jobs, master).includes(1) && relaxation.evaluate(new Float64Array(jobs.count));
    if (!isPlain) return { status: 'out-of-budget', ceiling };
    return { status: searchBeam(relaxation, goal, effort.width, meter) ? 'complete' : 'open', ceiling };
  }

  for (let stage = 1; stage <= effort.stages; stage++) {
    const target = relaxation.inUnits(goal.target);
    const isSettled = pricing.tighten(effort.pricingSteps, target);
    prices.set(pricing.prices);
    if (relaxation.bound < target) return { status: 'complete', ceiling };
    ceiling = Math.min(ceiling, Math.floor(pricing.bound * relaxation.unit));
    if (!isSettled) return { status: 'out-of-budget', ceiling };
    const width = stage === effort.stages ? effort.width : Math.ceil(Math.sqrt(effort.width));
    if (searchBeam(relaxation, goal, width, meter)) return { status: 'complete', ceiling };
  }
  const isComplete = effort.nodes > 0 && new BranchAndBound(relaxation, pricing, goal, effort.nodes, meter).explore(0);
  return { status: isComplete ? 'complete' : 'open', ceiling };
}
