import { sortedOrder } from '../sort.ts';

/** Jobs in due-date order. All three columns hold integers; lengths and weights are positive, due dates not negative. */
export interface Jobs {
  readonly processing: Float64Array;
  readonly due: Float64Array;
  readonly weight: Float64Array;
}

/** Jobs that can all be on time, with their total weight and length. */
export interface Selection {
  readonly isOnTime: Uint8Array;
  readonly weight: number;
  readonly finish: number;
}

export function selectionOf({ processing, weight }: Jobs, isOnTime: Uint8Array): Selection {
  let total = 0;
  let finish = 0;
  for (let job = 0; job < isOnTime.length; job++) {
    total += isOnTime[job] * weight[job];
    finish += isOnTime[job] * processing[job];
  }
  return { isOnTime, weight: total, finish };
}

export function better(a: Selection, b: Selection): Selection {
  return b.weight > a.weight || (b.weight === a.weight && b.finish < a.finish) ? b : a;
}

export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/**
 * More than rounding can take from any bound on these jobs. Times are exact, and a bound is the sum of a few terms a
 * job, each at most the total weight. Every bound has this added before it is used.
 */
export function roundingMargin({ weight }: Jobs): number {
  return sum(weight) * (weight.length + 16) * 2 ** -50;
}

/** The jobs by falling weight a tick; of equals, the earlier first. */
export function byDensity({ processing, weight }: Jobs): Uint32Array {
  const keys = new Float64Array(weight.length);
  for (let job = 0; job < keys.length; job++) keys[job] = -weight[job] / processing[job];
  return orderOfFractions(keys);
}

/** The radix sort takes integers, so each key is replaced by its place among the sorted keys. */
function orderOfFractions(keys: Float64Array): Uint32Array {
  const sorted = keys.slice().sort();
  for (let i = 0; i < keys.length; i++) {
    let low = 0;
    for (let high = sorted.length - 1; low < high; ) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < keys[i]) low = middle + 1;
      else high = middle;
    }
    keys[i] = low;
  }
  return sortedOrder(keys);
}
