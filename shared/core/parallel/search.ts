import type { Budget } from '../problem.ts';
import { improve } from '../sequencing/annealing/slices.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import {
  betterSchedule,
  endsOf,
  endsToKeep,
  type Instance,
  type PartialSchedule,
  partialScheduleOf,
  type Sequences,
} from '../sequencing/instance.ts';
import { shareOf } from '../support/budget.ts';
import { indicesWhere } from '../support/columns.ts';
import { Meter } from '../support/meter.ts';
import { BranchAndMultiplier } from './branch-and-price.ts';
import { type Estimate, relaxOnFastMachine, solveOnFastMachine } from './fast-machine.ts';
import { packBestOf } from './pack.ts';
import { PricingProblem } from './pricing-problem.ts';
import { solveBySubsets } from './subsets.ts';
import { LimitedWindows } from './windows.ts';

/** Up to this many jobs, trying every set takes a few milliseconds. */
export const FEW_JOBS = 11;
/** Beyond this, the table of sets alone outgrows any memory budget. */
const MAX_JOBS_BY_SUBSETS = 24;
/** The fast machine's own search is nearly always over by then, and its last unit is seldom the pool's bound. */
const CHECKS_FOR_FAST_MACHINE = 100;
/** The first round is a quick descent, and each later one takes twice as long. */
const FIRST_MOVES_A_JOB = 50;
/** A round that gains nothing is followed by a hotter one: a tight schedule wants little heat, a loose one far more. */
const HEATS = [1, 8, 1, 40];
/** Packing works on whole runs, which beyond this are too long for it to get anywhere. */
const MAX_JOBS_TO_PACK = 2000;
/** Unguided, the search of one machine's windows has to sweep every job, which beyond this is too slow. */
const MAX_JOBS_BY_WINDOWS = 1000;
/** With a budget that never ends, a search that no longer gains still has to. */
const LAST_ROUND = 24;

export interface BoundedSchedule {
  readonly best: PartialSchedule;
  readonly lowerBound: number;
  /** No schedule with that late weight has less work. */
  readonly workIsMinimal: boolean;
}

/**
 * Searches in rounds of growing effort, with the time shared between a better schedule and a better bound.
 * `safe` keeps every deadline. `hint` is the answer to some easier problem, if the caller has one.
 */
export function searchSchedules(instance: Instance, safe: Sequences, budget: Budget, hint?: Estimate): BoundedSchedule {
  const count = instance.due.length;
  const meter = new Meter(budget);
  // The least work would leave out the jobs that cost nothing, but they should be on time where they fit.
  const proved = (best: PartialSchedule): BoundedSchedule => ({
    best: topUp(instance, best.sequences),
    lowerBound: best.lateWeight,
    workIsMinimal: !instance.weight.includes(0),
  });
  const small = count <= FEW_JOBS ? solveBySubsets(instance, meter) : undefined;
  if (small) return proved(small);

  const preemptive = relaxOnFastMachine(instance, budget);
  const estimates = [
    preemptive,
    solveOnFastMachine(instance, shareOf(budget, CHECKS_FOR_FAST_MACHINE)),
    ...(hint ? [hint] : []),
  ];
  let lowerBound = Math.max(...estimates.map((estimate) => estimate.lowerBound));
  const guided = estimates.map(({ onTime }) =>
    dispatch(instance, { sequences: safe, endBy: instance.deadline }, onTime, instance.due),
  );
  let best = [...guided, safe].map((sequences) => topUp(instance, sequences)).reduce(betterSchedule);

  const windows =
    instance.machineCount === 1 && count <= MAX_JOBS_BY_WINDOWS ? new LimitedWindows(instance, meter) : undefined;
  let multipliers: BranchAndMultiplier | undefined;
  let subsetSteps = count <= MAX_JOBS_BY_SUBSETS ? 2 ** count : Infinity;
  for (let round = 0, fruitlessRounds = 0; round <= LAST_ROUND; round++) {
    budget.report?.(best.lateWeight, lowerBound);
    if (best.lateWeight === lowerBound || meter.check()) break;
    const stepsBefore = meter.steps;
    const cooling = { movesAJob: FIRST_MOVES_A_JOB * 2 ** round, heat: HEATS[fruitlessRounds % HEATS.length] };
    const annealed = topUp(instance, improve(instance, best, cooling, round, meter).sequences);
    fruitlessRounds = annealed.lateWeight < best.lateWeight ? 0 : fruitlessRounds + 1;
    best = annealed;
    budget.report?.(best.lateWeight, lowerBound);
    if (best.lateWeight === lowerBound || meter.check()) break;

    const steps = meter.steps - stepsBefore;
    if (windows) ({ best, lowerBound } = windows.advance(best, lowerBound, steps, meter));
    if (best.lateWeight === lowerBound) break;

    const pricing = round === 0 ? PricingProblem.of(instance, meter.memoryBytes) : undefined;
    if (pricing) multipliers = new BranchAndMultiplier(instance, pricing, preemptive.multipliers);
    const tightening = multipliers?.tighten(steps, best.lateWeight, meter);
    lowerBound = Math.max(lowerBound, tightening?.lowerBound ?? 0);
    const range = { least: lowerBound, most: best.lateWeight - 1 };
    const sets = [...estimates.map(({ onTime }) => onTime), ...(tightening?.favourites ?? [])];
    const packed = count <= MAX_JOBS_TO_PACK && packBestOf(instance, sets, range, cooling.movesAJob, meter);
    if (packed) best = topUp(instance, packed);

    if (best.lateWeight === lowerBound || meter.steps < subsetSteps) continue;
    subsetSteps = Infinity;
    const exact = solveBySubsets(instance, meter);
    if (exact) return proved(exact);
  }
  return { best: windows ? topUp(instance, best.sequences) : best, lowerBound, workIsMinimal: false };
}

/** Puts late jobs on time where that makes no other job late. */
function topUp(instance: Instance, sequences: Sequences): PartialSchedule {
  const ends = endsOf(instance, sequences);
  const late = indicesWhere(ends.length, (job) => ends[job] > instance.due[job]);
  const before = partialScheduleOf(instance, sequences);
  const after = partialScheduleOf(
    instance,
    dispatch(instance, { sequences, endBy: endsToKeep(instance, sequences) }, late, instance.due),
  );
  return after.lateWeight <= before.lateWeight ? after : before;
}
