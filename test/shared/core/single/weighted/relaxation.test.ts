import { expect, test } from 'vitest';
import { LinearCompletionBound } from '../../../../../shared/core/single/weighted/completion-bound.ts';
import { LinearRelaxation } from '../../../../../shared/core/single/weighted/relaxation.ts';
import { problemOf } from '../../reference.ts';

test('runs the densest work first, and values time at the job that it cuts', () => {
  const relaxation = new LinearRelaxation(problemOf({ p: [4, 4], d: [6, 6], w: [8, 4] }));
  expect(relaxation.bound).toBeCloseTo(10);
  expect([...relaxation.dual]).toEqual([1, 1, 0]);
  expect(relaxation.boundIfReversed(0)).toBeCloseTo(6);
});

// In floating point, (1 / 49) * 49 is less than 1.
test.each([1, 2 ** 51])('rounding never puts a bound below a real schedule of weight %d', (weight) => {
  const jobs = problemOf({ p: [49, 49], d: [98, 98], w: [weight, weight] });
  const relaxation = new LinearRelaxation(jobs);
  expect(relaxation.bound).toBeGreaterThanOrEqual(2 * weight);
  expect(relaxation.leastFinish(weight)).toBeLessThanOrEqual(49);

  const completion = LinearCompletionBound.ofLaterJobs(jobs, relaxation.rank);
  completion.pass(0);
  expect(completion.boundWithin(49)).toBeGreaterThanOrEqual(weight);
});
