/** What the pipeline stores about a file. The client exports these types, so nothing here may name the AWS SDK. */

import type { Summary } from '../../shared/results/summary.ts';
import type { Lane, SolveMessage } from '../deployment.ts';

export type Run = {
  readonly id: string;
  /** One more than that of the summary it replaces. */
  readonly revision: number;
  /** The fingerprint of the upload and settings that were solved. */
  readonly input: string;
  /** ISO 8601, as are the next two. */
  readonly uploadedAt: string;
  readonly solvedAt: string;
  /** For a file under `nightly/`: the start of its run, which is the default `start` for dates. */
  readonly plannedFrom?: string;
  /** From the upload's metadata. */
  readonly correlationId?: string;
};

export type CommittedSummary = Summary & { readonly run: Run };

/** A file that the pipeline gave up on. Unlike a queue message, the record can be looked up and does not expire. */
export interface DeadLetter extends Pick<SolveMessage, 'key' | 'force' | 'replaces' | 'runStartedAt'> {
  readonly lane: Lane;
  /** ISO 8601 */
  readonly at: string;
}

export interface FileStatus {
  readonly key: string;
  /**
   * `pending` has no result yet, `stale` one for an earlier upload or other settings, and `deleted` no job file,
   * whether or not it ever had one. `unreadable` says that the file, its settings or its summary could not be fetched.
   */
  readonly state: 'current' | 'pending' | 'stale' | 'dead-lettered' | 'unreadable' | 'deleted';
  readonly uploadedAt?: Date;
  /** The later of the uploads of the file and of its settings. */
  readonly changedAt?: Date;
  /** The latest result, which answers the file only if the state is `current`. */
  readonly summary?: CommittedSummary;
  /** As stored, with every digit of totals past 2^53. */
  readonly summaryText?: string;
  readonly deadLetter?: DeadLetter;
  /** Why it is `unreadable`. */
  readonly problem?: string;
  /** S3 denied the object or has archived it, so trying again will not help. */
  readonly isRefused?: boolean;
  /** @internal The fingerprints that a current result may have. */
  readonly inputs?: readonly string[];
  /** @internal Unknown where the job file was only listed. */
  readonly isArchived?: boolean;
}
