import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../../shared/core/solve.ts';
import { SCALES, smallProblems, upTo } from '../../arbitraries.ts';
import { AMPLE, bestByOrders, endsOf, problemOf, spentAfter } from '../../reference.ts';
import { shop } from '../../shops.ts';

const workOf = ({ processing }, { order, onTimeCount }) =>
  order.subarray(0, onTimeCount).reduce((total, job) => total + processing[job], 0);

function raisedInOrder({ processing, limit, fileOrder }) {
  const raised = limit.slice();
  let clock = 0;
  for (const job of [...limit.keys()].sort((a, b) => limit[a] - limit[b] || fileOrder[a] - fileOrder[b])) {
    clock += processing[job];
    raised[job] = Math.max(limit[job], clock);
  }
  return raised;
}

describe.each(Object.keys(SCALES))('%s', (name) => {
  const problems = smallProblems(SCALES[name], { limits: true, releases: false });

  test('raises the limits, and proves what brute force finds within them', () => {
    const property = fc.property(problems, (problem) => {
      const untouched = structuredClone(problem);
      const schedule = solve(problem, AMPLE);
      expect(problem).toEqual(untouched);
      if (schedule.status === 'infeasible') return bestByOrders(problem) === undefined;
      endsOf(problem, schedule);
      if (!problem.required) expect(schedule.limit).toEqual(raisedInOrder(problem));
      else if (bestByOrders(problem, problem.limit)) expect(schedule.limit).toEqual(problem.limit);
      const best = bestByOrders(problem, schedule.limit);
      expect(schedule).toMatchObject({ status: 'optimal', lateWeight: best.lateWeight });
      if (schedule.workIsMinimal) expect(workOf(problem, schedule)).toBe(best.work);
      else expect(problem.weight).toContain(0);
    });
    fc.assert(property, { seed: 1983, numRuns: 200 });
  });

  test('stays truthful when the budget runs out', () => {
    const property = fc.property(problems, upTo(2), (problem, checks) => {
      const schedule = solve(problem, spentAfter(checks, 0));
      if (!schedule.order) return;
      endsOf(problem, schedule);
      expect(schedule.lowerBound).toBeLessThanOrEqual(bestByOrders(problem, schedule.limit).lateWeight);
    });
    fc.assert(property, { seed: 2010, numRuns: 50 });
  });
});

test('a limit costs a late job, and the late job runs as soon as it can', () => {
  const schedule = solve(problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 20], limit: [9, 10, 10, 23] }), AMPLE);
  expect(schedule).toMatchObject({ solver: 'baptiste', lateWeight: 2, workIsMinimal: true });
  expect([...schedule.sequence]).toEqual([2, 0, 1, 3]);
});

test('limits that do not bind take Moore’s path', () => {
  const schedule = solve(problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 20], limit: [10, 11, 11, 24] }), AMPLE);
  expect(schedule).toMatchObject({ solver: 'moore', lateWeight: 1, finishIsMinimal: false, workIsMinimal: true });
  expect([...schedule.sequence]).toEqual([1, 2, 0, 3]);
  expect([...schedule.frontier]).toEqual([3, 1, 2]);
});

test('a required job comes before a limit', () => {
  const schedule = solve(problemOf({ p: [4, 3], d: [2, 5], limit: [4, Infinity], required: [0, 1] }), AMPLE);
  expect([...schedule.limit]).toEqual([7, Infinity]);
});

test('a common release date moves the raised limits', () => {
  const schedule = solve(problemOf({ p: [4, 3], d: [2, 17], limit: [4, 20], r: [10, 10] }), AMPLE);
  expect([...schedule.limit]).toEqual([14, 20]);
});

test('a weightless job is on time where the limits leave room', () => {
  const problem = problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 7], w: [1, 1, 1, 0], limit: [9, 11, 11, 11] });
  expect([...solve(problem, AMPLE).sequence]).toEqual([2, 3, 0, 1]);
});

test.each([false, true])('thousands of jobs are proved, and a spent budget ends close (weights: %s)', (weights) => {
  const problem = shop(1, 3000, { weights, grace: 0.7 });
  const best = solve(problem, spentAfter(2000));
  const hurried = solve(problem, spentAfter(0));
  endsOf(problem, hurried);
  expect(best).toMatchObject({ status: 'optimal', solver: 'baptiste' });
  expect(hurried.lowerBound).toBeLessThanOrEqual(best.lateWeight);
  expect(hurried.lateWeight).toBeLessThan(1.02 * best.lateWeight);
});
