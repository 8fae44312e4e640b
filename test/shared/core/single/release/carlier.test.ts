import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeAll } from '../../../../../shared/core/single/release/carlier.ts';
import { explainConflict } from '../../../../../shared/core/single/release/conflict.ts';
import { select } from '../../../../../shared/core/single/release/jobs.ts';
import { bruteForce, isValid, jobsOf, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test('places the jobs, or names a group that needs each member and misses by exactly so much', () => {
  const property = fc.property(smallJobs(fc.constant(0)), (jobs) => {
    const placement = placeAll(jobs, unlimited());
    expect(placement.status).toBe(bruteForce(jobs) ? 'placed' : 'conflict');
    if (placement.status === 'placed') expect(isValid(jobs, placement.order)).toBe(true);
    if (placement.status !== 'conflict') return;
    const { group, missesBy } = explainConflict(jobs, placement.group, unlimited());
    const members = select(jobs, group);
    const extended = (ticks: number) => bruteForce({ ...members, due: members.due.map((due) => due + ticks) });
    expect(extended(missesBy - 1)).toBeUndefined();
    expect(extended(missesBy)).toBeDefined();
    for (const spared of group)
      expect(
        bruteForce(
          select(
            jobs,
            group.filter((job) => job !== spared),
          ),
        ),
      ).toBeDefined();
  });
  fc.assert(property, SEEDED);
});

test('a late conflict does not reopen the unrelated choices before it', () => {
  const choices = Array.from({ length: 200 }, (_, at) => [
    [20 * at, 4, 20 * at + 19, 0],
    [20 * at + 1, 2, 20 * at + 4, 0],
  ]);
  const jobs = jobsOf([...choices.flat(), [5000, 4, 5006, 0], [5002, 2, 5004, 0]]);
  const placement = placeAll(jobs, unlimited(), 300);
  expect(placement.status === 'conflict' && placement.group.toSorted()).toEqual([400, 401]);
});
