import { expect, test } from 'vitest';
import { BackPointers, NO_POINTER } from '../../../../shared/core/support/back-pointers.ts';

test('reuses the room of abandoned back-pointers, and keeps the live ones', () => {
  const backPointers = new BackPointers(1200);
  const live = Int32Array.of(NO_POINTER, NO_POINTER);
  for (let job = 0; job < 1000; job++) {
    expect(backPointers.reserve(live, 2)).toBe(true);
    if (job % 400 === 1) live[0] = backPointers.extend(live[0], job);
    else live[1] = backPointers.extend(live[0], job);
  }
  expect([...backPointers.jobsOn(live[0])]).toEqual([801, 401, 1]);
  expect([...backPointers.jobsOn(live[1])]).toEqual([999, 801, 401, 1]);
});

test('refuses to outgrow its memory', () => {
  const backPointers = new BackPointers(1200);
  const live = Int32Array.of(NO_POINTER);
  let length = 0;
  while (length < 1000 && backPointers.reserve(live, 1)) live[0] = backPointers.extend(live[0], length++);
  expect(length).toBeLessThanOrEqual(100);
  expect([...backPointers.jobsOn(live[0])]).toHaveLength(length);
});
