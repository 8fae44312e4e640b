import { expect, test } from 'vitest';
import type { Problem, Schedule } from '../../../../../shared/core/problem.ts';
import { select, type WindowedJobs } from '../../../../../shared/core/single/release/jobs.ts';
import { solveWithReleases } from '../../../../../shared/core/single/release/solve.ts';
import { sortedOrder } from '../../../../../shared/core/support/sort.ts';
import { jobsOf, randomJobs } from './fixtures.ts';

function problemOf(jobs: WindowedJobs): Problem {
  const { processing, release, due, weight } = select(jobs, sortedOrder(jobs.due));
  return {
    processing,
    release,
    due,
    weight: weight.map((w) => w || 1),
    required: Uint8Array.from(weight, (w) => (w ? 0 : 1)),
  };
}

function solve(problem: Problem, checks = Infinity, memoryBytes = 2 ** 28) {
  let asked = 0;
  return solveWithReleases(problem, { isSpent: () => asked++ >= checks, memoryBytes });
}

function checked(problem: Problem, checks?: number, memoryBytes?: number): Schedule {
  const schedule = solve(problem, checks, memoryBytes) as Schedule;
  let time = 0;
  const onTime = Array.from(schedule.order, (job) => {
    time = Math.max(time, problem.release?.[job] ?? 0) + problem.processing[job];
    return time <= problem.due[job];
  });
  const late = schedule.order.subarray(schedule.onTimeCount);
  expect(new Set(schedule.order).size).toBe(problem.due.length);
  expect(onTime).toEqual(onTime.map((_, at) => at < schedule.onTimeCount));
  expect(late.some((job) => problem.required?.[job])).toBe(false);
  expect(late.reduce((sum, job) => sum + (problem.weight?.[job] ?? 1), 0)).toBe(schedule.lateWeight);
  return schedule;
}

test('the machine waits for an urgent job', () => {
  const schedule = checked(
    problemOf(
      jobsOf([
        [0, 4, 9],
        [1, 2, 4],
        [2, 5, 8],
      ]),
    ),
  );
  expect(schedule).toMatchObject({
    status: 'optimal',
    solver: 'master-sequence',
    lateWeight: 1,
    finishIsMinimal: true,
  });
  expect([...schedule.order]).toEqual([0, 2, 1]);
});

test('windows in the same order take the polynomial path, with no budget', () => {
  const schedule = checked(
    problemOf(
      jobsOf([
        [0, 4, 4],
        [1, 2, 5],
        [2, 2, 6],
      ]),
    ),
    0,
  );
  expect(schedule).toMatchObject({ status: 'optimal', solver: 'kise-ibaraki-mine', lateWeight: 1 });
});

test('required jobs are undecided only while the budget is spent', () => {
  const pairs = Array.from({ length: 3000 }, (_, at) => [
    [20 * at, 4, 20 * at + 19, 0],
    [20 * at + 1, 2, 20 * at + 4, 0],
  ]);
  const problem = problemOf(jobsOf(pairs.flat()));
  expect(solve(problem, 0).status).toBe('unknown');
  expect(checked(problem).lateWeight).toBe(0);
});

test('whenever time or memory runs out, the optimum lies between the bound and the schedule', () => {
  const problem = problemOf(randomJobs(80, 1600, 300, (job) => (job % 20 === 0 ? 0 : 1 + (job % 7))));
  const best = checked(problem);
  expect(best).toMatchObject({ status: 'optimal', finishIsMinimal: true });
  for (const [checks, memoryBytes] of [[0], [1], [3], [10], [Infinity, 0], [200, 100_000]]) {
    const { lowerBound, lateWeight } = checked(problem, checks, memoryBytes);
    expect(lowerBound).toBeLessThanOrEqual(best.lateWeight);
    expect(lateWeight).toBeGreaterThanOrEqual(best.lateWeight);
  }
});

test('a file too large for the exact search ends close to its bound', () => {
  const { lowerBound, lateWeight } = checked(
    problemOf(randomJobs(5000, 100_000, 20_000, (job) => 1 + (job % 10))),
    100,
  );
  expect(lateWeight).toBeLessThan(1.01 * lowerBound);
});
