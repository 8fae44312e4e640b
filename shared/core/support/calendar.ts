import { firstAtLeast } from './bisect.ts';

/** A monotone map between clock time and working time, which is counted from the machine's start. */
export interface Calendar {
  /** The working time up to a point; negative before the start. */
  workAt(point: number): number;
  /** The first point at which this much work is done. */
  endOf(work: number): number;
  /** The point at which the work after this much begins. */
  startOf(work: number): number;
  /** Absent if it is always open. */
  readonly periods?: Periods;
}

/** When each open period begins, and the working time before it. `done` ends with the total. */
export interface Periods {
  readonly opens: Float64Array;
  readonly done: Float64Array;
}

export function calendarOf(start: number, periods?: Periods): Calendar {
  if (periods === undefined) {
    const pointAt = (work: number): number => start + work;
    return { workAt: (point) => point - start, endOf: pointAt, startOf: pointAt };
  }
  const { opens, done } = periods;
  return {
    periods,
    workAt(point: number): number {
      if (point < start) return point - start;
      const period = lastAtMost(opens, point);
      if (period < 0) return 0;
      const work = done[period] + point - opens[period];
      // Past the last period all work is done, so any increasing value keeps the map exact.
      return period === opens.length - 1 ? work : Math.min(work, done[period + 1]);
    },
    endOf(work: number): number {
      if (work <= 0) return start + work;
      const period = Math.min(lastAtMost(done, work - 1), opens.length - 1);
      return opens[period] + work - done[period];
    },
    startOf(work: number): number {
      if (work < 0) return start + work;
      const period = Math.min(lastAtMost(done, work), opens.length - 1);
      return opens[period] + work - done[period];
    },
  };
}

/** The index of the last entry that is at most `ticks`, or -1. */
function lastAtMost(ascending: Float64Array, ticks: number): number {
  return firstAtLeast(ascending, ticks + 1) - 1;
}
