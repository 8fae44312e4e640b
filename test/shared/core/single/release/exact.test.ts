import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchExactly } from '../../../../../shared/core/single/release/exact.ts';
import type { Goal } from '../../../../../shared/core/single/release/goal.ts';
import { Workspace } from '../../../../../shared/core/single/release/relaxation.ts';
import { anyWeight, bruteForce, isValid, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test.each([
  ['the beam', { stages: 1, bundleSteps: 0, width: 1e6, nodes: 0, resolution: 4 }],
  ['the beam after pricing', { stages: 2, bundleSteps: 10, width: 1e6, nodes: 0, resolution: 128 }],
  ['branching', { stages: 1, bundleSteps: 1, width: 1, nodes: 1e6, resolution: 4 }],
])('%s proves the best weight, from any multipliers', (_, effort) => {
  const multipliers = fc.array(fc.nat(20), { minLength: 9, maxLength: 9 });
  const property = fc.property(smallJobs(anyWeight), multipliers, (jobs, drawn) => {
    const best = bruteForce(jobs);
    const goal: Goal = { target: 1, wantsTies: false };
    const start = Float64Array.from(drawn.slice(0, jobs.count));
    const { status, best: found, upperBound } = searchExactly(jobs, goal, start, effort, new Workspace(unlimited()));
    expect(status).toBe('complete');
    expect(found?.weight ?? 0).toBe(best?.weight ?? 0);
    if (!found) return;
    expect(isValid(jobs, found.order)).toBe(true);
    expect(upperBound).toBeGreaterThanOrEqual(found.weight);
  });
  fc.assert(property, SEEDED);
});
