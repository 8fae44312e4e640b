import { searchBeam } from './beam.ts';
import { BranchAndBound } from './branching.ts';
import type { Advance, Goal } from './goal.ts';
import type { Sequence, WindowedJobs } from './jobs.ts';
import { buildMasterSequence, repeatableJobs } from './master-sequence.ts';
import { MultiplierSearch } from './multipliers.ts';
import { RepeatRelaxation, type Workspace } from './relaxation.ts';

/** How much one try may do. */
export interface ExactEffort {
  /** Each stage improves the multipliers, narrows the master sequence and looks for a sequence. */
  readonly stages: number;
  readonly bundleSteps: number;
  /** Of the last stage's beam. */
  readonly width: number;
  /** Of the branch and bound that follows. */
  readonly nodes: number;
  readonly resolution: number;
}

export interface ExactResult {
  /** `complete`: `best` is the best sequence that reaches the goal, or none does. */
  readonly status: 'complete' | 'open' | 'out-of-budget';
  readonly best?: Sequence;
  /** No sequence that reaches the goal and beats `best` weighs more. */
  readonly upperBound: number;
  /** For the next try to start from. */
  readonly multipliers: Float64Array;
}

/** About 100 bytes a place, over its lists and their narrowed copy, in a sixth of the memory. */
const MEMORY_PER_PLACE = 6 * 100;

/** One try of limited effort at reaching the goal or ruling it out. */
export function searchExactly(
  jobs: WindowedJobs,
  firstGoal: Goal,
  firstMultipliers: Float64Array,
  effort: ExactEffort,
  space: Workspace,
): ExactResult {
  const { meter } = space;
  let goal = firstGoal;
  let multipliers = firstMultipliers;
  let upperBound = Infinity;
  const ending = (status: ExactResult['status']): ExactResult => ({ status, best: goal.best, upperBound, multipliers });
  const endingAfter = (advance: Advance): ExactResult => ({
    ...ending(advance.isComplete ? 'complete' : 'open'),
    best: advance.goal.best,
  });

  const master = buildMasterSequence(jobs, meter.memoryBytes / MEMORY_PER_PLACE, meter);
  if (!master) return ending('out-of-budget');
  const relaxation = new RepeatRelaxation(jobs, master, effort.resolution, space);
  const search = new MultiplierSearch(relaxation, multipliers, meter);
  if (!search.evaluate()) {
    // Zero multipliers need no room for fronts. They prune nothing, but where no job can repeat, dominance is enough.
    const isPlain = !repeatableJobs(jobs, master).includes(1) && relaxation.evaluate(new Float64Array(jobs.count));
    return isPlain ? endingAfter(searchBeam(relaxation, goal, effort.width, meter)) : ending('out-of-budget');
  }

  for (let stage = 1; stage <= effort.stages; stage++) {
    const target = relaxation.inUnits(goal.target);
    const isSettled = search.tighten(effort.bundleSteps, target);
    multipliers = search.inWeights;
    if (relaxation.bound < target) return ending('complete');
    upperBound = Math.min(upperBound, Math.floor(search.bound * relaxation.unit));
    if (!isSettled) return ending('out-of-budget');
    const width = stage === effort.stages ? effort.width : Math.ceil(Math.sqrt(effort.width));
    const beam = searchBeam(relaxation, goal, width, meter);
    if (beam.isComplete) return endingAfter(beam);
    goal = beam.goal;
  }
  if (effort.nodes === 0) return ending('open');
  return endingAfter(new BranchAndBound(relaxation, search, goal, effort.nodes, meter).run());
}
