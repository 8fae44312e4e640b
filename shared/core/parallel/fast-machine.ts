import { solveOneMachine } from '../one-machine.ts';
import type { Budget, Schedule } from '../problem.ts';
import { requiredOf, type Shop } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { chooseOnTime } from '../single/deadlines/choose.ts';
import { select, type WindowedJobs } from '../single/release/jobs.ts';
import { relaxToFluid } from '../single/release/preemptive.ts';
import { firstAtLeast } from '../support/bisect.ts';
import { indicesWhere, sum, wholeTimes } from '../support/columns.ts';
import { gather, gatherIndices } from '../support/indices.ts';
import { Meter } from '../support/meter.ts';
import { sortedOrder } from '../support/sort.ts';

/** The answer to an easier problem. */
export interface Estimate {
  readonly lowerBound: number;
  /** The jobs that it has on time, ascending. */
  readonly onTime: Uint32Array;
}

/** One machine as fast as the whole pool can do all that the pool can. Release dates are ignored. */
export function solveOnFastMachine(shop: Shop, budget: Budget): Estimate {
  const { processing } = shop;
  const { due, deadline } = poolTimeBy(shop);
  const weight = shop.weight.map((value, job) => (fitsAlone(shop, job) ? value : 0));
  const hopeless = sum(shop.weight) - sum(weight);

  if (deadline.some((time, job) => time < Infinity && time !== due[job])) {
    const { isOnTime, lowerBound } = chooseOnTime({ processing, due, weight }, deadline, budget);
    return { lowerBound: hopeless + lowerBound, onTime: indicesWhere(due.length, (job) => isOnTime[job]) };
  }
  const required = new Uint8Array(due.length).map((_, job) => +(deadline[job] < Infinity));
  const { order, onTimeCount, lowerBound } = solveOneMachine({ processing, due, weight, required }, budget) as Schedule;
  return { lowerBound: hopeless + lowerBound, onTime: order.slice(0, onTimeCount).sort() };
}

/**
 * For each due date and deadline, the most work that the pool can have done on the jobs that must end by then. Each
 * machine ends that work with a different job, so it is the sum of the latest of those times, one for each machine.
 */
function poolTimeBy(shop: Shop): { due: Float64Array; deadline: Float64Array } {
  const { machineCount } = shop;
  // Every job has ended once all the work is done, which also keeps the times safe integers.
  const work = sum(shop.processing);
  const others = shop.deadline.filter((time, job) => time !== shop.due[job] && time < Infinity);
  const times = Float64Array.from([...shop.due, ...others], (time) => Math.max(0, Math.min(work, time))).sort();
  const totals = new Float64Array(times.length);
  for (let at = 0, total = 0; at < times.length; at++) {
    // A total that reaches the work stays there, and one below it is exact.
    if (total < work) total = total - (at < machineCount ? 0 : times[at - machineCount]) + times[at];
    totals[at] = Math.min(work, total);
  }
  const stretched = (time: number): number =>
    time < 0 || time === Infinity ? time : totals[firstAtLeast(times, time + 1) - 1];
  return { due: shop.due.map(stretched), deadline: shop.deadline.map(stretched) };
}

/** With release dates the fast machine must be able to interrupt jobs, so only its fluid relaxation is a bound. */
export function relaxOnFastMachine(shop: Shop, budget: Budget): Estimate & { readonly prices: Float64Array } {
  const possible = indicesWhere(shop.due.length, (job) => fitsAlone(shop, job));
  const { ids, jobs } = shop.hasReleases ? onFastMachine(shop, possible) : withoutReleases(shop, possible);
  const fluid = relaxToFluid(jobs, new Meter(budget));
  const prices = new Float64Array(shop.due.length);
  ids.forEach((id, job) => {
    prices[id] = fluid.prices[job];
  });
  const onTime = ids.filter((_, job) => 2 * fluid.kept[job] >= jobs.processing[job]).sort();
  return { lowerBound: sum(shop.weight) - fluid.ceiling, onTime, prices };
}

function withoutReleases(shop: Shop, ids: Uint32Array): { ids: Uint32Array; jobs: WindowedJobs } {
  const due = poolTimeBy(shop).due;
  return {
    ids,
    jobs: select(
      { ...shop, count: due.length, due, release: new Float64Array(due.length), required: requiredOf(shop) },
      ids,
    ),
  };
}

/** Some jobs on the fast machine in release order, with their indices in the shop. None may be due before 0. */
export function onFastMachine(shop: Shop, chosen: Uint32Array): { ids: Uint32Array; jobs: WindowedJobs; tick: number } {
  const ids = gatherIndices(chosen, sortedOrder(gather(shop.release, chosen)));
  const release = gather(shop.release, ids);
  const processing = gather(shop.processing, ids);
  const horizon = (release.at(-1) ?? 0) + sum(processing);
  // Rounding all times down to a longer tick keeps every schedule possible, and the stretched times safe.
  const tick = Math.max(1, Math.ceil((horizon / 2 ** 52) * shop.machineCount));
  const stretched = (time: number): number => wholeTimes(Math.min(time, horizon), tick) * shop.machineCount;
  const picked = select({ ...shop, count: shop.due.length, required: requiredOf(shop) }, ids);
  const jobs = {
    ...picked,
    processing: processing.map((length) => wholeTimes(length, tick)),
    release: release.map(stretched),
    due: picked.due.map(stretched),
  };
  return { ids, jobs, tick };
}
