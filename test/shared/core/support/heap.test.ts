import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RankHeap } from '../../../../shared/core/support/heap.ts';

test.each([1, 32, 33, 1025, 100_000])('pops the greatest of ranks below %d', (limit) => {
  const steps = fc.uniqueArray(fc.tuple(fc.nat(limit - 1), fc.boolean()), {
    selector: ([rank]) => rank,
    maxLength: 80,
  });
  fc.assert(
    fc.property(steps, (ranks) => {
      const heap = new RankHeap(limit);
      const model = [];
      for (const [rank, thenPop] of ranks) {
        heap.push(rank);
        model.push(rank);
        model.sort((a, b) => a - b);
        if (thenPop) expect(heap.pop()).toBe(model.pop());
      }
      while (model.length > 0) expect(heap.pop()).toBe(model.pop());
    }),
    { seed: 2 },
  );
});
