import fc from 'fast-check';
import { expect, test } from 'vitest';
import { confine } from '../../../../../shared/core/single/release/jobs.ts';
import { WindowSearch } from '../../../../../shared/core/single/release/window-search.ts';
import { anyWeight, bruteForce, isValid, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test('its sequences are valid, its upper bound is true, and it nearly always settles the weight', () => {
  let settled = 0;
  const property = fc.property(smallJobs(anyWeight), fc.constantFrom(1, 0.8), (drawn, share) => {
    const jobs = confine(drawn, 0, Math.floor(share * Math.max(...drawn.due)));
    const most = bruteForce(jobs)?.weight ?? 0;
    const meter = unlimited();
    const { best, upperBound } = new WindowSearch(jobs, meter).advance(1, Infinity, 1e9, meter);
    if (best) expect(isValid(jobs, best.order)).toBe(true);
    if (most > 0) expect(upperBound).toBeGreaterThanOrEqual(most);
    settled += +((best?.weight ?? 0) >= upperBound);
  });
  fc.assert(property, SEEDED);
  expect(settled).toBeGreaterThan(0.7 * SEEDED.numRuns);
});
