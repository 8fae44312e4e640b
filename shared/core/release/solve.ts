import type { Budget, Conflict, Problem, Schedule, Solution, Undecided } from '../problem.ts';
import { identity, sortedOrder } from '../sort.ts';
import { isAgreeable } from './agreeable.ts';
import { BlockSearch } from './block.ts';
import { placeAll } from './carlier.ts';
import { explainConflict } from './conflict.ts';
import { endAfter, fitsAlone, isRequired, type Jobs, select, total } from './jobs.ts';
import { Meter } from './meter.ts';
import { Workspace } from './relaxation.ts';

const AGREEABLE = 'kise-ibaraki-mine';
const GENERAL = 'master-sequence';
/** A block has fixed costs in time and memory, so the smallest are joined. */
const FEWEST_IN_BLOCK = 24;

/** Jobs that compete with no others for the machine. */
interface Block {
  /** Each job's index in the problem. */
  readonly ids: Uint32Array;
  readonly search: BlockSearch;
}

/** The solver for jobs with release dates, with or without weights and required jobs. */
export function solveWithReleases(problem: Problem, budget: Budget): Solution {
  const space = new Workspace(new Meter(budget));
  const all = asJobs(problem);
  const hopeless = identity(all.count).find((job) => isRequired(all, job) && !fitsAlone(all, job));
  if (hopeless !== undefined) {
    const missesBy = endAfter(all, hopeless, 0) - all.due[hopeless];
    return { status: 'infeasible', solver: GENERAL, jobs: Uint32Array.of(hopeless), missesBy };
  }

  const candidates = sortedOrder(all.release).filter((job) => fitsAlone(all, job));
  const required = placeRequired(all, candidates, space.meter);
  if ('status' in required) return required;

  const blocks: Block[] = [];
  const indexInBlock = new Uint32Array(all.count);
  let placed = 0;
  let solver = AGREEABLE;
  for (const ids of splitIntoBlocks(all, candidates)) {
    const jobs = select(all, ids);
    if (!isAgreeable(jobs)) solver = GENERAL;
    const first = placed;
    ids.forEach((id, job) => {
      indexInBlock[id] = job;
      if (isRequired(all, id)) placed++;
    });
    const order = required.slice(first, placed).map((id) => indexInBlock[id]);
    blocks.push({ ids, search: new BlockSearch(jobs, order, space) });
  }
  improve(
    blocks.map((block) => block.search),
    space.meter,
  );
  return assemble(all, blocks, solver);
}

function asJobs({ processing, due, weight, required, release }: Problem): Jobs {
  const count = processing.length;
  return {
    count,
    processing,
    due,
    release: release ?? new Float64Array(count),
    weight: processing.map((_, job) => (required?.[job] ? 0 : (weight?.[job] ?? 1))),
  };
}

/** An order in which all required jobs are on time, by release where they lie in different blocks. */
function placeRequired(all: Jobs, candidates: Uint32Array, meter: Meter): number[] | Conflict | Undecided {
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
function* splitIntoBlocks(all: Jobs, ids: Uint32Array): Generator<Uint32Array> {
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
function improve(searches: BlockSearch[], meter: Meter): void {
  let open = searches.filter((search) => !search.isGainProved);
  for (let round = 0; open.length > 0 && !meter.check(); round++) {
    open = open.filter((search) => !meter.spend(1000) && search.improveGain(round) && !search.isGainProved);
  }
  const last = searches.at(-1);
  for (let round = 0; last?.isGainProved && !last.isFinishProved && !meter.check(); round++) {
    if (!last.improveFinish(round)) break;
  }
}

function assemble(all: Jobs, blocks: Block[], solver: string): Schedule {
  const order = new Uint32Array(all.count);
  const isOnTime = new Uint8Array(all.count);
  let onTimeCount = 0;
  let time = 0;
  let lateWeight = total(all.weight);
  let lowerBound = lateWeight;
  const run = (job: number): void => {
    order[onTimeCount++] = job;
    isOnTime[job] = 1;
    time = endAfter(all, job, time);
    lateWeight -= all.weight[job];
  };

  for (const { ids, search } of blocks) {
    for (const job of search.plan.sequence) run(ids[job]);
    lowerBound -= search.ceiling;
  }
  // A search that was cut short may have left out a job that is on time even at the end.
  for (let job = 0; job < all.count; job++) {
    if (!isOnTime[job] && endAfter(all, job, time) <= all.due[job]) run(job);
  }
  for (let job = 0, at = onTimeCount; job < all.count; job++) if (!isOnTime[job]) order[at++] = job;

  const isOptimal = lateWeight === lowerBound;
  const finishIsMinimal =
    blocks.every(({ search }) => search.isGainProved) && (blocks.at(-1)?.search.isFinishProved ?? true);
  return {
    status: isOptimal ? 'optimal' : 'feasible',
    solver,
    order,
    onTimeCount,
    lateWeight,
    lowerBound,
    finishIsMinimal,
  };
}
