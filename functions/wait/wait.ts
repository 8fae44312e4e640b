import { NIGHTLY } from '../deployment.ts';
import { type NightlyStep, nightlyStep } from '../runtime/middleware.ts';
import type { Pipeline } from '../runtime/pipeline.ts';
import type { FileStatus } from '../store/status.ts';
import { walkStatuses } from '../store/walk.ts';

/**
 * Moves a cursor past the files that are settled. Queue depth would be no guide: it is approximate, and a queue that
 * also takes uploads may never be empty.
 */
export function waitHandler(pipeline: Pipeline): NightlyStep {
  return nightlyStep(pipeline, async (state, context) => {
    const startedAt = new Date(state.startedAt);
    const progress = await walkStatuses(pipeline, state.cursor, context, (file) => isSettled(file, startedAt));
    const waitSeconds = Math.min(state.waitSeconds ?? NIGHTLY.defaultWaitSeconds, NIGHTLY.maxWaitSeconds);
    const timedOut = !progress.done && Date.now() >= startedAt.getTime() + 1000 * waitSeconds;
    pipeline.telemetry.info('Checked', { execution: state.executionName, ...progress, timedOut });
    return { ...state, ...progress, done: progress.done || timedOut, timedOut };
  });
}

/** Answered, given up on tonight, or changed too late to be part of this run. */
function isSettled({ state, deadLetter, changedAt = new Date(0) }: FileStatus, startedAt: Date): boolean {
  return (
    state === 'current' || changedAt > startedAt || (deadLetter !== undefined && new Date(deadLetter.at) >= startedAt)
  );
}
