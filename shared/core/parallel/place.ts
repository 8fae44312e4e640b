import type { Budget, Conflict, Undecided } from '../problem.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { endsOf, idleRuns, type Runs, type Shop, shopOf } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { inOrderOf } from '../single/deadlines/raise.ts';
import { placeRequired } from '../single/release/required.ts';
import { shareOf } from '../support/budget.ts';
import { flagsAt, subproblem } from '../support/columns.ts';
import { gatherIndices, identity } from '../support/indices.ts';
import { Meter } from '../support/meter.ts';
import { type Clash, findClashAround, findOverload } from './conflict.ts';
import { searchRosters } from './search.ts';

export const POOL = 'pool';
/** A clash that shows around none of the first few jobs to miss is unlikely to be a local one. */
const MAX_NEIGHBOURHOODS = 8;
/** Those searches are a courtesy, and together get about a second. */
const CHECKS_FOR_NEIGHBOURHOODS = 1000;

/** Runs in which each of these jobs ends by its time. That is a pool's own problem, with no job late. */
export function placeJobs(
  shop: Shop,
  jobs: Uint32Array,
  endBy: Float64Array,
  budget: Budget,
): Runs | Conflict | Undecided {
  const count = endBy.length;
  if (shop.machineCount === 1) {
    const order = placeRequired({ ...shop, count, due: endBy, required: flagsAt(count, jobs) }, new Meter(budget));
    return 'status' in order ? order : [order];
  }

  const ids = inOrderOf(endBy, jobs);
  const columns = subproblem({ processing: shop.processing, release: shop.release, due: endBy }, ids);
  const part = { ...shopOf(columns), machineCount: shop.machineCount };
  const found = placeAllOf(part, budget);
  if (!found) return { status: 'unknown', solver: POOL };
  if ('jobs' in found)
    return { ...found, status: 'infeasible', solver: POOL, jobs: gatherIndices(ids, found.jobs).sort() };
  return found.map((run) => run.map((job) => ids[job]));
}

function placeAllOf(shop: Shop, budget: Budget): Runs | Clash | undefined {
  const { processing, release, due } = shop;
  const all = identity(due.length);
  const hopeless = all.find((job) => !fitsAlone(shop, job));
  if (hopeless !== undefined) {
    const missesBy = Math.min(release[hopeless] + processing[hopeless] - due[hopeless], Number.MAX_SAFE_INTEGER);
    return { jobs: Uint32Array.of(hopeless), missesBy };
  }
  const idle = idleRuns(shop);
  const plain = dispatch(shop, { runs: idle, endBy: due }, all, due);
  const ends = endsOf(shop, plain);
  const missed = all.filter((job) => ends[job] === Infinity);
  if (missed.length === 0) return plain;

  const meter = new Meter(shareOf(budget, CHECKS_FOR_NEIGHBOURHOODS));
  let clash = findOverload(shop);
  for (const job of missed.subarray(0, MAX_NEIGHBOURHOODS)) clash ??= findClashAround(shop, job, meter);
  if (clash) return clash;

  // The search may stop as soon as it shows that some job must be late.
  let isRuledOut = false;
  const { best, lowerBound } = searchRosters(shop, idle, {
    isSpent: () => isRuledOut || budget.isSpent(),
    memoryBytes: budget.memoryBytes,
    report: (_, bound) => {
      isRuledOut = bound > 0;
    },
  });
  if (best.lateWeight === 0) return best.runs;
  return lowerBound > 0 ? { jobs: all, missesBy: 1 } : undefined;
}
