import type { Deadlines, Problem } from '../problem.ts';
import { type Calendar, calendarOf } from '../support/calendar.ts';
import { identity } from '../support/indices.ts';
import { inOrderOf, sortedOrder } from '../support/sort.ts';

/** One level of the deadlines that were asked for, in working time. */
export class DeadlineLevel {
  /** Infinity for a job that has none. */
  readonly wanted: Float64Array;
  /** Every job, the earliest by the clock first, and equals by their place in line. */
  readonly order: Uint32Array;
  private readonly points: Float64Array;
  private readonly calendar: Calendar;

  constructor(points: Float64Array, calendar: Calendar, inTieOrder: Uint32Array) {
    this.points = points;
    this.calendar = calendar;
    this.order = inOrderOf(points, inTieOrder);
    this.wanted = this.extendedBy(0);
  }

  /** Each deadline so much later by the clock. */
  extendedBy(ticks: number): Float64Array {
    return this.points.map((point) => (point < Infinity ? this.calendar.workAt(point + ticks) : point));
  }

  /** The most that any of these ends misses its deadline by, in clock time. 0 if none does. */
  worstMiss(ends: Float64Array): number {
    let worst = 0;
    for (let job = 0; job < ends.length; job++) {
      if (ends[job] > this.wanted[job]) worst = Math.max(worst, 1, this.calendar.endOf(ends[job]) - this.points[job]);
    }
    return worst;
  }
}

/**
 * Makes the deadlines feasible, one level after another. `raise` gets a level, and the times that are binding by then:
 * the required jobs' due dates and the earlier levels. It returns when each job ends in a schedule that keeps those.
 */
export function raiseByLevel(
  problem: Problem,
  { levels, tieOrder, start, periods }: Deadlines,
  raise: (level: DeadlineLevel, binding: Float64Array) => Float64Array,
): Float64Array {
  const count = problem.due.length;
  const calendar = calendarOf(start, periods);
  const inTieOrder = tieOrder ? sortedOrder(new Float64Array(tieOrder)) : identity(count);
  const deadline = new Float64Array(count).fill(Infinity);
  for (const points of levels) {
    const level = new DeadlineLevel(points, calendar, inTieOrder);
    const ends = raise(level, withDueDates(problem, deadline, problem.required));
    for (let job = 0; job < count; job++) {
      deadline[job] = Math.min(deadline[job], Math.max(level.wanted[job], ends[job]));
    }
  }
  return deadline;
}

/** When each job must end: by its deadline, and by its due date too if `isOnTime` says so. */
export function withDueDates({ due }: Problem, deadline: Float64Array, isOnTime?: Uint8Array): Float64Array {
  const endBy = deadline.slice();
  for (let job = 0; isOnTime && job < due.length; job++) {
    if (isOnTime[job] && due[job] < deadline[job]) endBy[job] = due[job];
  }
  return endBy;
}
