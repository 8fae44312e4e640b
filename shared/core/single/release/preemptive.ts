import { fitsAlone } from '../../sequencing/timing.ts';
import type { Meter } from '../../support/meter.ts';
import { sortedOrder } from '../../support/sort.ts';
import { density, isRequired, type WindowedJobs } from './jobs.ts';
import { LoadTree } from './load-tree.ts';

/** Done even with a spent budget, in a fraction of a second, so that a large file still gets a guided schedule. */
const FREE_STEPS = 400_000;

/** The time from one job's release to another's due date. */
export interface Window {
  readonly opens: number;
  readonly closes: number;
}

/**
 * The relaxation in which a job may be interrupted, and its weight counts in proportion to the part that is on time.
 */
export interface PreemptiveRelaxation {
  /** No sequence weighs more. Negative if the required jobs do not fit. */
  readonly upperBound: number;
  /** The ticks of each job that are on time. */
  readonly kept: Float64Array;
  /** Each job's Lagrange multiplier: the weight that other jobs could put in the machine time that it needs. */
  readonly multipliers: Float64Array;
  /** The windows that set those multipliers. */
  readonly fullWindows: readonly Window[];
}

/**
 * Takes jobs by due date and sheds the least dense work that relieves each overload. The feasible amounts form
 * a polymatroid, so this is exact. If the budget runs out, what was shed until then still gives a true bound.
 */
export function relaxPreemptively(jobs: WindowedJobs, meter: Meter): PreemptiveRelaxation {
  const { count, processing, release, due, weight } = jobs;
  const load = new LoadTree(jobs);
  const { kept } = load;
  const byDue = sortedOrder(due);
  // Each overloaded stretch, from a job's release to a step's due date, and the density shed there.
  const sheddings: { step: number; from: number; density: number }[] = [];
  const multipliers = new Float64Array(count);
  const fullWindows: Window[] = [];

  for (let step = 0; step < count; step++) {
    const job = byDue[step];
    if (!fitsAlone(jobs, job)) {
      if (isRequired(jobs, job)) return { upperBound: -1, kept, multipliers, fullWindows };
      continue;
    }
    if (step + sheddings.length > FREE_STEPS && meter.spend(100)) {
      kept[job] = processing[job];
      continue;
    }
    load.keep(job, processing[job]);
    while (load.end > due[job]) {
      const from = load.lastBusyStart();
      const victim = load.leastDenseFrom(from);
      if (isRequired(jobs, victim)) return { upperBound: -1, kept, multipliers, fullWindows };
      const relief = load.end - Math.max(due[job], load.endFrom(victim + 1));
      load.keep(victim, Math.max(0, kept[victim] - relief));
      meter.spend(20);
      sheddings.push({ step, from, density: density(jobs, victim) });
    }
  }

  // A job's multiplier is set by the densest work shed from a stretch that holds its window: a Fenwick tree of maxima.
  const densest = new Float64Array(count + 1);
  const densestAround = (first: number): number => {
    let most = 0;
    for (let at = first + 1; at > 0; at -= at & -at) most = Math.max(most, densest[at]);
    return most;
  };
  for (let step = count - 1, next = sheddings.length - 1; step >= 0; step--) {
    const job = byDue[step];
    for (; next >= 0 && sheddings[next].step === step; next--) {
      const { from, density: shed } = sheddings[next];
      if (shed <= densestAround(from)) continue;
      fullWindows.push({ opens: release[from], closes: due[job] });
      for (let at = from + 1; at <= count; at += at & -at) densest[at] = Math.max(densest[at], shed);
    }
    multipliers[job] = densestAround(job) * processing[job];
  }

  let lost = 0;
  let available = 0;
  for (let job = 0; job < count; job++) {
    if (!fitsAlone(jobs, job)) continue;
    available += weight[job];
    if (kept[job] < processing[job]) lost += (weight[job] * (processing[job] - kept[job])) / processing[job];
  }
  // The margin covers the rounding of the sum, and of the densities that were compared.
  return {
    upperBound: available - Math.ceil(lost * (1 - (count + 8) * Number.EPSILON)),
    kept,
    multipliers,
    fullWindows,
  };
}
