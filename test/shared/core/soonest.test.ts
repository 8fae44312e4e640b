import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runSoonest } from '../../../shared/core/sequencing/soonest.ts';
import { solve } from '../../../shared/core/solve.ts';
import { SCALES, smallProblems } from './arbitraries.ts';
import { AMPLE, endsOf, problemOf } from './reference.ts';

/** Fills the machine from the back, with an on-time job wherever one may end. */
function endsFromTheBack({ processing, due }, { order, onTimeCount }) {
  const [kept, late] = [[...order.subarray(0, onTimeCount)], [...order.subarray(onTimeCount)]];
  const ends = [];
  for (let clock = processing.reduce((a, b) => a + b, 0); late.length > 0; ) {
    const job = (due[kept.at(-1)] >= clock ? kept : late).pop();
    ends[job] = clock;
    clock -= processing[job];
  }
  return ends;
}

test.each([false, true])('no late job ends later, and the same jobs are on time (pool: %s)', (pool) => {
  const scales = fc.constantFrom(...Object.values(SCALES));
  const property = fc.property(
    scales.chain((scale) => smallProblems(scale, { pool })),
    (problem) => {
      const before = solve(problem, AMPLE);
      if (!before.order) return;
      const after = runSoonest(problem, before);
      const ends = endsOf(problem, after);
      const latest = pool || problem.release ? endsOf(problem, before) : endsFromTheBack(problem, before);
      expect(after.order).toEqual(before.order);
      expect(after.order.subarray(after.onTimeCount).filter((job) => ends[job] > latest[job])).toHaveLength(0);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a late job of an unproved schedule that turns out on time is counted so', () => {
  const problem = problemOf({ p: [2, 3], d: [2, 9] });
  const poor = { status: 'feasible', order: Uint32Array.of(1, 0), onTimeCount: 1, lateWeight: 1, lowerBound: 0 };
  const after = runSoonest(problem, { ...poor, finishIsMinimal: true });
  expect(after).toMatchObject({ status: 'optimal', onTimeCount: 2, lateWeight: 0, finishIsMinimal: false });
});
