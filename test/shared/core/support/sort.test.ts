import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortedColumns, sortedOrder } from '../../../../shared/core/support/sort.ts';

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

test.each([
  ['few values', (i) => (i * 7919) % 97],
  ['nearly as many values as keys', (i) => (i % 1000 ? ((i * 7919) % 39_989) - 500 : Infinity)],
  ['many values', (i) => (i * 7919 * 104_729) % 1_000_000_007],
  ['one far value', (i) => (i === 5 ? 2 ** 50 : (i * 7919) % 30_011)],
  ['values that never come', (i) => (i % 3 ? (i * 7919) % 30_011 : Infinity)],
  ['powers of two', (i) => 2 ** ((i * 31) % 53) + (i % 5)],
  ['ascending values', (i) => i >> 1],
])('sorts more keys than the cache holds, with a column beside them: %s', (_, keyOf) => {
  const keys = Float64Array.from({ length: 40_000 }, (_, i) => keyOf(i));
  const expected = [...keys.keys()].sort((a, b) => (keys[a] === keys[b] ? 0 : keys[a] - keys[b]));
  const sorted = sortedColumns(keys, Float64Array.from(keys.keys()), {
    keys: new Float64Array(keys.length),
    order: new Uint32Array(keys.length),
    beside: new Float64Array(keys.length),
  });
  expect(sortedOrder(keys).join()).toBe(expected.join());
  expect([sorted.order.join(), sorted.beside.join()]).toEqual([expected.join(), expected.join()]);
  expect(sorted.keys.join()).toBe(keys.toSorted().join());
});
