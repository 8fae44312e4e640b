// Feasibility: sequences in which some jobs all end by given times. That is a pool's own problem, with no job late.
import type { Budget, Conflict, Solver, Undecided } from '../problem.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { emptySequences, endsOf, type Instance, instanceOf, keeps, type Sequences } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { withAbsentJobs } from '../sequencing/warm-start.ts';
import { placeRequired } from '../single/release/required.ts';
import { shareOf } from '../support/budget.ts';
import { indicesWhere, subproblem } from '../support/columns.ts';
import { flagsAt, gatherIndices, identity } from '../support/indices.ts';
import { Meter } from '../support/meter.ts';
import { inOrderOf } from '../support/sort.ts';
import { type ConflictSet, findConflictAround, findOverload } from './conflict.ts';
import { searchSchedules } from './search.ts';

export const POOL = 'pool';

const TUNING = {
  /** A conflict that shows around none of the first few jobs to miss is unlikely to be a local one. */
  maxNeighbourhoods: 8,
  /** Those searches only serve to explain a conflict, and together get about a second. */
  checksForNeighbourhoods: 1000,
};

/** With `explains`, a conflict is narrowed down to a small group, which takes further searches. */
export function placeJobs(
  instance: Instance,
  jobs: Uint32Array,
  endBy: Float64Array,
  budget: Budget,
  solveSimpler: Solver,
  explains = true,
): Sequences | Conflict | Undecided {
  const count = endBy.length;
  if (instance.machineCount === 1) {
    const all = { ...instance, count, due: endBy, required: flagsAt(count, jobs) };
    const order = placeRequired(all, new Meter(budget), explains);
    return 'status' in order ? order : [order];
  }

  const ids = inOrderOf(endBy, jobs);
  const columns = subproblem({ processing: instance.processing, release: instance.release, due: endBy }, ids);
  const part = { ...instanceOf(columns), machineCount: instance.machineCount };
  const found = placeAllOf(part, budget, solveSimpler, explains);
  if (!found) return { status: 'unknown', solver: POOL };
  if (!('jobs' in found)) return found.map((sequence) => sequence.map((job) => ids[job]));
  return { ...found, status: 'infeasible', solver: POOL, jobs: gatherIndices(ids, found.jobs).sort() };
}

/** Places every job that has a time, for a caller that need not know why that fails. */
export function findFeasible(
  instance: Instance,
  endBy: Float64Array,
  budget: Budget,
  solveSimpler: Solver,
): Sequences | undefined {
  const jobs = indicesWhere(endBy.length, (job) => endBy[job] < Infinity);
  const placed = placeJobs(instance, jobs, endBy, budget, solveSimpler, false);
  return 'status' in placed ? undefined : placed;
}

/** A dispatch does not keep a machine free for a job with no slack, such as a pinned one, unless that is promised. */
function dispatchAroundFixedJobs(instance: Instance): Sequences | undefined {
  const { processing, release, due } = instance;
  const fixed = indicesWhere(due.length, (job) => release[job] + processing[job] === due[job]);
  if (fixed.length === 0) return undefined;
  const sequences = dispatch(instance, { sequences: emptySequences(instance), endBy: due }, fixed, due);
  return withAbsentJobs(instance, sequences, due);
}

function placeAllOf(
  instance: Instance,
  budget: Budget,
  solveSimpler: Solver,
  explains: boolean,
): Sequences | ConflictSet | undefined {
  const { processing, release, due } = instance;
  const all = identity(due.length);
  const hopeless = all.find((job) => !fitsAlone(instance, job));
  if (hopeless !== undefined) {
    const missesBy = Math.min(release[hopeless] + processing[hopeless] - due[hopeless], Number.MAX_SAFE_INTEGER);
    return { jobs: Uint32Array.of(hopeless), missesBy };
  }
  const empty = emptySequences(instance);
  const plain = dispatch(instance, { sequences: empty, endBy: due }, all, due);
  const ends = endsOf(instance, plain);
  const missed = all.filter((job) => ends[job] === Infinity);
  if (missed.length === 0) return plain;
  const aroundFixed = dispatchAroundFixedJobs(instance);
  if (aroundFixed && keeps(instance, aroundFixed, due)) return aroundFixed;

  const meter = new Meter(shareOf(budget, TUNING.checksForNeighbourhoods));
  let conflict = findOverload(instance);
  for (const job of missed.subarray(0, explains ? TUNING.maxNeighbourhoods : 0)) {
    conflict ??= findConflictAround(instance, job, meter);
  }
  if (conflict) return conflict;

  // The search may stop as soon as it shows that some job must be late.
  let isRuledOut = false;
  const untilRuledOut: Budget = {
    isSpent: () => isRuledOut || budget.isSpent(),
    memoryBytes: budget.memoryBytes,
    report: (_, bound) => {
      isRuledOut = bound > 0;
    },
  };
  const { best, lowerBound } = searchSchedules(instance, empty, untilRuledOut, { solveSimpler });
  if (best.lateWeight === 0) return best.sequences;
  return lowerBound > 0 ? { jobs: all, missesBy: 1 } : undefined;
}
