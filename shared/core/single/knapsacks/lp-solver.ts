import type { Meter } from '../../support/meter.ts';

/** Solves the relaxation in which part of a job earns part of its weight, again and again as jobs and room go. */
export interface LpSolver {
  readonly stepsAPivot: number;
  /** Takes the earliest job that is left out of the problem. */
  dropFirstJob(): void;
  /** Solves for this room, starting from the last solution. False if it stopped short. */
  solve(room: Float64Array, meter: Meter): boolean;
  /** For each constraint, the dual value of a tick. */
  duals(): Float64Array;
}

/** Too small to matter to a bound, yet far above rounding error. It keeps equal jobs from making a method cycle. */
export const TIE_BREAK = 1e-9;
/**
 * A few pivots are needed for each constraint that has a dual value. Far more means that rounding has trapped the
 * method.
 */
export const PIVOTS_A_CONSTRAINT = 50;

/**
 * The long step of the dual simplex method, as a quickselect. Reorders the first `count` candidates so that those
 * before the place returned are the cheapest, and relieve less than the fault; with the one at that place it is all
 * relieved. Returns `count` if even all of them are too little.
 */
export function cheapestRelief(
  candidates: Int32Array,
  count: number,
  cost: Float64Array,
  relief: Float64Array,
  fault: number,
): number {
  let left = fault;
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >> 1;
    const splitter = candidates[middle];
    candidates[middle] = candidates[--high];
    let cheaper = low;
    let relieved = 0;
    for (let at = low; at < high; at++) {
      const candidate = candidates[at];
      // Equal costs go to both sides in turn, or many of them would take quadratic time.
      if (cost[candidate] > cost[splitter] || (cost[candidate] === cost[splitter] && at & 1)) continue;
      candidates[at] = candidates[cheaper];
      candidates[cheaper++] = candidate;
      relieved += relief[candidate];
    }
    candidates[high] = candidates[cheaper];
    candidates[cheaper] = splitter;
    if (relieved >= left) {
      high = cheaper;
      continue;
    }
    left -= relieved + relief[splitter];
    if (left <= 0) return cheaper;
    low = cheaper + 1;
    high++;
  }
  return low;
}
