import { indicesWhere, sum } from '../columns.ts';
import { Meter } from '../meter.ts';
import type { Budget, Conflict, Problem, Schedule, Solution, Undecided } from '../problem.ts';
import { statusOf, withLateJobsLast } from '../sequence.ts';
import { identity, sortedOrder } from '../sort.ts';
import { isAgreeable } from './agreeable.ts';
import { BlockSearch } from './block.ts';
import { placeAll } from './carlier.ts';
import { explainConflict } from './conflict.ts';
import { endAfter, fitsAlone, isRequired, select, type WindowedJobs } from './jobs.ts';
import { Workspace } from './relaxation.ts';

const AGREEABLE = 'kise-ibaraki-mine';
const GENERAL = 'master-sequence';
/** A block has fixed costs in time and memory, so the smallest are joined. */
const FEWEST_IN_BLOCK = 24;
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
  const hopeless = identity(all.count).find((job) => isRequired(all, job) && !fitsAlone(all, job));
  if (hopeless !== undefined) {
    const missesBy = endAfter(all, hopeless, 0) - all.due[hopeless];
    return { status: 'infeasible', solver: GENERAL, jobs: Uint32Array.of(hopeless), missesBy };
  }

  const candidates = sortedOrder(all.release).filter((job) => fitsAlone(all, job));
  const required = requiredOrder ?? placeRequired(all, candidates, space.meter);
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

function asJobs({ processing, due, weight, required, release }: Problem): WindowedJobs {
  const count = processing.length;
  return {
    count,
    processing,
    due,
    release: release ?? new Float64Array(count),
    weight: processing.map((_, job) => (required?.[job] ? 0 : (weight?.[job] ?? 1))),
    required: required ?? new Uint8Array(count),
  };
}

/** An order in which all required jobs are on time. */
function placeRequired(all: WindowedJobs, candidates: Uint32Array, meter: Meter): number[] | Conflict | Undecided {
  const sequence: number[] = [];
  let isUndecided = false;
  for (const ids of splitIntoBlocks(
    all,
    candidates.filter((job) => isRequired(all, job)),
  )) {
    const jobs = select(all, ids);
    const placement = placeAll(jobs, meter);
    if (placement.status === 'conflict') {
      const { group, missesBy } = explainConflict(jobs, placement.group, meter);
      return { status: 'infeasible', solver: GENERAL, jobs: group.map((job) => ids[job]).sort(), missesBy };
    }
    if (placement.status === 'unknown') isUndecided = true;
    else for (const job of placement.sequence) sequence.push(ids[job]);
  }
  return isUndecided ? { status: 'unknown', solver: GENERAL } : sequence;
}

/** Cuts jobs in release order wherever those before, if on time, are sure to have ended by the next release. */
function* splitIntoBlocks(all: WindowedJobs, ids: Uint32Array): Generator<Uint32Array> {
  let first = 0;
  let lastDue = 0;
  let load = 0;
  for (let at = 0; at < ids.length; at++) {
    const job = ids[at];
    lastDue = Math.max(lastDue, all.due[job]);
    load += all.processing[job];
    const isLast = at + 1 === ids.length;
    const isClear = isLast || all.release[ids[at + 1]] >= Math.min(lastDue, all.release[job] + load);
    if (!isLast && (!isClear || at + 1 - first < FEWEST_IN_BLOCK)) continue;
    yield ids.subarray(first, at + 1);
    first = at + 1;
    lastDue = load = 0;
  }
}

/** Gives every unproved block a round in turn, so that a hard one starves no other. Only the last sets the finish. */
function improve(searches: BlockSearch[], totalWeight: number, meter: Meter, budget: Budget): void {
  let lateWeight = searches.reduce((left, search) => left - search.lineup.weight, totalWeight);
  let lowerBound = searches.reduce((left, search) => left - search.ceiling, totalWeight);
  budget.report?.(lateWeight, lowerBound);
  let open = searches.filter((search) => !search.isWeightProved);
  for (let round = 0; open.length > 0 && !meter.check(); round++) {
    open = open.filter((search) => {
      if (meter.spend(STEPS_TO_START_A_ROUND)) return false;
      const { lineup, ceiling } = search;
      const canGoOn = search.improveWeight(round);
      lateWeight -= search.lineup.weight - lineup.weight;
      lowerBound += ceiling - search.ceiling;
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
  const onTime = blocks.flatMap(({ ids, search }) => search.lineup.sequence.map((job) => ids[job]));
  // A search that was cut short may have left out a job that is on time even at the end.
  const { order, onTimeCount, lateWeight } = withLateJobsLast(all, Uint32Array.from(onTime));
  const lowerBound = blocks.reduce((left, { search }) => left - search.ceiling, sum(all.weight));
  const finishIsMinimal =
    blocks.every(({ search }) => search.isWeightProved) && (blocks.at(-1)?.search.isFinishProved ?? true);
  const status = statusOf(lateWeight, lowerBound);
  return { status, solver, order, onTimeCount, lateWeight, lowerBound, finishIsMinimal };
}
