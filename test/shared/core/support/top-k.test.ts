import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TopK } from '../../../../shared/core/support/top-k.ts';

function admitted(values, places) {
  const best = new TopK(Float64Array.from(values), places);
  return [...values.keys()].filter((i) => best.admits(values[i]));
}

test('fills exactly the places, with the greatest values', () => {
  const lists = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 2, maxLength: 60, size: 'max' });
  const property = fc.property(lists, fc.nat(), (values, draw) => {
    const places = 1 + (draw % (values.length - 1));
    const descending = (a, b) => b - a;
    const picked = admitted(values, places).map((i) => values[i]);
    expect(picked.sort(descending)).toEqual(values.toSorted(descending).slice(0, places));
  });
  fc.assert(property, { seed: 1 });
});

test('spreads its picks over tied values', () => {
  expect(admitted(Array(9).fill(5), 3)).toEqual([1, 4, 7]);
});
