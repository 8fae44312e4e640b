import { endFor, type Instance } from '../sequencing/instance.ts';
import { fitsAlone } from '../sequencing/timing.ts';
import { commonDivisor, sum, wholeTimes } from '../support/columns.ts';
import type { MasterColumn } from '../support/restricted-master.ts';

/** A table this large takes some tens of milliseconds, and the multipliers need hundreds of them. */
const MAX_CELLS = 2 ** 24;
/** With fewer ticks than this to an average job, rounding loses more than the table gains over the fast machine. */
const MIN_TICKS_A_JOB = 8;

/** A way to run a job: on time, or late but by its deadline. Times are in the table's ticks. */
interface Option {
  readonly job: number;
  readonly length: number;
  readonly firstEnd: number;
  readonly lastEnd: number;
  /** The weight that it gives up. */
  readonly cost: number;
}

export interface PricedColumn extends MasterColumn {
  /** Its jobs' multipliers, less its cost. */
  readonly value: number;
}

/**
 * Finds the one machine's sequence with the greatest value. It may overestimate that, but never the reverse: times are
 * rounded down to a tick that keeps the table small, and with release dates a job may run twice.
 */
export class PricingProblem {
  /** The work of one solve. */
  readonly cells: number;
  /** No sequence holds more. */
  readonly maxJobs: number;
  /** 1 for each job that a sequence can hold. The others round to no length, or can never be on time. */
  readonly isOffered: Uint8Array;
  private readonly options: Option[];
  private readonly hasReleases: boolean;
  /** The greatest value by each tick. */
  private readonly bestValue: Float64Array;
  /** By job: a flag for each option and end. By time: the option that ends at each tick. */
  private readonly choices: Uint8Array | Int32Array;

  private constructor(instance: Instance, options: Option[]) {
    const horizon = horizonOf(options);
    this.hasReleases = instance.hasReleases;
    this.options = options.sort((a, b) => (instance.hasReleases ? a.firstEnd - b.firstEnd : a.lastEnd - b.lastEnd));
    this.cells = cellsOf(options);
    this.maxJobs = horizon;
    this.isOffered = new Uint8Array(instance.due.length);
    for (const { job } of options) this.isOffered[job] = 1;
    this.bestValue = new Float64Array(horizon + 1);
    this.choices = instance.hasReleases ? new Int32Array(horizon + 1) : new Uint8Array(this.cells);
  }

  /** Undefined if no table that fits would be fine enough to help. */
  static of(instance: Instance, memoryBytes: number): PricingProblem | undefined {
    const finest = commonDivisor(instance.processing);
    const coarsest = Math.max(finest, sum(instance.processing) / instance.due.length / MIN_TICKS_A_JOB);
    const most = Math.min(MAX_CELLS, memoryBytes / 16);
    for (let tick = finest; tick <= coarsest; ) {
      const options = optionsOf(instance, tick);
      const excess = cellsOf(options) / most;
      if (excess <= 1) return new PricingProblem(instance, options);
      tick = finest * Math.ceil((tick / finest) * Math.max(excess, 1.1));
    }
    return undefined;
  }

  solve(multipliers: Float64Array): PricedColumn {
    const taken = this.hasReleases ? this.solveByTime(multipliers) : this.solveByJob(multipliers);
    const cost = taken.reduce((total, option) => total + option.cost, 0);
    return { value: this.bestValue[this.bestValue.length - 1], jobs: Int32Array.from(taken, ({ job }) => job), cost };
  }

  /** Lawler and Moore's table: the options in order of their last ends, each taken or not. */
  private solveByJob(multipliers: Float64Array): Option[] {
    const { options, bestValue, choices } = this;
    bestValue[0] = 0;
    let cell = 0;
    let reached = 0;
    for (const { job, length, firstEnd, lastEnd, cost } of options) {
      const gain = multipliers[job] - cost;
      bestValue.fill(bestValue[reached], reached, lastEnd + 1);
      reached = lastEnd;
      if (gain <= 0) continue;
      for (let end = lastEnd; end >= firstEnd; end--) {
        const total = bestValue[end - length] + gain;
        const isBetter = total > bestValue[end];
        choices[cell++] = +isBetter;
        if (isBetter) bestValue[end] = total;
      }
    }

    const taken: Option[] = [];
    for (let index = options.length - 1, end = reached; index >= 0; index--) {
      const { job, length, firstEnd, lastEnd, cost } = options[index];
      if (multipliers[job] <= cost) continue;
      cell -= lastEnd - firstEnd + 1;
      end = Math.min(end, lastEnd);
      if (end < firstEnd || !choices[cell + lastEnd - end]) continue;
      taken.push(options[index]);
      end -= length;
    }
    return taken;
  }

  /** The longest path through time, on which any option may end at any tick of its window. */
  private solveByTime(multipliers: Float64Array): Option[] {
    const { options, bestValue, choices } = this;
    const gains = Float64Array.from(options, ({ job, cost }) => multipliers[job] - cost);
    const open: number[] = [];
    for (let end = 1, next = 0; end < bestValue.length; end++) {
      for (; next < options.length && options[next].firstEnd <= end; next++) if (gains[next] > 0) open.push(next);
      let most = bestValue[end - 1];
      let choice = -1;
      for (let at = open.length - 1; at >= 0; at--) {
        const index = open[at];
        const total = bestValue[end - options[index].length] + gains[index];
        if (total > most) {
          most = total;
          choice = index;
        }
        if (options[index].lastEnd > end) continue;
        open[at] = open[open.length - 1];
        open.pop();
      }
      bestValue[end] = most;
      choices[end] = choice;
    }

    const taken: Option[] = [];
    for (let end = bestValue.length - 1; end > 0; end -= choices[end] < 0 ? 1 : options[choices[end]].length) {
      if (choices[end] >= 0) taken.push(options[choices[end]]);
    }
    return taken;
  }
}

function optionsOf(instance: Instance, tick: number): Option[] {
  const { processing, release, due, deadline, weight } = instance;
  const start = release.reduce((a, b) => Math.min(a, b), Infinity);
  const horizon = release.reduce((a, b) => Math.max(a, b), 0) + sum(processing);
  const options: Option[] = [];
  for (let job = 0; job < due.length; job++) {
    const length = wholeTimes(processing[job], tick);
    const firstEnd = wholeTimes(release[job] - start, tick) + length;
    const offer = (endBy: number, cost: number): void => {
      options.push({ job, length, firstEnd, lastEnd: wholeTimes(Math.min(endBy, horizon) - start, tick), cost });
    };
    if (length === 0) continue;
    if (fitsAlone(instance, job)) offer(endFor(instance, job, true), 0);
    if (deadline[job] > due[job] && deadline[job] < Infinity) offer(deadline[job], weight[job]);
  }
  return options;
}

function horizonOf(options: Option[]): number {
  return options.reduce((latest, { lastEnd }) => Math.max(latest, lastEnd), 0);
}

function cellsOf(options: Option[]): number {
  return options.reduce((cells, { firstEnd, lastEnd }) => cells + lastEnd - firstEnd + 1, horizonOf(options));
}
