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

type OperationTimes = Pick<Operations, 'start' | 'end' | 'work' | 'jobDue'>;

/**
 * The one evaluator: runs each sequence on a machine of its own, with every job as early as it can be, and adds up the
 * result. The times of each operation go into `times`, if that is given, one sequence after another.
 */
export function evaluate(jobs: JobTimes, sequences: readonly Uint32Array[], times?: OperationTimes): Totals {
  const tally = new Tally();
  for (const sequence of sequences) run(jobs, sequence, tally, times);
  return tally.totals();
}

function run(
  { machine, processing, due, release }: JobTimes,
  sequence: Uint32Array,
  tally: Tally,
  times?: OperationTimes,
): void {
  const { calendar, hasShifts, start } = machine;
  // `free` and `begins` are in working time.
  for (let position = 0, free = 0; position < sequence.length; position++) {
    const job = sequence[position];
    const length = processing[job];
    const begins = release === undefined ? free : Math.max(free, release.work[job]);
    free = begins + length;
    let end = hasShifts ? calendar.endOf(free) : start + free;
    // A job of no length needs no open shift, only its release.
    if (length === 0 && release !== undefined) end = Math.max(end, release.points[job]);
    if (times !== undefined) {
      const operation = tally.jobs;
      times.start[operation] = hasShifts && length > 0 ? calendar.startOf(begins) : end - length;
      times.end[operation] = end;
      times.work[operation] = length;
      times.jobDue[operation] = due[job];
    }
    tally.add(length, end, due[job]);
  }
}

class Tally {
  jobs = 0;
  private lateJobs = 0;
  private onTimeWork = 0;
  private lateWork = 0;
  private onTimeFinish = Number.NEGATIVE_INFINITY;
  private maxLateness = Number.NEGATIVE_INFINITY;
  /** Tardiness is the one total that can pass 2^53, so it is put by whenever it would. */
  private tardiness = 0;
  private readonly earlierTardiness: number[] = [];

  add(work: number, end: number, due: number): void {
    const lateness = end - due;
    this.jobs++;
    if (lateness > this.maxLateness) this.maxLateness = lateness;
    if (lateness <= 0) {
      this.onTimeWork += work;
      if (end > this.onTimeFinish) this.onTimeFinish = end;
      return;
    }
    this.lateJobs++;
    this.lateWork += work;
    if (this.tardiness + lateness > Number.MAX_SAFE_INTEGER) {
      this.earlierTardiness.push(this.tardiness);
      this.tardiness = 0;
    }
    this.tardiness += lateness;
  }

  totals(): Totals {
    const { jobs, lateJobs, onTimeWork, lateWork, onTimeFinish, maxLateness } = this;
    const tardiness = this.earlierTardiness.reduce((sum, part) => sum + BigInt(part), BigInt(this.tardiness));
    return { jobs, lateJobs, onTimeWork, lateWork, onTimeFinish, maxLateness, tardiness };
  }
}
