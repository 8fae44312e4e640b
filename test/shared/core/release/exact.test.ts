import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Goal } from '../../../../shared/core/release/beam.ts';
import { pursue } from '../../../../shared/core/release/exact.ts';
import { Workspace } from '../../../../shared/core/release/relaxation.ts';
import { anyWeight, bruteForce, isValid, SEEDED, smallJobs, unlimited } from './fixtures.ts';

test.each([
  ['the beam', { stages: 1, pricingSteps: 0, width: 1e6, nodes: 0, resolution: 4 }],
  ['the beam after pricing', { stages: 2, pricingSteps: 10, width: 1e6, nodes: 0, resolution: 128 }],
  ['branching', { stages: 1, pricingSteps: 1, width: 1, nodes: 1e6, resolution: 4 }],
])('%s proves the best gain, from any prices', (_, effort) => {
  const prices = fc.array(fc.nat(20), { minLength: 9, maxLength: 9 });
  const property = fc.property(smallJobs(anyWeight), prices, (jobs, drawn) => {
    const best = bruteForce(jobs);
    const goal: Goal = { target: 1, wantsTies: false };
    const start = Float64Array.from(drawn.slice(0, jobs.count));
    const { status, ceiling } = pursue(jobs, goal, start, effort, new Workspace(unlimited()));
    expect(status).toBe('complete');
    expect(goal.best?.gain ?? 0).toBe(best?.gain ?? 0);
    if (!goal.best) return;
    expect(isValid(jobs, goal.best.sequence)).toBe(true);
    expect(ceiling).toBeGreaterThanOrEqual(goal.best.gain);
  });
  fc.assert(property, SEEDED);
});
