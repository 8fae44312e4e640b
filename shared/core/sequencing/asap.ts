import { flagsAt } from '../support/indices.ts';
import { dispatch } from './dispatch.ts';
import { Gaps } from './gaps.ts';
import { endsOf, type Instance, type Sequences } from './instance.ts';
import { reordered } from './reorder.ts';

/** Each insertion visits every job. Past this many visits, about a second, the other ASAP jobs are dispatched. */
const MAX_JOBS_VISITED = 2e7;

/**
 * Gives each of the `asap` jobs in turn the earliest end that lets all others keep `endBy`, and makes that its own
 * `endBy`. Without release dates, no order of a machine's jobs leaves an earlier gap than the one by urgency.
 */
export function withAsapJobs(instance: Instance, given: Sequences, endBy: Float64Array, asap: Uint32Array): Sequences {
  const isAsap = flagsAt(endBy.length, asap);
  // One that has a deadline holds its place until its turn.
  const others = given.map((jobs) => jobs.filter((job) => !isAsap[job] || instance.deadline[job] < Infinity));
  let sequences = reordered(instance, others, endBy, endBy);
  const inserted = Math.floor(MAX_JOBS_VISITED / endBy.length);
  for (const job of asap.subarray(0, inserted)) sequences = inEarliestGap(instance, sequences, endBy, job);
  if (asap.length <= inserted) return sequences;

  sequences = dispatch(instance, { sequences, endBy }, asap.subarray(inserted));
  const ends = endsOf(instance, sequences);
  for (const job of asap.subarray(inserted)) endBy[job] = ends[job];
  return sequences;
}

function inEarliestGap(
  { processing, release }: Instance,
  given: Sequences,
  endBy: Float64Array,
  job: number,
): Sequences {
  const sequences = given.map((jobs) => (jobs.includes(job) ? jobs.filter((other) => other !== job) : jobs));
  const gaps = sequences.map((jobs) => new Gaps({ processing, release, due: endBy }, Uint32Array.from(jobs)));
  const ends = gaps.map((own) => own.earliestEnd(release[job], processing[job]));
  endBy[job] = Math.min(...ends);
  const machine = ends.indexOf(endBy[job]);
  return sequences.with(
    machine,
    sequences[machine].toSpliced(gaps[machine].firstFor(release[job], processing[job]), 0, job),
  );
}
