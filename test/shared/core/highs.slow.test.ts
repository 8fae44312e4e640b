// Problems too large for brute force, answered by a general solver from a model that shares nothing with ours.
import loadHighs from 'highs';
import { describe, expect, test } from 'vitest';
import { searchExactly } from '../../../shared/core/single/release/exact.ts';
import { asJobs, select } from '../../../shared/core/single/release/jobs.ts';
import { Workspace } from '../../../shared/core/single/release/relaxation.ts';
import { WindowSearch } from '../../../shared/core/single/release/window-search.ts';
import { solve } from '../../../shared/core/solve.ts';
import { Meter } from '../../../shared/core/support/meter.ts';
import { sortedOrder } from '../../../shared/core/support/sort.ts';
import { endsOf, spentAfter } from './reference.ts';
import { shop } from './shops.ts';

/** Far more than any of these needs, so that a faulty search fails rather than hangs. */
const CHECKS = 2000;

const highs = await loadHighs();

/** One variable for each job and tick at which it may start. Undefined if the required jobs do not fit. */
function leastLateWeight({ processing, due, weight, required, release, machineCount = 1 }, deadline) {
  const gains = [];
  const rows = [];
  const variables = [];
  const runningAt = [];
  for (let job = 0; job < due.length; job++) {
    const starts = [];
    const lastEnd = required?.[job] ? Math.min(due[job], deadline?.[job] ?? Infinity) : (deadline?.[job] ?? due[job]);
    for (let start = release?.[job] ?? 0; start + processing[job] <= lastEnd; start++) {
      const name = `x${job}_${start}`;
      starts.push(name);
      if (start + processing[job] <= due[job]) gains.push(`+ ${weight?.[job] ?? 1} ${name}`);
      for (let tick = start; tick < start + processing[job]; tick++)
        runningAt[tick] = `${runningAt[tick] ?? ''} + ${name}`;
    }
    variables.push(...starts);
    rows.push(`${starts.join(' + ')} ${required?.[job] || deadline ? '=' : '<='} 1`);
  }
  rows.push(...runningAt.flatMap((running) => `${running} <= ${machineCount}`));
  const model = ['Maximize', ...gains, 'Subject To', ...rows, 'Binary', ...variables, 'End'].join('\n');
  const result = highs.solve(model, { mip_rel_gap: 0, mip_abs_gap: 0.99 });
  if (result.Status === 'Infeasible') return undefined;
  expect(result.Status).toBe('Optimal');
  return due.reduce((total, _, job) => total + (weight?.[job] ?? 1), 0) - Math.round(result.ObjectiveValue);
}

const RELEASED = [30, 45, 70, 100].flatMap((count) =>
  [1, 2, 3, 4].map((seed) => ({ count, seed, weights: seed > 1, required: seed % 3 ? 0 : 0.1, window: 8 + 2 * seed })),
);

describe.each(RELEASED)('release dates, $count jobs, seed $seed', ({ count, seed, ...kind }) => {
  test('the solver, and each of its proofs alone, agrees', () => {
    const problem = shop(100 * count + seed, count, { ...kind, releases: true, longest: 8 });
    const lateWeight = leastLateWeight(problem);
    const solution = solve(problem, spentAfter(CHECKS));
    expect(solution).toMatchObject(
      lateWeight === undefined ? { status: 'infeasible' } : { status: 'optimal', lateWeight },
    );
    if (lateWeight === undefined) return;
    endsOf(problem, solution);

    // In the solver a good first lineup or another proof can hide a faulty one, so each also starts from nothing.
    const jobs = select(asJobs(problem), sortedOrder(problem.release));
    const most = jobs.weight.reduce((a, b) => a + b) - lateWeight;
    const meter = new Meter(spentAfter(CHECKS));
    for (const effort of [
      { stages: 1, pricingSteps: 0, width: 1e6, nodes: 0, resolution: 128 },
      { stages: 2, pricingSteps: 30, width: 1, nodes: 1e6, resolution: 128 },
    ]) {
      const result = searchExactly(jobs, { target: 1, wantsTies: false }, jobs.weight, effort, new Workspace(meter));
      expect(result).toMatchObject({ status: 'complete', best: { weight: most } });
    }
    expect(new WindowSearch(jobs, meter).advance(1, Infinity, 1e7, meter).upperBound).toBeGreaterThanOrEqual(most);
  });
});

test.each([
  ['limits', 30, { weights: true, grace: 0.5, longest: 4 }],
  ['deadlines and release dates', 30, { weights: true, releases: true, window: 10, grace: 0.6, longest: 4 }],
  ['a pool', 40, { weights: true, machineCount: 3, longest: 8 }],
  ['a pool with required jobs', 40, { required: 0.3, machineCount: 4, longest: 8 }],
  ['a pool with release dates', 60, { weights: true, releases: true, window: 8, machineCount: 3, longest: 8 }],
  ['a pool with deadlines', 30, { weights: true, grace: 0.6, machineCount: 2, longest: 6 }],
])('%s: the bound is true, and the schedule is close to the best', (_, count, kind) => {
  for (const seed of [1, 2]) {
    const problem = shop(seed, count, kind);
    const schedule = solve(problem, spentAfter(500));
    const lateWeight = leastLateWeight(problem, schedule.deadline);
    endsOf(problem, schedule);
    expect(schedule.lowerBound).toBeLessThanOrEqual(lateWeight);
    expect(schedule.lateWeight).toBeLessThanOrEqual(1.05 * lateWeight);
  }
});
