/** The client's public types. They name nothing of the AWS SDK, which is bundled, and so not among the user's types. */

import type { CommittedSummary, FileStatus } from '../functions/store/records.ts';

export interface ConnectOptions {
  /** The address of `moore serve`. It needs no credentials, and the other options are then ignored. */
  readonly endpoint?: string;
  /** The CloudFormation stack. @default $MOORE_STACK, else MooreScheduler */
  readonly stack?: string;
  /** The construct's id, if the stack holds several schedulers. */
  readonly instance?: string;
  /** @default $AWS_REGION, else the profile's */
  readonly region?: string;
}

export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface SubmitOptions {
  /** Comes back in the event and the summary. Up to 256 printable ASCII characters, with no space at either end. */
  readonly correlationId?: string;
}

export interface WaitOptions {
  /** @default 1200 */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
}

export type ResultFileKind = keyof CommittedSummary['files'];

/** A row of a result's CSV file, by the names in its header, and without the `'` that guards against formulas. */
export type ResultRow = Record<string, string>;

export interface Result {
  readonly summary: CommittedSummary;
  /** The bytes of one of the summary's `files`, or undefined if it names no such file. */
  read(kind: ResultFileKind): Promise<Uint8Array | undefined>;
  /** Empty if the result has no such table, with a warning if `outputs` left it out. `lateness` has a row for each late job. */
  rows(kind: 'schedule' | 'lateness' | 'frontier' | 'tradeoff'): Promise<ResultRow[]>;
}

export interface NightlyRun {
  readonly executionArn: string;
  /** `RUNNING`, `SUCCEEDED`, or another of Step Functions' statuses if it failed. */
  readonly status: string;
  readonly enqueued?: number;
  /** The digest was written before every file had its answer. */
  readonly timedOut?: boolean;
  /** digest.json, as an `s3://` address. */
  readonly digest?: string;
  readonly error?: string;
  readonly cause?: string;
}

/** A key is a path in the jobs bucket, without the deployment's prefix. */
export interface MooreClient {
  /** The SNS topic that gets the events. */
  readonly topicArn?: string;
  /** Uploads a job file, or a `_settings.json`. */
  submit(key: string, content: Content, options?: SubmitOptions): Promise<void>;
  status(key: string): Promise<FileStatus>;
  /** The status of every job file whose key starts with `prefix`, in key order. */
  list(prefix?: string): AsyncIterable<FileStatus>;
  /** The result of the key's latest upload, or undefined if there is none yet. */
  readResult(key: string): Promise<Result | undefined>;
  /** Waits for the result of the key's latest upload. An invalid file has one too: check `summary.status`. */
  waitForResult(key: string, options?: WaitOptions): Promise<Result>;
  /** Queues every dead-lettered file again, and gives their keys. */
  redrive(): Promise<string[]>;
  /** Starts the nightly run now. With `force`, it also solves the files whose results are current. */
  startNightly(options?: { readonly force?: boolean }): Promise<NightlyRun>;
  /** Waits for a run to end. After the timeout, six hours by default, it gives the run as still `RUNNING`. */
  waitForNightly(run: Pick<NightlyRun, 'executionArn'>, options?: WaitOptions): Promise<NightlyRun>;
  /** Closes its connections. */
  close(): void;
}
