import fc from 'fast-check';
import { expect, test } from 'vitest';
import { choiceOf } from '../../../../../shared/core/single/choice.ts';
import { PackingModel } from '../../../../../shared/core/single/deadlines/model.ts';
import { roomLeft } from '../../../../../shared/core/single/deadlines/packing.ts';
import { boundAt, dualsOf } from '../../../../../shared/core/single/knapsacks/duals.ts';
import { Flow } from '../../../../../shared/core/single/knapsacks/flow.ts';
import { kindsBy, loadOf, openPart, withJobs } from '../../../../../shared/core/single/knapsacks/knapsacks.ts';
import { KnapsackSearch } from '../../../../../shared/core/single/knapsacks/search.ts';
import { Simplex } from '../../../../../shared/core/single/knapsacks/simplex.ts';
import { sweep } from '../../../../../shared/core/single/knapsacks/sweep.ts';
import { Meter } from '../../../../../shared/core/support/meter.ts';
import { upTo } from '../../arbitraries.ts';
import { AMPLE } from '../../reference.ts';

const CONSTRAINTS = 6;
const WEIGHINGS = [() => 1, (_, draw) => draw, (length) => length + 3, (length, draw) => length * 2 ** 43 + draw];

const packings = fc
  .tuple(
    fc.array(fc.tuple(upTo(12, 1), upTo(9, 1), upTo(CONSTRAINTS - 1), upTo(4, 1)), { minLength: 12, maxLength: 16 }),
    fc.array(upTo(30, 5), { minLength: CONSTRAINTS, maxLength: CONSTRAINTS }),
    fc.constantFrom(...WEIGHINGS),
  )
  .map(([jobs, room, weigh]) => ({
    length: Float64Array.from(jobs, ([length]) => length),
    weight: Float64Array.from(jobs, ([length, draw]) => weigh(length, draw)),
    from: Int32Array.from(jobs, ([, , from]) => from),
    to: Int32Array.from(jobs, ([, , from, span]) => Math.min(CONSTRAINTS, from + span)),
    room: Float64Array.from(room),
  }));

/** Each job spans its stretch of constraints, less those in the bits of `gaps` if it is an odd one. */
function knapsacksOf({ length, weight, from, to, room }, gaps = 0) {
  const spanOf = (job) =>
    Int32Array.from(room.keys()).filter((at) => at >= from[job] && at < to[job] && !(job & (gaps >> at) & 1));
  return { length, weight, room, ...kindsBy(length.length, (job) => spanOf(job).join(), spanOf) };
}

function bruteForce({ length, weight, kind, spans, room }) {
  let best = { weight: 0, work: 0 };
  const left = room.slice();
  const extend = (job, total, work) => {
    if ((total - best.weight || best.work - work) > 0) best = { weight: total, work };
    for (let next = job; next < length.length; next++) {
      const span = spans[kind[next]];
      if (span.some((at) => left[at] < length[next])) continue;
      for (const at of span) left[at] -= length[next];
      extend(next + 1, total + weight[next], work + length[next]);
      for (const at of span) left[at] += length[next];
    }
  };
  extend(0, 0, 0);
  return best;
}

test('the flow weighs what its dual values bound, so both are optimal, and the simplex method agrees', () => {
  const property = fc.property(packings, (packing) => {
    const knapsacks = knapsacksOf(packing);
    const [flow, simplex] = [new Flow(packing), new Simplex(knapsacks)];
    for (let dropped = 0; dropped < 4; dropped++) {
      const room = packing.room.map((ticks, at) => ticks + ((at * dropped) % 5));
      for (const lpSolver of [flow, simplex]) expect(lpSolver.solve(room, new Meter(AMPLE))).toBe(true);
      const ticks = flow.ticks.subarray(0, packing.length.length);
      const weight = ticks.reduce((total, part, job) => total + (packing.weight[job] * part) / packing.length[job], 0);
      expect(ticks.every((part, job) => part >= 0 && part <= (job < dropped ? 0 : packing.length[job]))).toBe(true);
      expect(
        Math.min(
          ...roomLeft(
            { ...packing, room, length: ticks },
            ticks.map(() => 1),
          ),
        ),
      ).toBeGreaterThanOrEqual(0);
      for (const lpSolver of [flow, simplex]) {
        expect(boundAt({ ...knapsacks, room }, dualsOf(knapsacks, lpSolver.duals()), dropped) / weight).toBeCloseTo(
          1,
          6,
        );
        lpSolver.dropFirstJob();
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('the search proves the weight and the work, and its upper bound is true at every step', () => {
  const property = fc.property(packings, (packing) => {
    const best = bruteForce(knapsacksOf(packing));
    const meter = new Meter(AMPLE);
    const model = new PackingModel(packing, meter);
    const search = new KnapsackSearch(model, model.firstChoice);
    while (!search.isWorkProved && search.canGoOn) {
      expect(search.upperBound).toBeGreaterThanOrEqual(best.weight);
      search.improve(meter);
    }
    expect(search).toMatchObject({ best, isWorkProved: true });
    expect(Math.min(...roomLeft(packing, search.best.isOnTime))).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 2, numRuns: 80 });
});

test.each([1, 3, 1e6])('a sweep of width %d, in any order, finds the best choice or owns up to it', (width) => {
  const property = fc.property(packings, fc.constantFrom(0, 0b01010, 0b10100), upTo(3), (packing, gaps, margin) => {
    const part = openPart(knapsacksOf(packing, gaps), new Uint8Array(packing.length.length)).knapsacks;
    const knapsacks = withJobs(
      part,
      Uint32Array.from(part.kind.keys()).filter((job) => part.spans[part.kind[job]].length > 0),
    );
    const best = bruteForce(knapsacks);
    const goal = { target: best.weight - margin, breaksTies: true, width, isFromBothEnds: margin > 0 };
    const { isOnTime, overlooked } = sweep(knapsacks, new Uint8Array(knapsacks.kind.length), goal, new Meter(AMPLE));
    if (isOnTime) expect(loadOf(knapsacks, isOnTime).every((load, at) => load <= knapsacks.room[at])).toBe(true);
    if (width > 3 || overlooked < best.weight)
      expect(choiceOf(knapsacks.length, knapsacks.weight, isOnTime)).toMatchObject(best);
  });
  fc.assert(property, { seed: 3, numRuns: 50 });
});
