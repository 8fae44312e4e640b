import type { Budget, Schedule, Solver } from '../problem.ts';
import { type Instance, requiredOf } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { chooseOnTime } from '../single/deadlines/choose.ts';
import { select, type WindowedJobs } from '../single/release/jobs.ts';
import { relaxPreemptively } from '../single/release/preemptive.ts';
import { firstAtLeast } from '../support/bisect.ts';
import { indicesWhere, sum, wholeTimes } from '../support/columns.ts';
import { gather } from '../support/indices.ts';
import { Meter } from '../support/meter.ts';
import { inOrderOf } from '../support/sort.ts';

/** The answer to an easier problem. */
export interface Estimate {
  readonly lowerBound: number;
  /** The jobs that it has on time, ascending. */
  readonly onTime: Uint32Array;
}

/** One machine as fast as the whole pool can do all that the pool can. Release dates are ignored. */
export function solveOnFastMachine(instance: Instance, budget: Budget, solveSimpler: Solver): Estimate {
  const { processing } = instance;
  const { due, deadline } = poolTimeBy(instance);
  const weight = instance.weight.map((value, job) => (fitsAlone(instance, job) ? value : 0));
  const hopeless = sum(instance.weight) - sum(weight);

  if (deadline.some((time, job) => time < Infinity && time !== due[job])) {
    const { isOnTime, lowerBound } = chooseOnTime({ processing, due, weight }, deadline, budget);
    return { lowerBound: hopeless + lowerBound, onTime: indicesWhere(due.length, (job) => isOnTime[job]) };
  }
  const required = new Uint8Array(due.length).map((_, job) => +(deadline[job] < Infinity));
  const { order, onTimeCount, lowerBound } = solveSimpler({ processing, due, weight, required }, budget) as Schedule;
  return { lowerBound: hopeless + lowerBound, onTime: order.slice(0, onTimeCount).sort() };
}

/**
 * For each due date and deadline, the most work that the pool can have done on the jobs that must end by then. Each
 * machine ends that work with a different job, so it is the sum of the latest of those times, one for each machine.
 */
function poolTimeBy(instance: Instance): { due: Float64Array; deadline: Float64Array } {
  const { machineCount } = instance;
  // Every job has ended once all the work is done, which also keeps the times safe integers.
  const work = sum(instance.processing);
  const others = instance.deadline.filter((time, job) => time !== instance.due[job] && time < Infinity);
  const times = Float64Array.from([...instance.due, ...others], (time) => Math.max(0, Math.min(work, time))).sort();
  const totals = new Float64Array(times.length);
  for (let at = 0, total = 0; at < times.length; at++) {
    // A total that reaches the work stays there, and one below it is exact.
    if (total < work) total = total - (at < machineCount ? 0 : times[at - machineCount]) + times[at];
    totals[at] = Math.min(work, total);
  }
  const stretched = (time: number): number =>
    time < 0 || time === Infinity ? time : totals[firstAtLeast(times, time + 1) - 1];
  return { due: instance.due.map(stretched), deadline: instance.deadline.map(stretched) };
}

/** With release dates the fast machine must be able to interrupt jobs, so only its preemptive relaxation is a bound. */
export function relaxOnFastMachine(
  instance: Instance,
  budget: Budget,
): Estimate & { readonly multipliers: Float64Array } {
  const possible = indicesWhere(instance.due.length, (job) => fitsAlone(instance, job));
  const { ids, jobs } = instance.hasReleases ? onFastMachine(instance, possible) : withoutReleases(instance, possible);
  const preemptive = relaxPreemptively(jobs, new Meter(budget));
  const multipliers = new Float64Array(instance.due.length);
  ids.forEach((id, job) => {
    multipliers[id] = preemptive.multipliers[job];
  });
  const onTime = ids.filter((_, job) => 2 * preemptive.kept[job] >= jobs.processing[job]).sort();
  return { lowerBound: sum(instance.weight) - preemptive.upperBound, onTime, multipliers };
}

function withoutReleases(instance: Instance, ids: Uint32Array): { ids: Uint32Array; jobs: WindowedJobs } {
  const due = poolTimeBy(instance).due;
  return {
    ids,
    jobs: select(
      { ...instance, count: due.length, due, release: new Float64Array(due.length), required: requiredOf(instance) },
      ids,
    ),
  };
}

/** Some jobs on the fast machine in release order, with their indices in the instance. None may be due before 0. */
export function onFastMachine(
  instance: Instance,
  chosen: Uint32Array,
): { ids: Uint32Array; jobs: WindowedJobs; tick: number } {
  const ids = inOrderOf(instance.release, chosen);
  const release = gather(instance.release, ids);
  const processing = gather(instance.processing, ids);
  const horizon = (release.at(-1) ?? 0) + sum(processing);
  // Rounding all times down to a longer tick keeps every schedule possible, and the stretched times safe.
  const tick = Math.max(1, Math.ceil((horizon / 2 ** 52) * instance.machineCount));
  const stretched = (time: number): number => wholeTimes(Math.min(time, horizon), tick) * instance.machineCount;
  const picked = select({ ...instance, count: instance.due.length, required: requiredOf(instance) }, ids);
  const jobs = {
    ...picked,
    processing: processing.map((length) => wholeTimes(length, tick)),
    release: release.map(stretched),
    due: picked.due.map(stretched),
  };
  return { ids, jobs, tick };
}
