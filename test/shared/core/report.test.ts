import { expect, test } from 'vitest';
import { solve } from '../../../shared/core/solve.ts';
import { AMPLE } from './reference.ts';
import { shop } from './shops.ts';

test.each([
  ['weights', { weights: true, required: 0.05 }],
  ['release dates', { weights: true, releases: true }],
  ['limits', { weights: true, grace: 0.6 }],
  ['a pool', { weights: true, machineCount: 2, longest: 10 }],
])('a search with %s reports true figures that only improve, and end at its result', (_, kind) => {
  const problem = shop(3, 60, kind);
  const scaled = { ...problem, weight: problem.weight.map((weight) => 100 * weight) };
  const reports = [];
  const { lateWeight, status } = solve(scaled, { ...AMPLE, report: (...figures) => reports.push(figures) });
  expect(status).toBe('optimal');
  expect(reports.length).toBeGreaterThan(1);
  expect(reports.at(-1)).toEqual([lateWeight, lateWeight]);
  const gaps = reports.map(([late, bound]) => late - bound);
  expect(gaps).toEqual([...new Set(gaps)].sort((a, b) => b - a));
});
