import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isAgreeable, solveAgreeable } from '../../../../../shared/core/single/release/agreeable.ts';
import { bruteForce, isValid, jobsOf, SEEDED, smallJobs } from './fixtures.ts';

test('a nested window, unequal weights or a required job rule the case out', () => {
  expect(
    isAgreeable(
      jobsOf([
        [0, 2, 5],
        [1, 2, 5],
      ]),
    ),
  ).toBe(true);
  expect(
    isAgreeable(
      jobsOf([
        [0, 2, 5],
        [1, 2, 4],
      ]),
    ),
  ).toBe(false);
  expect(
    isAgreeable(
      jobsOf([
        [0, 2, 5],
        [1, 2, 5, 2],
      ]),
    ),
  ).toBe(false);
  expect(isAgreeable(jobsOf([[0, 2, 5, 0]]))).toBe(false);
});

test('keeps most jobs and finishes soonest', () => {
  const property = fc.property(smallJobs(fc.constant(1)), (drawn) => {
    let latest = 0;
    const jobs = {
      ...drawn,
      due: drawn.due.map((due) => {
        latest = Math.max(latest, due);
        return latest;
      }),
    };
    const { order, ...result } = solveAgreeable(jobs);
    expect(isValid(jobs, order)).toBe(true);
    expect(result).toEqual(bruteForce(jobs));
  });
  fc.assert(property, SEEDED);
});
