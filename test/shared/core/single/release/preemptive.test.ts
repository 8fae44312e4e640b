import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relaxPreemptively } from '../../../../../shared/core/single/release/preemptive.ts';
import { anyWeight, bruteForce, jobsOf, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test('sheds the least dense work, and values time by it', () => {
  const { upperBound, kept, multipliers } = relaxPreemptively(
    jobsOf([
      [0, 8, 10, 4],
      [2, 6, 9, 12],
      [20, 5, 30, 1],
    ]),
    unlimited(),
  );
  expect([upperBound, [...kept], [...multipliers]]).toEqual([15, [4, 6, 5], [4, 3, 0]]);
});

test('no sequence weighs more than the upper bound', () => {
  const property = fc.property(smallJobs(anyWeight), (jobs) => {
    expect(relaxPreemptively(jobs, unlimited()).upperBound).toBeGreaterThanOrEqual(bruteForce(jobs)?.weight ?? -1);
  });
  fc.assert(property, SEEDED);
});
