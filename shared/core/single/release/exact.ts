import { searchBeam } from './beam.ts';
import { BranchAndBound } from './branching.ts';
import type { Advance, Goal } from './goal.ts';
import type { Lineup, WindowedJobs } from './jobs.ts';
import { buildMasterSequence, repeatableJobs } from './master-sequence.ts';
import { Pricing } from './multipliers.ts';
import { RepeatRelaxation, type Workspace } from './relaxation.ts';

/** How much one try may do. */
export interface Allowance {
  /** Each stage improves the prices, narrows the master sequence and looks for a lineup. */
  readonly stages: number;
  readonly pricingSteps: number;
  /** Of the last stage's beam. */
  readonly width: number;
  /** Of the branch and bound that follows. */
  readonly nodes: number;
  readonly resolution: number;
}

export interface Pursuit {
  /** `complete`: `best` is the best lineup that reaches the goal, or none does. */
  readonly status: 'complete' | 'open' | 'out-of-budget';
  readonly best?: Lineup;
  /** No lineup that reaches the goal and beats `best` weighs more. */
  readonly ceiling: number;
  /** For the next try to start from. */
  readonly prices: Float64Array;
}

/** About 100 bytes a place, over its lists and their narrowed copy, in a sixth of the memory. */
const MEMORY_PER_PLACE = 6 * 100;

/** One try of limited effort at reaching the goal or ruling it out. */
export function pursue(
  jobs: WindowedJobs,
  firstGoal: Goal,
  firstPrices: Float64Array,
  allowance: Allowance,
  space: Workspace,
): Pursuit {
  const { meter } = space;
  let goal = firstGoal;
  let prices = firstPrices;
  let ceiling = Infinity;
  const ending = (status: Pursuit['status']): Pursuit => ({ status, best: goal.best, ceiling, prices });
  const endingAfter = (advance: Advance): Pursuit => ({
    ...ending(advance.isComplete ? 'complete' : 'open'),
    best: advance.goal.best,
  });

  const master = buildMasterSequence(jobs, meter.memoryBytes / MEMORY_PER_PLACE, meter);
  if (!master) return ending('out-of-budget');
  const relaxation = new RepeatRelaxation(jobs, master, allowance.resolution, space);
  const pricing = new Pricing(relaxation, prices, meter);
  if (!pricing.settle()) {
    // Zero prices need no room for fronts. They prune nothing, but where no job can repeat, dominance is enough.
    const isPlain = !repeatableJobs(jobs, master).includes(1) && relaxation.evaluate(new Float64Array(jobs.count));
    return isPlain ? endingAfter(searchBeam(relaxation, goal, allowance.width, meter)) : ending('out-of-budget');
  }

  for (let stage = 1; stage <= allowance.stages; stage++) {
    const target = relaxation.inUnits(goal.target);
    const isSettled = pricing.tighten(allowance.pricingSteps, target);
    prices = pricing.weightPrices;
    if (relaxation.bound < target) return ending('complete');
    ceiling = Math.min(ceiling, Math.floor(pricing.bound * relaxation.unit));
    if (!isSettled) return ending('out-of-budget');
    const width = stage === allowance.stages ? allowance.width : Math.ceil(Math.sqrt(allowance.width));
    const beam = searchBeam(relaxation, goal, width, meter);
    if (beam.isComplete) return endingAfter(beam);
    goal = beam.goal;
  }
  if (allowance.nodes === 0) return ending('open');
  return endingAfter(new BranchAndBound(relaxation, pricing, goal, allowance.nodes, meter).search());
}
