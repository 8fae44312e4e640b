import type { Solver } from '../problem.ts';
import { shareOf, untilProved } from '../support/budget.ts';
import { subproblem } from '../support/columns.ts';
import { flagsAt } from '../support/indices.ts';
import { inOrderOf } from '../support/sort.ts';
import { dispatch } from './dispatch.ts';
import { Gaps } from './gaps.ts';
import { endsOf, type Instance, type Sequences, sequencesIn } from './instance.ts';
import { reordered } from './reorder.ts';

/** The effort is fixed, so that a date to offer does not depend on the time limit. */
const TUNING = {
  /** Each insertion visits every job. Past this many visits, about a second, the other ASAP jobs are dispatched. */
  maxJobsInserted: 2e7,
  /** Likewise for the jobs of all probes, of which each has so many checks of its budget, of about a millisecond. */
  maxJobsProbed: 20_000,
  maxProbes: 200,
  checksAProbe: 10,
  memoryBytes: 2 ** 24,
  /** In a larger pool, a probe would send jobs to other machines at random. */
  maxJobsOfSmallPool: 12,
};

/**
 * Gives each of the `asap` jobs in turn the earliest end that lets all others keep `endBy`, and makes that its own
 * `endBy`. Without release dates, no order of a machine's jobs leaves an earlier gap than the one by urgency.
 */
export function withAsapJobs(
  instance: Instance,
  given: Sequences,
  endBy: Float64Array,
  asap: Uint32Array,
  solve: Solver,
): Sequences {
  const { machineCount, hasReleases } = instance;
  const isAsap = flagsAt(endBy.length, asap);
  // One that has a deadline holds its place until its turn.
  const others = given.map((jobs) => jobs.filter((job) => !isAsap[job] || instance.deadline[job] < Infinity));
  const mayGainBySearch = machineCount === 1 ? hasReleases : endBy.length <= TUNING.maxJobsOfSmallPool;
  let probes = mayGainBySearch ? Math.min(TUNING.maxProbes, TUNING.maxJobsProbed / endBy.length) : 0;
  let sequences = reordered(instance, others, endBy, endBy);
  const inserted = Math.floor(TUNING.maxJobsInserted / endBy.length);
  for (const job of asap.subarray(0, inserted)) {
    const home = given.findIndex((jobs) => jobs.includes(job));
    sequences = inEarliestGap(instance, sequences, endBy, job, home);
    // Bisection. One tick less comes first, as the gap is mostly the best there is.
    let low = instance.release[job] + instance.processing[job];
    for (let end = endBy[job] - 1; low < endBy[job] && probes-- >= 1; end = Math.floor((low + endBy[job] - 1) / 2)) {
      const found = arrangedAfresh(instance, sequences, endBy.with(job, end), solve);
      if (found === undefined) low = end + 1;
      else [sequences, endBy[job]] = [found, endsOf(instance, found)[job]];
    }
  }
  if (asap.length <= inserted) return sequences;

  sequences = dispatch(instance, { sequences, endBy }, asap.subarray(inserted));
  const ends = endsOf(instance, sequences);
  for (const job of asap.subarray(inserted)) endBy[job] = ends[job];
  return sequences;
}

/** It stays on its `home` machine if none is better. */
function inEarliestGap(
  { processing, release }: Instance,
  given: Sequences,
  endBy: Float64Array,
  job: number,
  home: number,
): Sequences {
  const sequences = given.map((jobs) => (jobs.includes(job) ? jobs.filter((other) => other !== job) : jobs));
  const gaps = sequences.map((jobs) => new Gaps({ processing, release, due: endBy }, Uint32Array.from(jobs)));
  const ends = gaps.map((own) => own.earliestEnd(release[job], processing[job]));
  endBy[job] = Math.min(...ends);
  const machine = ends[home] === endBy[job] ? home : ends.indexOf(endBy[job]);
  const place = gaps[machine].firstFor(release[job], processing[job]);
  return sequences.with(machine, sequences[machine].toSpliced(place, 0, job));
}

/** The same jobs in any sequences that keep `endBy`, if a short search finds some. */
function arrangedAfresh(
  instance: Instance,
  given: Sequences,
  endBy: Float64Array,
  solve: Solver,
): Sequences | undefined {
  const { processing, release, machineCount } = instance;
  const jobs = inOrderOf(endBy, Uint32Array.from(given.flat()));
  const part = subproblem({ processing, release, due: endBy }, jobs);
  const budget = shareOf({ isSpent: () => false, memoryBytes: TUNING.memoryBytes }, TUNING.checksAProbe);
  const found = solve({ ...part, required: new Uint8Array(jobs.length).fill(1), machineCount }, untilProved(budget));
  return 'order' in found ? sequencesIn(found).map((sequence) => sequence.map((job) => jobs[job])) : undefined;
}
