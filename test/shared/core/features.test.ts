import { expect, test } from 'vitest';
import { featuresOf } from '../../../shared/core/features.ts';
import { needsSearch } from '../../../shared/core/solve.ts';
import { problemOf } from './reference.ts';

test.each([
  [{ w: [3, 3], r: [0, 0], required: [0, 0], machineCount: 1 }, [], false],
  [{ w: [1, 2] }, ['weights'], true],
  [{ w: [1, 2], required: [1, 0] }, ['required'], false],
  [{ w: [0, 2], r: [1, 1] }, ['zeroWeights', 'commonRelease'], false],
  [{ r: [0, 1] }, ['releaseDates'], false],
  [{ r: [1, 0] }, ['releaseDates', 'nestedWindows'], true],
  [{ deadline: [9, 9] }, ['deadlines'], true],
  [{ machineCount: 2 }, ['parallelMachines'], true],
])('%j has the features %j', (columns, features, isSearched) => {
  expect(featuresOf(problemOf({ p: [2, 2], d: [3, 4], ...columns }))).toEqual(features);
  expect(needsSearch(features)).toBe(isSearched);
});

test('a feature that no method knows is not taken for an easy one', () => {
  expect(needsSearch(['precedences'])).toBe(true);
});
