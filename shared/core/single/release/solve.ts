// One machine with release dates, 1 | rj | Σ wjUj.
import type { Budget, Problem, Schedule, Solution } from '../../problem.ts';
import { fitsAlone, statusOf, withLateJobsLast } from '../../sequencing/timing.ts';
import { indicesWhere, sum } from '../../support/columns.ts';
import { Meter } from '../../support/meter.ts';
import { sortedOrder } from '../../support/sort.ts';
import { isAgreeable } from './agreeable.ts';
import { BlockSearch } from './block.ts';
import { asJobs, isRequired, select, type WindowedJobs } from './jobs.ts';
import { Workspace } from './relaxation.ts';
import { GENERAL, placeRequired } from './required.ts';
import { splitIntoBlocks } from './split.ts';

const AGREEABLE = 'kise-ibaraki-mine';
/** What a round costs before it counts its own work. */
const STEPS_TO_START_A_ROUND = 1000;

/** Jobs that compete with no others for the machine. */
interface Block {
  /** Each job's index in the problem. */
  readonly ids: Uint32Array;
  readonly search: BlockSearch;
}

/**
 * The solver for jobs with release dates, with or without weights and required jobs. No optional job may weigh 0.
 * `requiredOrder`, if one is known, has all the required jobs on time.
 */
export function solveWithReleases(problem: Problem, budget: Budget, requiredOrder?: Uint32Array): Solution {
  const space = new Workspace(new Meter(budget));
  const all = asJobs(problem);
  const candidates = sortedOrder(all.release).filter((job) => fitsAlone(all, job));
  const required = requiredOrder ?? placeRequired(all, space.meter);
  if ('status' in required) return required;

  const blocks: Block[] = [];
  const turn = new Uint32Array(all.count);
  required.forEach((id, at) => {
    turn[id] = at;
  });
  let solver = AGREEABLE;
  for (const ids of splitIntoBlocks(all, candidates)) {
    const jobs = select(all, ids);
    if (!isAgreeable(jobs)) solver = GENERAL;
    const order = [...indicesWhere(jobs.count, (job) => isRequired(jobs, job))];
    order.sort((a, b) => turn[ids[a]] - turn[ids[b]]);
    blocks.push({ ids, search: new BlockSearch(jobs, order, space) });
  }
  const searches = blocks.map((block) => block.search);
  improve(searches, sum(all.weight), space.meter, budget);
  return assemble(all, blocks, solver);
}

/** Gives every unproved block a round in turn, so that a hard one starves no other. Only the last sets the finish. */
function improve(searches: BlockSearch[], totalWeight: number, meter: Meter, budget: Budget): void {
  let lateWeight = searches.reduce((left, search) => left - search.sequence.weight, totalWeight);
  let lowerBound = searches.reduce((left, search) => left - search.upperBound, totalWeight);
  budget.report?.(lateWeight, lowerBound);
  let open = searches.filter((search) => !search.isWeightProved);
  for (let round = 0; open.length > 0 && !meter.check(); round++) {
    open = open.filter((search) => {
      if (meter.spend(STEPS_TO_START_A_ROUND)) return false;
      const { sequence, upperBound } = search;
      const canGoOn = search.improveWeight(round);
      lateWeight -= search.sequence.weight - sequence.weight;
      lowerBound += upperBound - search.upperBound;
      budget.report?.(lateWeight, lowerBound);
      return canGoOn && !search.isWeightProved;
    });
  }
  const last = searches.at(-1);
  for (let round = 0; last?.isWeightProved && !last.isFinishProved && !meter.check(); round++) {
    if (!last.improveFinish(round)) break;
  }
}

function assemble(all: WindowedJobs, blocks: Block[], solver: string): Schedule {
  const onTime = blocks.flatMap(({ ids, search }) => search.sequence.order.map((job) => ids[job]));
  // A search that was cut short may have left out a job that is on time even at the end.
  const { order, onTimeCount, lateWeight } = withLateJobsLast(all, Uint32Array.from(onTime));
  const lowerBound = blocks.reduce((left, { search }) => left - search.upperBound, sum(all.weight));
  const finishIsMinimal =
    blocks.every(({ search }) => search.isWeightProved) && (blocks.at(-1)?.search.isFinishProved ?? true);
  const status = statusOf(lateWeight, lowerBound);
  return { status, solver, order, onTimeCount, lateWeight, lowerBound, finishIsMinimal };
}
