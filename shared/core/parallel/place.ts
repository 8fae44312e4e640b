import type { Budget, Conflict, Undecided } from '../problem.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { emptySequences, endsOf, type Instance, instanceOf, type Sequences } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { inOrderOf } from '../single/deadlines/raise.ts';
import { placeRequired } from '../single/release/required.ts';
import { shareOf } from '../support/budget.ts';
import { flagsAt, subproblem } from '../support/columns.ts';
import { gatherIndices, identity } from '../support/indices.ts';
import { Meter } from '../support/meter.ts';
import { type Clash, findClashAround, findOverload } from './conflict.ts';
import { searchSchedules } from './search.ts';

export const POOL = 'pool';
/** A clash that shows around none of the first few jobs to miss is unlikely to be a local one. */
const MAX_NEIGHBOURHOODS = 8;
/** Those searches are a courtesy, and together get about a second. */
const CHECKS_FOR_NEIGHBOURHOODS = 1000;

/** Runs in which each of these jobs ends by its time. That is a pool's own problem, with no job late. */
export function placeJobs(
  instance: Instance,
  jobs: Uint32Array,
  endBy: Float64Array,
  budget: Budget,
): Sequences | Conflict | Undecided {
  const count = endBy.length;
  if (instance.machineCount === 1) {
    const order = placeRequired({ ...instance, count, due: endBy, required: flagsAt(count, jobs) }, new Meter(budget));
    return 'status' in order ? order : [order];
  }

  const ids = inOrderOf(endBy, jobs);
  const columns = subproblem({ processing: instance.processing, release: instance.release, due: endBy }, ids);
  const part = { ...instanceOf(columns), machineCount: instance.machineCount };
  const found = placeAllOf(part, budget);
  if (!found) return { status: 'unknown', solver: POOL };
  if ('jobs' in found)
    return { ...found, status: 'infeasible', solver: POOL, jobs: gatherIndices(ids, found.jobs).sort() };
  return found.map((sequence) => sequence.map((job) => ids[job]));
}

function placeAllOf(instance: Instance, budget: Budget): Sequences | Clash | undefined {
  const { processing, release, due } = instance;
  const all = identity(due.length);
  const hopeless = all.find((job) => !fitsAlone(instance, job));
  if (hopeless !== undefined) {
    const missesBy = Math.min(release[hopeless] + processing[hopeless] - due[hopeless], Number.MAX_SAFE_INTEGER);
    return { jobs: Uint32Array.of(hopeless), missesBy };
  }
  const idle = emptySequences(instance);
  const plain = dispatch(instance, { sequences: idle, endBy: due }, all, due);
  const ends = endsOf(instance, plain);
  const missed = all.filter((job) => ends[job] === Infinity);
  if (missed.length === 0) return plain;

  const meter = new Meter(shareOf(budget, CHECKS_FOR_NEIGHBOURHOODS));
  let clash = findOverload(instance);
  for (const job of missed.subarray(0, MAX_NEIGHBOURHOODS)) clash ??= findClashAround(instance, job, meter);
  if (clash) return clash;

  // The search may stop as soon as it shows that some job must be late.
  let isRuledOut = false;
  const { best, lowerBound } = searchSchedules(instance, idle, {
    isSpent: () => isRuledOut || budget.isSpent(),
    memoryBytes: budget.memoryBytes,
    report: (_, bound) => {
      isRuledOut = bound > 0;
    },
  });
  if (best.lateWeight === 0) return best.sequences;
  return lowerBound > 0 ? { jobs: all, missesBy: 1 } : undefined;
}
