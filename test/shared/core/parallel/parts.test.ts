// Small problems are settled by trying every set, so the other parts are tested here on their own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BranchAndPrice } from '../../../../shared/core/parallel/branch-and-price.ts';
import { relaxOnFastMachine, solveOnFastMachine } from '../../../../shared/core/parallel/fast-machine.ts';
import { PricingProblem } from '../../../../shared/core/parallel/pricing-problem.ts';
import { improve } from '../../../../shared/core/sequencing/annealing/slices.ts';
import { dispatch } from '../../../../shared/core/sequencing/dispatch.ts';
import { endsOf, instanceOf, partialScheduleOf } from '../../../../shared/core/sequencing/instance.ts';
import { deadlinesOf } from '../../../../shared/core/single/deadlines/raise.ts';
import { solve } from '../../../../shared/core/solve.ts';
import { Meter } from '../../../../shared/core/support/meter.ts';
import { SCALES, smallProblems } from '../arbitraries.ts';
import { AMPLE } from '../reference.ts';

/** A shop, its least late weight, and runs that keep its deadlines but have only the jobs that need to be there. */
const shops = fc
  .tuple(fc.constantFrom(...Object.values(SCALES)), fc.boolean())
  .chain(([scale, limits]) => smallProblems(scale, { pool: true, limits }, 9))
  .map((problem) => ({ problem, best: solve(problem, AMPLE) }))
  .filter(({ problem, best }) => best.order !== undefined && problem.due.length > 3)
  .map(({ problem, best }) => {
    const shop = instanceOf(
      problem,
      deadlinesOf(problem, best.limit ?? instanceOf(problem).deadline, problem.required),
    );
    const sequence = [...best.sequence];
    const safe = Array.from(best.runLengths, (length) =>
      sequence.splice(0, length).filter((job) => shop.deadline[job] < Infinity),
    );
    return { shop, least: best.lateWeight, safe };
  });

function expectValid(shop, runs) {
  expect(new Set(runs.flat()).size).toBe(runs.flat().length);
  expect(endsOf(shop, runs).every((end, job) => end <= shop.deadline[job])).toBe(true);
}

test('no bound is above the least late weight', () => {
  let tight = 0;
  const property = fc.property(shops, ({ shop, least }) => {
    const preemptive = relaxOnFastMachine(shop, AMPLE);
    const pricing = PricingProblem.of(shop, 2 ** 16);
    // It is told of a worse schedule than the best, so that it has every reason to overshoot.
    const priced = pricing
      ? new BranchAndPrice(shop, pricing, preemptive.prices).tighten(2e4, 2 * least + 2, new Meter(AMPLE)).lowerBound
      : 0;
    expect(Math.max(preemptive.lowerBound, solveOnFastMachine(shop, AMPLE).lowerBound, priced)).toBeLessThanOrEqual(
      least,
    );
    tight += +(priced === least);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(tight).toBeGreaterThan(70);
});

test('dispatching and annealing keep every deadline, and annealing mostly finds the best', () => {
  let found = 0;
  const property = fc.property(shops, ({ shop, least, safe }) => {
    const runs = dispatch(shop, { runs: safe, endBy: shop.deadline }, Uint32Array.from(shop.due.keys()), shop.due);
    expectValid(shop, runs);
    const before = partialScheduleOf(shop, runs);
    const after = improve(shop, before, { movesAJob: 200, heat: 1 }, 1, new Meter(AMPLE));
    expectValid(shop, after.runs);
    expect(after.lateWeight).toBeLessThanOrEqual(before.lateWeight);
    found += +(after.lateWeight === least);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
  expect(found).toBeGreaterThan(90);
});
