import { expect, test } from 'vitest';
import { solve } from '../../../shared/core/solve.ts';
import { AMPLE, problemOf, replay, spentAfter } from './reference.ts';

const EXAMPLE = { p: [5, 4, 3, 2], d: [6, 10, 13, 13] };

function scheduleOf(columns) {
  const solution = solve(problemOf(columns), AMPLE);
  return { ...solution, order: [...solution.order] };
}

function randomJobs(count, longest, weigh) {
  let state = 1;
  const upTo = (max) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return 1 + Math.floor((state / 2 ** 32) * max);
  };
  const p = Array.from({ length: count }, () => upTo(longest));
  const d = Float64Array.from(p, () => longest + upTo((count * longest) / 4)).sort();
  return problemOf({ p, d, w: p.map((length) => weigh(length, upTo)) });
}

test('equal weights, a common release date and no required job take Moore’s path', () => {
  const columns = { p: EXAMPLE.p, d: [16, 20, 23, 23], w: [7, 7, 7, 7], r: [10, 10, 10, 10], required: [0, 0, 0, 0] };
  const schedule = scheduleOf(columns);
  expect(schedule).toMatchObject({ solver: 'moore', order: [1, 2, 3, 0], lateWeight: 7, lowerBound: 7 });
  expect([...schedule.frontier]).toEqual([3, 2, 1]);
});

test('a required job pushes out the next longest, and there is no frontier', () => {
  const schedule = scheduleOf({ ...EXAMPLE, required: [1, 0, 0, 0] });
  expect(schedule).toMatchObject({ solver: 'sidney', order: [0, 2, 3, 1], lateWeight: 1 });
  expect(schedule.frontier).toBeUndefined();
});

test('the weight of a required job does not call for a search', () => {
  expect(scheduleOf({ ...EXAMPLE, w: [9, 2, 2, 2], required: [1, 0, 0, 0] }).solver).toBe('sidney');
});

test('the lightest job is late, and of two such the longer', () => {
  const schedule = scheduleOf({ ...EXAMPLE, w: [9, 5, 2, 2] });
  expect(schedule).toMatchObject({ solver: 'lawler-moore', order: [0, 1, 3, 2], lateWeight: 2 });
});

test('a conflict names only the jobs that cause it', () => {
  const conflict = solve(problemOf({ p: [1, 6, 1, 7, 1], d: [2, 9, 9, 10, 10], required: [1, 1, 1, 1, 1] }), AMPLE);
  expect(conflict).toMatchObject({ status: 'infeasible', jobs: Uint32Array.of(1, 3), missesBy: 3 });
});

test('a spent budget still gives a schedule close to its bound', () => {
  const problem = randomJobs(20_000, 30_000, (_, upTo) => upTo(1_000_000));
  const schedule = solve(problem, spentAfter(0));
  expect(replay(problem, schedule).lateWeight).toBe(schedule.lateWeight);
  expect(schedule.lateWeight).toBeLessThan(schedule.lowerBound * 1.001);
});

test.each([
  ['unrelated to length', (_, upTo) => upTo(1_000_000)],
  ['close to length', (length, upTo) => length + upTo(6000)],
  ['in proportion to length', (length) => 3 * length],
])('seconds over a year and cents %s are proved in little memory', (_, weigh) => {
  const schedule = solve(randomJobs(4000, 30_000, weigh), spentAfter(2000, 2 ** 25));
  expect(schedule).toMatchObject({ status: 'optimal', finishIsMinimal: true });
});
