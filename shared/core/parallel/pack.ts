import { Annealer } from '../sequencing/annealing/annealer.ts';
import { dispatch } from '../sequencing/dispatch.ts';
import { endsOf, idleRuns, type Runs, type Shop } from '../sequencing/instance.ts';
import { deadlinesOf } from '../single/deadlines/raise.ts';
import { sum } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import type { Meter } from '../support/meter.ts';
import { Random } from '../support/random.ts';

/** The sets share the moves, and with more of them each would get too few to succeed. */
const MAX_SETS = 3;

/**
 * Tries to put one of these sets of jobs on time, of those that leave a late weight within the range. With the set
 * given, annealing has only to share it out, and finds tight fits that it would seldom stumble on.
 */
export function packBestOf(
  shop: Shop,
  sets: readonly Uint32Array[],
  range: { least: number; most: number },
  movesAJob: number,
  meter: Meter,
): Runs | undefined {
  const total = sum(shop.weight);
  const distinct = [...new Map(sets.map((jobs) => [jobs.join(), jobs])).values()];
  const tried = distinct
    .map((jobs) => ({ jobs, lateWeight: total - sum(gather(shop.weight, jobs)) }))
    .filter(({ lateWeight }) => lateWeight >= range.least && lateWeight <= range.most)
    .sort((a, b) => a.lateWeight - b.lateWeight)
    .slice(0, MAX_SETS);
  const strict = { ...shop, deadline: deadlinesOf(shop, shop.deadline, new Uint8Array(shop.due.length).fill(1)) };
  const annealer = new Annealer(strict, 1, new Random(movesAJob));
  for (const { jobs } of tried) {
    const overrunning = dispatch(shop, { runs: idleRuns(shop), endBy: shop.due }, jobs);
    const runs = annealer.pack(overrunning, movesAJob / tried.length, meter);
    // A set may have left out a job that has a deadline.
    if (runs && endsOf(shop, runs).every((end, job) => end <= shop.deadline[job])) return runs;
  }
  return undefined;
}
