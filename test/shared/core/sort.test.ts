import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedOrder } from '../../../shared/core/sort.ts';

test.each([3, 5000, 2 ** 32, 2 ** 40, Number.MAX_SAFE_INTEGER])('sorts stably, with keys up to ±%d', (most) => {
  const keys = fc.array(fc.integer({ min: -most, max: most }), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(keys, (values) => {
      const expected = [...values.keys()].sort((a, b) => values[a] - values[b]);
      expect([...sortedOrder(Float64Array.from(values))]).toEqual(expected);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('sorts keys that crowd together far from the extremes', () => {
  const crowd = Array.from({ length: 5000 }, (_, i) => 2 ** (20 * (i % 3)) + ((i * 7919) % 1013));
  const values = [Number.MAX_SAFE_INTEGER, ...crowd, Number.MIN_SAFE_INTEGER];
  const expected = [...values.keys()].sort((a, b) => values[a] - values[b]);
  expect([...sortedOrder(Float64Array.from(values))]).toEqual(expected);
});
