import type { Machine } from '../model/machine.ts';
import type { Operations, Totals } from './plan.ts';

/** What the times of one machine's jobs follow from, as columns. A job is its index. */
export interface JobTimes {
  readonly machine: Machine;
  readonly processing: Float64Array;
  /** Points, or Infinity. */
  readonly due: Float64Array;
  /** Release dates as points, and in working time. */
  readonly release?: { readonly points: Float64Array; readonly work: Float64Array };
}

/**
 * The one evaluator: runs each sequence on a machine of its own, with every job as early as it can be, and adds up the
 * result. The starts and ends go into `times`, if that is given, one sequence after another.
 */
export function evaluate(
  { machine, processing, due, release }: JobTimes,
  sequences: readonly Uint32Array[],
  times?: Pick<Operations, 'start' | 'end'>,
): Totals {
  const { calendar, hasShifts, start } = machine;
  let jobs = 0;
  let lateJobs = 0;
  let onTimeWork = 0;
  let lateWork = 0;
  let onTimeFinish = Number.NEGATIVE_INFINITY;
  let maxLateness = Number.NEGATIVE_INFINITY;
  // Tardiness is the one total that can pass 2^53, so it moves to a BigInt whenever it would.
  let tardiness = 0;
  let earlierTardiness = 0n;
  for (const sequence of sequences) {
    for (let position = 0, free = 0; position < sequence.length; position++, jobs++) {
      const job = sequence[position];
      const length = processing[job];
      const begins = release !== undefined && release.work[job] > free ? release.work[job] : free;
      free = begins + length;
      let end = hasShifts ? calendar.endOf(free) : start + free;
      // A job of no length needs no open shift, only its release.
      if (length === 0 && release !== undefined) end = Math.max(end, release.points[job]);
      if (times !== undefined) {
        times.start[jobs] = hasShifts && length > 0 ? calendar.startOf(begins) : end - length;
        times.end[jobs] = end;
      }

      const lateness = end - due[job];
      if (lateness > maxLateness) maxLateness = lateness;
      if (lateness <= 0) {
        onTimeWork += length;
        if (end > onTimeFinish) onTimeFinish = end;
        continue;
      }
      lateJobs++;
      lateWork += length;
      if (tardiness + lateness > Number.MAX_SAFE_INTEGER) {
        earlierTardiness += BigInt(tardiness);
        tardiness = 0;
      }
      tardiness += lateness;
    }
  }
  return {
    jobs,
    lateJobs,
    onTimeWork,
    lateWork,
    onTimeFinish,
    maxLateness,
    tardiness: earlierTardiness + BigInt(tardiness),
  };
}
