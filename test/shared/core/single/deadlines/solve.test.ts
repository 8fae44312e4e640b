import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../../../shared/core/solve.ts';
import { SCALES, smallProblems, upTo } from '../../arbitraries.ts';
import { AMPLE, bestByOrders, endsOf, problemOf, spentAfter } from '../../reference.ts';
import { shop } from '../../shops.ts';

const workOf = ({ processing }, { order, onTimeCount }) =>
  order.subarray(0, onTimeCount).reduce((total, job) => total + processing[job], 0);

function raisedInOrder({ processing, deadlines: { levels, tieOrder } }) {
  const [deadline] = levels;
  const raised = deadline.slice();
  let clock = 0;
  for (const job of [...deadline.keys()].sort((a, b) => deadline[a] - deadline[b] || tieOrder[a] - tieOrder[b])) {
    clock += processing[job];
    raised[job] = Math.max(deadline[job], processing[job] > 0 ? clock : 0);
  }
  return raised;
}

describe.each(Object.keys(SCALES))('%s', (name) => {
  const problems = smallProblems(SCALES[name], { deadlines: true, releases: false });

  test('raises the deadlines, and proves what brute force finds within them', () => {
    const property = fc.property(problems, (problem) => {
      const untouched = structuredClone(problem);
      const schedule = solve(problem, AMPLE);
      expect(problem).toEqual(untouched);
      if (schedule.status === 'infeasible') return bestByOrders(problem) === undefined;
      endsOf(problem, schedule);
      if (!problem.required) expect(schedule.deadline).toEqual(raisedInOrder(problem));
      else if (bestByOrders(problem, problem.deadlines.levels[0]))
        expect(schedule.deadline).toEqual(problem.deadlines.levels[0]);
      const best = bestByOrders(problem, schedule.deadline);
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
      expect(schedule.lowerBound).toBeLessThanOrEqual(bestByOrders(problem, schedule.deadline).lateWeight);
    });
    fc.assert(property, { seed: 2010, numRuns: 50 });
  });
});

test('a deadline costs a late job, and the late job runs as soon as it can', () => {
  const schedule = solve(problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 20], deadline: [9, 10, 10, 23] }), AMPLE);
  expect(schedule).toMatchObject({ solver: 'baptiste', lateWeight: 2, workIsMinimal: true });
  expect([...schedule.sequences[0]]).toEqual([2, 0, 1, 3]);
});

test('deadlines that do not bind take Moore’s path', () => {
  const schedule = solve(problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 20], deadline: [10, 11, 11, 24] }), AMPLE);
  expect(schedule).toMatchObject({ solver: 'moore', lateWeight: 1, finishIsMinimal: false, workIsMinimal: true });
  expect([...schedule.sequences[0]]).toEqual([1, 2, 0, 3]);
  expect([...schedule.frontier]).toEqual([3, 1, 2]);
});

test('a required job comes before a deadline', () => {
  const schedule = solve(problemOf({ p: [4, 3], d: [2, 5], deadline: [4, Infinity], required: [0, 1] }), AMPLE);
  expect([...schedule.deadline]).toEqual([7, Infinity]);
});

test('a common release date moves the raised deadlines', () => {
  const schedule = solve(problemOf({ p: [4, 3], d: [2, 17], deadline: [4, 20], r: [10, 10] }), AMPLE);
  expect([...schedule.deadline]).toEqual([14, 20]);
});

test('a job of weight 0 is on time where the deadlines leave room', () => {
  const problem = problemOf({ p: [6, 2, 2, 1], d: [6, 7, 7, 7], w: [1, 1, 1, 0], deadline: [9, 11, 11, 11] });
  expect([...solve(problem, AMPLE).sequences[0]]).toEqual([2, 3, 0, 1]);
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
