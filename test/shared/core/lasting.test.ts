import { expect, onTestFinished, test } from 'vitest';
import { lasting, takeLastingMemoryFrom } from '../../../shared/core/lasting.ts';

test('columns of any type and size start as zeros, and never overlap', () => {
  const columns = Array.from({ length: 600 }, (_, n) => {
    const column = lasting<Uint8Array | Float64Array>(n % 2 ? Uint8Array : Float64Array, (7 * n) % 301);
    expect(column.some(Boolean)).toBe(false);
    return column.fill(1 + (n % 200));
  });
  expect(columns.filter((column, n) => column.some((value) => value !== 1 + (n % 200)))).toEqual([]);
});

test('large columns come from the source, for as long as it has room', () => {
  const buffer = new SharedArrayBuffer(100_000);
  takeLastingMemoryFrom((bytes) => (bytes < 90_000 ? { buffer, offset: 8 } : undefined));
  onTestFinished(() => takeLastingMemoryFrom(undefined));
  const isShared = (count) => lasting(Float64Array, count).buffer === buffer;
  expect([1000, 10_000, 20_000].map(isShared)).toEqual([false, true, false]);
});
