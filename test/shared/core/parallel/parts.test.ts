// Small problems are settled by trying every set, so the other parts are tested here on their own.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BranchAndPrice } from '../../../../shared/core/parallel/branch-and-price.ts';
import { relaxOnFastMachine, solveOnFastMachine } from '../../../../shared/core/parallel/fast-machine.ts';
import { PricingProblem } from '../../../../shared/core/parallel/pricing-problem.ts';
import { annealInSlices } from '../../../../shared/core/sequencing/annealing/slices.ts';
import { withDueDates } from '../../../../shared/core/sequencing/deadlines.ts';
import { dispatch } from '../../../../shared/core/sequencing/dispatch.ts';
import { emptySequences, endsOf, instanceOf, partialScheduleOf } from '../../../../shared/core/sequencing/instance.ts';
import { solve } from '../../../../shared/core/solve.ts';
import { Meter } from '../../../../shared/core/support/meter.ts';
import { SCALES, smallProblems } from '../arbitraries.ts';
import { AMPLE } from '../reference.ts';
import { shop } from '../shops.ts';

/** An instance, its least late weight, and sequences that keep its deadlines but have only the jobs that need to be there. */
const instances = fc
  .tuple(fc.constantFrom(...Object.values(SCALES)), fc.boolean())
  .chain(([scale, deadlines]) => smallProblems(scale, { pool: true, deadlines }, 9))
  .map((problem) => ({ problem, best: solve(problem, AMPLE) }))
  .filter(({ problem, best }) => best.order !== undefined && problem.due.length > 3)
  .map(({ problem, best }) => {
    const instance = instanceOf(
      problem,
      withDueDates(problem, best.deadline ?? instanceOf(problem).deadline, problem.required),
    );
    const feasible = best.sequences.map((sequence) => [...sequence].filter((job) => instance.deadline[job] < Infinity));
    return { instance, least: best.lateWeight, feasible };
  });

function expectValid(instance, sequences) {
  expect(new Set(sequences.flat()).size).toBe(sequences.flat().length);
  expect(endsOf(instance, sequences).every((end, job) => end <= instance.deadline[job])).toBe(true);
}

test('no bound is above the least late weight', () => {
  let tight = 0;
  const property = fc.property(instances, ({ instance, least }) => {
    const preemptive = relaxOnFastMachine(instance, AMPLE);
    const pricing = PricingProblem.of(instance, 2 ** 16);
    // It is told of a worse schedule than the best, so that it has every reason to overshoot.
    const priced = pricing
      ? new BranchAndPrice(instance, pricing, preemptive.multipliers).tighten(2e4, 2 * least + 2, new Meter(AMPLE))
          .lowerBound
      : 0;
    expect(
      Math.max(preemptive.lowerBound, solveOnFastMachine(instance, AMPLE, solve).lowerBound, priced),
    ).toBeLessThanOrEqual(least);
    tight += +(priced === least);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(tight).toBeGreaterThan(70);
});

test('dispatching and annealing keep every deadline, and annealing mostly finds the best', () => {
  let found = 0;
  const property = fc.property(instances, ({ instance, least, feasible }) => {
    const sequences = dispatch(
      instance,
      { sequences: feasible, endBy: instance.deadline },
      Uint32Array.from(instance.due.keys()),
      instance.due,
    );
    expectValid(instance, sequences);
    const before = partialScheduleOf(instance, sequences);
    const after = annealInSlices(instance, before, { movesAJob: 200, heat: 1 }, 1, new Meter(AMPLE));
    expectValid(instance, after.sequences);
    expect(after.lateWeight).toBeLessThanOrEqual(before.lateWeight);
    found += +(after.lateWeight === least);
  });
  fc.assert(property, { seed: 2, numRuns: 100 });
  expect(found).toBeGreaterThan(90);
});

test('annealing leaves the local optima in which a plain descent is caught', () => {
  const lateWeightAt = (heat) =>
    [1, 2, 3, 4, 5, 6].reduce((total, seed) => {
      const instance = instanceOf(shop(seed, 40, { weights: true, machineCount: 4 }));
      const start = partialScheduleOf(instance, emptySequences(instance));
      return total + annealInSlices(instance, start, { movesAJob: 2000, heat }, 1, new Meter(AMPLE)).lateWeight;
    }, 0);
  expect(lateWeightAt(8)).toBeLessThan(0.6 * lateWeightAt(0));
});
