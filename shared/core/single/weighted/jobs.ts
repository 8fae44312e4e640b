import { sum } from '../../support/columns.ts';
import { orderOfFractions } from '../../support/fractions.ts';

/**
 * Jobs in due-date order. All three columns hold integers; lengths and weights are positive, due dates not negative.
 */
export interface WeightedJobs {
  readonly processing: Float64Array;
  readonly due: Float64Array;
  readonly weight: Float64Array;
}

/**
 * More than rounding can take from any bound on these jobs. Times are exact, and a bound is the sum of a few terms a
 * job, each at most the total weight. Every bound has this added before it is used.
 */
export function roundingMargin({ weight }: WeightedJobs): number {
  return sum(weight) * (weight.length + 16) * 2 ** -50;
}

/**
 * The jobs by falling weight a tick. Of equals the later comes first, so that the relaxation sheds whole early jobs
 * rather than a piece of every new one.
 */
export function byDensity({ processing, weight }: WeightedJobs): Uint32Array {
  const densities = new Float64Array(weight.length);
  for (let job = 0; job < densities.length; job++) densities[job] = weight[job] / processing[job];
  return orderOfFractions(densities).reverse();
}
