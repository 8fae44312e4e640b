import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Flow } from '../../../../shared/core/limits/flow.ts';
import { choiceOf, openPart, roomLeft, withJobs } from '../../../../shared/core/limits/packing.ts';
import { boundAt } from '../../../../shared/core/limits/prices.ts';
import { PackingSearch } from '../../../../shared/core/limits/search.ts';
import { sweep } from '../../../../shared/core/limits/sweep.ts';
import { Meter } from '../../../../shared/core/meter.ts';
import { upTo } from '../arbitraries.ts';
import { AMPLE } from '../reference.ts';

const CHECKPOINTS = 6;
const WEIGHINGS = [() => 1, (_, draw) => draw, (length) => length + 3, (length, draw) => length * 2 ** 43 + draw];

const packings = fc
  .tuple(
    fc.array(fc.tuple(upTo(12, 1), upTo(9, 1), upTo(CHECKPOINTS - 1), upTo(4, 1)), { minLength: 12, maxLength: 16 }),
    fc.array(upTo(30, 5), { minLength: CHECKPOINTS, maxLength: CHECKPOINTS }),
    fc.constantFrom(...WEIGHINGS),
  )
  .map(([jobs, room, weigh]) => ({
    length: Float64Array.from(jobs, ([length]) => length),
    weight: Float64Array.from(jobs, ([length, draw]) => weigh(length, draw)),
    from: Int32Array.from(jobs, ([, , from]) => from),
    to: Int32Array.from(jobs, ([, , from, span]) => Math.min(CHECKPOINTS, from + span)),
    room: Float64Array.from(room),
  }));

function bruteForce({ length, weight, from, to, room }) {
  let best = { weight: 0, work: 0 };
  const extend = (job, left, total, work) => {
    if ((total - best.weight || best.work - work) > 0) best = { weight: total, work };
    for (let next = job; next < length.length; next++) {
      const after = left.map((ticks, at) => (at >= from[next] && at < to[next] ? ticks - length[next] : ticks));
      if (Math.min(...after) >= 0) extend(next + 1, after, total + weight[next], work + length[next]);
    }
  };
  extend(0, [...room], 0, 0);
  return best;
}

test('the flow weighs what its prices bound, so both are optimal', () => {
  const property = fc.property(packings, (packing) => {
    const flow = new Flow(packing);
    expect(flow.solve(packing.room, new Meter(AMPLE))).toBe(true);
    const ticks = flow.ticks.subarray(0, packing.length.length);
    const weight = ticks.reduce((total, part, job) => total + (packing.weight[job] * part) / packing.length[job], 0);
    const all = new Uint8Array(ticks.length).fill(1);
    expect(ticks.every((part, job) => part >= 0 && part <= packing.length[job])).toBe(true);
    expect(Math.min(...roomLeft({ ...packing, length: ticks }, all))).toBeGreaterThanOrEqual(0);
    expect(boundAt(packing, flow.prices()) / weight).toBeCloseTo(1, 7);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('the search proves the weight and the work, and its ceiling is true at every step', () => {
  const property = fc.property(packings, (packing) => {
    const best = bruteForce(packing);
    const meter = new Meter(AMPLE);
    const search = new PackingSearch(packing, meter);
    while (!search.isWorkProved) {
      expect(search.ceiling).toBeGreaterThanOrEqual(best.weight);
      search.improve(meter);
    }
    expect(search.best).toMatchObject(best);
    expect(Math.min(...roomLeft(packing, search.best.isOnTime))).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test.each([1, 3, 1e6])('a sweep of width %d, in any order, finds the best choice or owns up to it', (width) => {
  const property = fc.property(packings, upTo(3), (drawn, margin) => {
    const part = openPart(drawn, new Uint8Array(drawn.length.length)).packing;
    const packing = withJobs(
      part,
      Uint32Array.from(part.from.keys()).filter((job) => part.from[job] < part.to[job]),
    );
    const best = bruteForce(packing);
    const goal = { target: best.weight - margin, breaksTies: true, width };
    const { isOnTime, overlooked } = sweep(packing, new Uint8Array(packing.from.length), goal, new Meter(AMPLE));
    if (isOnTime) expect(Math.min(...roomLeft(packing, isOnTime))).toBeGreaterThanOrEqual(0);
    if (width > 3 || overlooked < best.weight) expect(choiceOf(packing, isOnTime)).toMatchObject(best);
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});
