/**
 * The nightly run's steps, which the state machine and the embedded stack both follow. Each is safe to retry.
 *
 *     redrive   enqueues the dead letters; again while `done` is false
 *     list      cuts the jobs bucket into parts of 1,000 keys; again while `done` is false
 *     sweep     for each part: enqueues the files that have no current result
 *     wait      for each part: collects their results; again after a pause while `done` is false
 *     merge     merges the parts' entries, worst first; again while `done` is false
 *     digest    writes and announces the digest
 *     tidy      deletes the run's working files; again while `done` is false
 *
 * No step holds more than a part. If a part's sweep or wait keeps failing, the run goes on without it.
 */

import type { Context } from 'aws-lambda';

export const STEP_FUNCTIONS = {
  redrive: 'sweep',
  list: 'sweep',
  sweep: 'sweep',
  wait: 'wait',
  merge: 'digest',
  digest: 'digest',
  tidy: 'digest',
} as const;

export type StepName = keyof typeof STEP_FUNCTIONS;

/** What every step takes and returns. The state machine supplies the first four fields. */
export interface NightlyState {
  /** `$$.Execution.Name` */
  readonly executionName: string;
  /** `$$.Execution.StartTime` */
  readonly startedAt: string;
  /** How long after `startedAt` the waiting ends. */
  readonly waitSeconds?: number;
  /** The execution's input. With `force`, files are solved although their results are current. */
  readonly request?: { readonly force?: boolean } | null;
  /** Whether the step that returned this has finished. */
  readonly done?: boolean;
  /** Where in a listing the unfinished step goes on. */
  readonly cursor?: string;
  /** From `list`: how many parts there are. */
  readonly parts?: number;
  /** From `list`, for the maps: each part's number. `States.ArrayRange` could make only 1,000 of them. */
  readonly partNumbers?: readonly number[];
  /** For the steps that work on one part: its number. */
  readonly part?: number;
  /** From `merge`: how many merges are done. */
  readonly merges?: number;
  readonly enqueued?: number;
  /** From `digest`: whether the run gave up on any file's answer, and the key of digest.json in the results bucket. */
  readonly timedOut?: boolean;
  readonly digestKey?: string;
}

export interface StepEvent {
  readonly step: StepName;
  readonly state: NightlyState;
}

export type StepHandler = (event: StepEvent, context: Context) => Promise<NightlyState>;

/** A step that can resume starts nothing new with less time left. It allows for two tries of a silent listing. */
const RESERVE_MILLISECONDS = 210_000;

export const AFTER_UPGRADE = 'A run that began before an upgrade must be started again.';

export function partOf({ part }: NightlyState): number {
  if (part === undefined) throw new Error(`The step was given no part. ${AFTER_UPGRADE}`);
  return part;
}

export function isShortOfTime(context: Context): boolean {
  return context.getRemainingTimeInMillis() < RESERVE_MILLISECONDS;
}
