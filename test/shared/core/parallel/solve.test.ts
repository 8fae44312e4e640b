import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../shared/core/solve.ts';
import { SCALES, smallProblems, upTo } from '../arbitraries.ts';
import { AMPLE, bestByOrders, endsOf, problemOf, spentAfter } from '../reference.ts';
import { shop } from '../shops.ts';

const KINDS = {
  'a pool': { pool: true },
  'a pool with deadlines': { pool: true, deadlines: true },
  'one machine with release dates and deadlines': { releases: true, deadlines: true },
};

function expectTruthful(problem, solution) {
  if (solution.status === 'infeasible') {
    const required = problem.required.map((flag, job) => +(flag && solution.jobs.includes(job)));
    const due = problem.due.map((time) => time + solution.missesBy - 1);
    expect(solution.missesBy).toBeGreaterThan(0);
    expect(bestByOrders({ ...problem, due, required })).toBeUndefined();
  }
  if (!solution.order) return;
  endsOf(problem, solution);
  const best = bestByOrders(problem, solution.deadline);
  const onTime = solution.order.subarray(0, solution.onTimeCount);
  expect(solution.lowerBound).toBeLessThanOrEqual(best.lateWeight);
  if (solution.workIsMinimal) expect(onTime.reduce((work, job) => work + problem.processing[job], 0)).toBe(best.work);
  if (!problem.deadlines) return;
  const [wanted] = problem.deadlines.levels;
  expect(solution.deadline.every((time, job) => time >= wanted[job])).toBe(true);
  if (bestByOrders(problem, wanted)) expect(solution.deadline).toEqual(wanted);
}

describe.each(Object.keys(KINDS))('%s', (kind) => {
  const problems = fc.constantFrom(...Object.values(SCALES)).chain((scale) => smallProblems(scale, KINDS[kind], 6));

  test('proves what brute force finds', () => {
    const property = fc.property(problems, (problem) => {
      const untouched = structuredClone(problem);
      const solution = solve(problem, AMPLE);
      expect(solution.status).toMatch(/^(optimal|infeasible)$/);
      expectTruthful(problem, solution);
      expect(problem).toEqual(untouched);
    });
    fc.assert(property, { seed: 1999, numRuns: 200 });
  });

  test('stays truthful with no budget', () => {
    fc.assert(
      fc.property(problems, (problem) => expectTruthful(problem, solve(problem, spentAfter(0, 0)))),
      { seed: 2000, numRuns: 40 },
    );
  });
});

test('each machine runs its late jobs last, and a spare machine stays empty', () => {
  const schedule = solve(problemOf({ p: [5, 2, 2], d: [1, 2, 2], machineCount: 4 }), AMPLE);
  expect(schedule).toMatchObject({ solver: 'pool', lateWeight: 1, finishIsMinimal: false });
  expect(schedule.sequences.map(({ length }) => length)).toEqual([1, 1, 1, 0]);
  expect(schedule.frontier).toBeUndefined();
});

test('required jobs that overlap on too few machines are named, though their work would fit', () => {
  const [p, r, d] = [
    [1, 6, 6, 6, 1],
    [0, 20, 20, 20, 40],
    [9, 30, 30, 30, 50],
  ];
  const conflict = solve(problemOf({ p, r, d, required: [1, 1, 1, 1, 1], machineCount: 2 }), AMPLE);
  expect(conflict).toMatchObject({ status: 'infeasible', jobs: Uint32Array.of(1, 2, 3), missesBy: 2 });
});

test('whatever the features and the budget, a longer file gets a valid schedule', () => {
  const kinds = fc.record({
    weights: fc.boolean(),
    releases: fc.boolean(),
    required: fc.constantFrom(0, 0.1),
    grace: fc.constantFrom(0, 0.2, 1),
    machineCount: upTo(4, 1),
  });
  const property = fc.property(
    upTo(99),
    fc.constantFrom(30, 500),
    fc.noBias(kinds),
    upTo(8),
    (seed, count, kind, checks) => {
      const problem = shop(seed, count, kind);
      const solution = solve(problem, spentAfter(checks));
      if (solution.order) endsOf(problem, solution);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test.each([1, 3])(
  '2,000 jobs with release dates and deadlines, some required, end near the bound on %i',
  (machines) => {
    const kind = { weights: true, required: 0.02, releases: true, window: 3000, grace: 0.9, machineCount: machines };
    const problem = shop(1, 2000, kind);
    const solution = solve(problem, spentAfter(300));
    endsOf(problem, solution);
    expect(solution.lateWeight).toBeLessThan(1.2 * solution.lowerBound);
  },
);
