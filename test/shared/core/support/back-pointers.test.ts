import { expect, test } from 'vitest';
import { EMPTY_TRAIL, Trails } from '../../../../shared/core/support/back-pointers.ts';

test('reuses the room of abandoned trails, and keeps the live ones', () => {
  const trails = new Trails(1200);
  const live = Int32Array.of(EMPTY_TRAIL, EMPTY_TRAIL);
  for (let job = 0; job < 1000; job++) {
    expect(trails.reserve(live, 2)).toBe(true);
    if (job % 400 === 1) live[0] = trails.extend(live[0], job);
    else live[1] = trails.extend(live[0], job);
  }
  expect([...trails.jobsOn(live[0])]).toEqual([801, 401, 1]);
  expect([...trails.jobsOn(live[1])]).toEqual([999, 801, 401, 1]);
});

test('refuses to outgrow its memory', () => {
  const trails = new Trails(1200);
  const live = Int32Array.of(EMPTY_TRAIL);
  let length = 0;
  while (length < 1000 && trails.reserve(live, 1)) live[0] = trails.extend(live[0], length++);
  expect(length).toBeLessThanOrEqual(100);
  expect([...trails.jobsOn(live[0])]).toHaveLength(length);
});
