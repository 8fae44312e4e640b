import type { Problem } from '../problem.ts';
import { gather } from './indices.ts';

export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function isConstant(column: Float64Array): boolean {
  for (let i = 1; i < column.length; i++) if (column[i] !== column[0]) return false;
  return true;
}

/** The greatest common divisor of whole numbers, or 1 if all are 0. */
export function commonDivisor(values: Float64Array): number {
  let divisor = 0;
  for (let i = 0; i < values.length && divisor !== 1; i++) {
    for (let rest = values[i]; rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor || 1;
}

/** Rounds down exactly, which `Math.floor` of a rounded quotient does not near 2^53. For values not below 0. */
export function wholeTimes(value: number, unit: number): number {
  return (value - (value % unit)) / unit;
}

export function indicesWhere(count: number, isChosen: (index: number) => unknown): Uint32Array {
  const indices = new Uint32Array(count);
  let chosen = 0;
  for (let index = 0; index < count; index++) if (isChosen(index)) indices[chosen++] = index;
  return indices.subarray(0, chosen);
}

export function weightsOf({ weight, due }: Problem): Float64Array {
  return weight ?? new Float64Array(due.length).fill(1);
}

/** Some of the jobs, which must be by due date, on one machine and without deadlines. */
export function subproblem({ processing, due, weight, required, release }: Problem, jobs: Uint32Array): Problem {
  return {
    processing: gather(processing, jobs),
    due: gather(due, jobs),
    weight: weight && gather(weight, jobs),
    required: required && new Uint8Array(jobs.length).map((_, at) => required[jobs[at]]),
    release: release && gather(release, jobs),
  };
}
