import { expect, test } from 'vitest';
import { storm } from './storm.ts';

test('no upload is lost or left stale, whatever goes wrong', async () => {
  const { faults, injected, redriven } = await storm({ seed: 1, uploads: 150 });

  expect(faults).toEqual({
    lost: [],
    stale: [],
    broken: [],
    unpublished: [],
    leftOver: [],
    deadLetters: [],
    violations: [],
    spoiltNights: [],
  });
  expect(redriven).toBeGreaterThan(0);
  expect(Object.keys(injected).join()).toMatch(/unansweredCalls|brokenBodies|frozenBodies/);
  expect(Object.keys(injected)).toEqual(
    expect.arrayContaining([
      'droppedNotifications',
      'overwrites',
      'kills',
      'throttles',
      'failedEntries',
      'errorsAfterEffect',
      'topicOutages',
      'archivedJobFiles',
      'archivedObjects',
      'deniedObjects',
      'forcedSolves',
      'datedNightlyFiles',
      'slowListings',
      'deadConnections',
      'failedParts',
      'replannedJobs',
    ]),
  );
});
