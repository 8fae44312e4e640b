import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortByKey } from '../../../shared/core/sort.ts';

test.each([3, 5000, 2 ** 32, 2 ** 40, Number.MAX_SAFE_INTEGER])('sorts stably, with keys up to ±%d', (most) => {
  const keys = fc.array(fc.integer({ min: -most, max: most }), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(keys, (values) => {
      const expected = [...values.keys()].sort((a, b) => values[a] - values[b]);
      const { order, sorted } = sortByKey(Float64Array.from(values));
      expect([...order]).toEqual(expected);
      expect([...sorted]).toEqual(expected.map((index) => values[index]));
    }),
    { seed: 1, numRuns: 60 },
  );
});
