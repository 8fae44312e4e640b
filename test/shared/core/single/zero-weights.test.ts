import fc from 'fast-check';
import { expect, test } from 'vitest';
import { featuresOf } from '../../../../shared/core/features.ts';
import { needsSearch, solve } from '../../../../shared/core/solve.ts';
import { SCALES, smallProblems } from '../arbitraries.ts';
import { AMPLE, bestByOrders, bestBySubsets, endsOf, problemOf, replay } from '../reference.ts';

const problems = smallProblems(SCALES['ties and zeros'], { weights: true }, 6);

test('a weightless job displaces no other, and is late only where it does not fit', () => {
  const property = fc.property(problems, (problem) => {
    const best = bestBySubsets(problem);
    const schedule = solve(problem, AMPLE);
    expect(schedule).toMatchObject(
      best ? { status: 'optimal', lateWeight: best.lateWeight } : { status: 'infeasible' },
    );
    if (!best) return;
    const { finish } = replay(problem, schedule);
    if (schedule.finishIsMinimal) expect(finish).toBe(best.finishFor(best.lateWeight));
    const ends = endsOf(problem, schedule);
    for (const late of schedule.order.subarray(schedule.onTimeCount)) {
      const required = ends.map((end, job) => job === late || end <= problem.due[job]);
      expect(bestByOrders({ ...problem, required })).toBeUndefined();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a problem that needs no search is proved with no budget', () => {
  const property = fc.property(smallProblems(SCALES['ties and zeros'], {}, 4), (problem) => {
    if (needsSearch(featuresOf(problem))) return;
    const solution = solve(problem, { isSpent: () => expect.unreachable(), memoryBytes: 0 });
    expect(solution.status).toMatch(/^(optimal|infeasible)$/);
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('weights of 0 and 1 need no search', () => {
  const problem = problemOf({ p: [3, 3, 1], d: [3, 4, 4], w: [0, 1, 0] });
  expect(needsSearch(featuresOf(problem))).toBe(false);
  expect([...solve(problem, AMPLE).order]).toEqual([1, 2, 0]);
});
