import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relaxToFluid } from '../../../../../shared/core/single/release/preemptive.ts';
import { anyWeight, bruteForce, jobsOf, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test('sheds the least dense work, and prices time by it', () => {
  const { ceiling, kept, prices } = relaxToFluid(
    jobsOf([
      [0, 8, 10, 4],
      [2, 6, 9, 12],
      [20, 5, 30, 1],
    ]),
    unlimited(),
  );
  expect([ceiling, [...kept], [...prices]]).toEqual([15, [4, 6, 5], [4, 3, 0]]);
});

test('no lineup weighs more than the ceiling', () => {
  const property = fc.property(smallJobs(anyWeight), (jobs) => {
    expect(relaxToFluid(jobs, unlimited()).ceiling).toBeGreaterThanOrEqual(bruteForce(jobs)?.weight ?? -1);
  });
  fc.assert(property, SEEDED);
});
