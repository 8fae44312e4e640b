import type { Problem } from '../../problem.ts';
import { commonDivisor, indicesWhere, weightsOf, wholeTimes } from '../../support/columns.ts';
import { gather, identity } from '../../support/indices.ts';
import { inOrderOf } from '../../support/sort.ts';
import { type Packing, withoutIdleConstraints } from './packing.ts';

/** A search has fixed costs in time and memory, so the smallest parts are joined. */
const MIN_IN_COMPONENT = 16;

/** Jobs that compete with no others for room, and the index of each in the whole packing. */
export interface Component {
  readonly packing: Packing;
  readonly jobs: Uint32Array;
}

/**
 * The packing of some jobs of one machine, without release dates. Every job must end by its `deadline`, and can if
 * they run in that order. Those of `jobs` ascend, have some length, and are due before their deadline.
 */
export function packingOf(problem: Problem, deadline: Float64Array, jobs: Uint32Array): Packing {
  const { processing, due } = problem;
  const count = due.length;
  const limited = indicesWhere(count, (job) => deadline[job] < Infinity);
  const byDeadline = inOrderOf(deadline, limited);
  const from = new Int32Array(jobs.length);
  const toOf = new Int32Array(count).fill(-1);
  const room = new Float64Array(jobs.length + limited.length);
  let constraints = 0;
  for (let nextDue = 0, nextDeadline = 0, load = 0; nextDue < jobs.length || nextDeadline < limited.length; ) {
    const time = Math.min(
      nextDue < jobs.length ? due[jobs[nextDue]] : Infinity,
      nextDeadline < limited.length ? deadline[byDeadline[nextDeadline]] : Infinity,
    );
    while (nextDue < jobs.length && due[jobs[nextDue]] === time) from[nextDue++] = constraints;
    for (; nextDeadline < limited.length && deadline[byDeadline[nextDeadline]] === time; nextDeadline++) {
      toOf[byDeadline[nextDeadline]] = constraints;
      load += processing[byDeadline[nextDeadline]];
    }
    room[constraints++] = time - load;
  }
  return {
    length: gather(processing, jobs),
    weight: gather(weightsOf(problem), jobs),
    from,
    to: from.map((_, at) => (toOf[jobs[at]] < 0 ? constraints : toOf[jobs[at]])),
    room: room.subarray(0, constraints),
  };
}

/**
 * Splits a packing into parts that share no constraint, and leaves out the jobs that are sure to fit.
 * Each part is in the coarsest ticks that keep its lengths whole, so that its bound counts no room it cannot use.
 */
export function independentComponents(whole: Packing): Component[] {
  const { length, weight, from, to, room } = withoutIdleConstraints(whole);
  const contested = identity(length.length).filter((job) => from[job] < to[job]);
  const components: Component[] = [];
  for (let first = 0, next = 0; first < contested.length; first = next) {
    const start = from[contested[first]];
    let end = start + 1;
    for (; next < contested.length && (from[contested[next]] < end || next - first < MIN_IN_COMPONENT); next++) {
      end = Math.max(end, to[contested[next]]);
    }
    const jobs = contested.subarray(first, next);
    const lengths = gather(length, jobs);
    const tick = commonDivisor(lengths);
    const packing = {
      length: lengths.map((ticks) => ticks / tick),
      weight: gather(weight, jobs),
      from: new Int32Array(jobs.length).map((_, at) => from[jobs[at]] - start),
      to: new Int32Array(jobs.length).map((_, at) => to[jobs[at]] - start),
      room: room.slice(start, end).map((ticks) => wholeTimes(ticks, tick)),
    };
    components.push({ packing, jobs });
  }
  return components;
}
