import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../shared/core/solve.ts';
import { AMPLE, bestBySubsets, bestByTime, leastMaxLateness, problemOf, replay, spentAfter } from './reference.ts';

const HUGE = Math.floor(Number.MAX_SAFE_INTEGER / 12);
const upTo = (max, min = 0) => fc.integer({ min, max });
const near = (step, max, min = 0) => fc.tuple(upTo(max, min), upTo(3)).map(([steps, extra]) => steps * step + extra);
const STEP = Math.floor(HUGE / 5);

const SCALES = {
  'ties and zero lengths': { p: upTo(3), d: upTo(10, -2), w: upTo(3, 1), r: upTo(5) },
  'ordinary numbers': { p: upTo(60, 1), d: upTo(220, -10), w: upTo(100, 1), r: upTo(100) },
  'common divisors': { p: upTo(6).map((p) => p * 60), d: upTo(1200), w: upTo(5, 1).map((w) => w * 100), r: upTo(500) },
  // The schedules differ only in digits that a floating-point bound cannot see.
  'huge numbers': { p: near(STEP, 4), d: near(STEP, 14, -1), w: near(STEP, 4, 1), r: near(STEP, 6) },
};

const COMBINATIONS = [false, true].flatMap((required) =>
  ['no', 'equal', 'differing'].flatMap((weights) =>
    ['no', 'common', 'agreeable', 'differing'].map((releases) => ({ required, weights, releases })),
  ),
);

function problems(scale, { required, weights, releases }) {
  const job = fc.record({ ...scale, required: upTo(4).map((draw) => +(draw === 2)) });
  return fc.array(job, { maxLength: 9, size: 'max' }).map((jobs) => {
    jobs.sort((a, b) => a.d - b.d);
    const column = (name, kind) => (kind === 'no' ? undefined : jobs.map((j) => (kind === 'same' ? jobs[0] : j)[name]));
    const r = column('r', releases === 'common' ? 'same' : releases);
    return problemOf({
      p: column('p'),
      d: column('d'),
      w: column('w', weights === 'equal' ? 'same' : weights),
      r: releases === 'agreeable' ? r.sort((a, b) => a - b) : r,
      required: required ? column('required') : undefined,
    });
  });
}

/** What must hold of any answer, however early the search stopped. */
function expectTruthful(problem, solution, best) {
  if (solution.status === 'unknown') return;
  if (solution.status === 'infeasible') {
    const group = [...solution.jobs];
    expect(best).toBeUndefined();
    expect(new Set(group).size).toBe(group.length);
    expect(group.filter((job) => !problem.required[job])).toEqual([]);
    expect(solution.missesBy).toBeGreaterThan(0);
    expect(solution.missesBy).toBeLessThanOrEqual(leastMaxLateness(problem, group));
    return;
  }
  const { lateWeight, finish } = replay(problem, solution);
  expect(solution.lateWeight).toBe(lateWeight);
  expect(solution.lowerBound).toBeLessThanOrEqual(best.lateWeight);
  expect(solution.lowerBound).toBeGreaterThanOrEqual(0);
  expect(solution.status).toBe(solution.lowerBound === lateWeight ? 'optimal' : 'feasible');
  if (solution.finishIsMinimal) expect(finish).toBeLessThanOrEqual(best.finishFor(lateWeight) ?? Infinity);
}

function expectProved(problem, best) {
  const untouched = structuredClone(problem);
  const solution = solve(problem, AMPLE);
  expectTruthful(problem, solution, best);
  expect(solution).toMatchObject(best ? { status: 'optimal', finishIsMinimal: true } : { status: 'infeasible' });
  expect(problem).toEqual(untouched);
}

const budgets = fc.record({ checks: upTo(3), memoryBytes: fc.constantFrom(0, 600, 5000, 2 ** 28) });

describe.each(COMBINATIONS)('$weights weights, $releases release dates, required: $required', (combination) => {
  describe.each(Object.keys(SCALES))('%s', (name) => {
    const instances = problems(SCALES[name], combination);

    test('proves what brute force finds', () => {
      const property = fc.property(instances, (problem) => expectProved(problem, bestBySubsets(problem)));
      fc.assert(property, { seed: 1968, numRuns: 80 });
    });

    test('stays truthful when the budget runs out', () => {
      const property = fc.property(instances, budgets, (problem, { checks, memoryBytes }) => {
        const solution = solve(problem, spentAfter(checks, memoryBytes));
        if (!combination.required) expect(solution.status).toMatch(/optimal|feasible/);
        expectTruthful(problem, solution, bestBySubsets(problem));
      });
      fc.assert(property, { seed: 1973, numRuns: 50 });
    });
  });
});

const WEIGHINGS = {
  unrelated: (_, draw) => draw,
  'near the length': (p, draw) => p + (draw % 5) + 1,
  'the length plus a constant': (p) => p + 10,
  'the length less a constant': (p) => Math.max(1, p - 5),
  'the length': (p) => p,
  huge: (p, draw) => p * 2 ** 37 + draw,
};

describe.each(Object.keys(WEIGHINGS))('hundreds of jobs, weights %s', (name) => {
  const job = fc.noBias(fc.record({ p: upTo(40, 1), draw: upTo(100, 1), at: upTo(1000), required: upTo(30) }));
  const instances = fc
    .tuple(fc.array(job, { minLength: 20, maxLength: 700, size: 'max' }), upTo(8), upTo(8), fc.boolean())
    .map(([jobs, earliest, spread, hasRequired]) => {
      jobs.sort((a, b) => a.at - b.at);
      return problemOf({
        p: jobs.map((j) => j.p),
        d: jobs.map((j) => 80 + Math.floor(jobs.length * (earliest + (spread * j.at) / 700))),
        w: jobs.map((j) => WEIGHINGS[name](j.p, j.draw)),
        required: jobs.map((j) => +(hasRequired && j.required === 7 && j.at > 300 && earliest > 1)),
      });
    });

  test('agrees with a table over time, with and without a budget', () => {
    const property = fc.property(instances, budgets, (problem, { checks, memoryBytes }) => {
      const best = bestByTime(problem);
      expectProved(problem, best);
      expectTruthful(problem, solve(problem, spentAfter(checks, memoryBytes)), best);
    });
    fc.assert(property, { seed: 1969, numRuns: 25, endOnFailure: true });
  });
});
