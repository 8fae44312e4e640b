import type { Summary } from '../summary.ts';

/**
 * Worst first. The first three have no current result. Nor has a `changed` file, but that is no fault: it, or its
 * settings, changed during the run.
 */
export const DIGEST_STATUSES = [
  'dead-lettered',
  'unreadable',
  'missing',
  'invalid',
  'infeasible',
  'unknown',
  'changed',
  'feasible',
  'optimal',
] as const;

export type DigestStatus = (typeof DIGEST_STATUSES)[number];

export interface DigestEntry
  extends Pick<
    Summary,
    'jobs' | 'lateJobs' | 'lateWeight' | 'totalProcessingTime' | 'maxLateness' | 'unit' | 'changes'
  > {
  readonly key: string;
  readonly status: DigestStatus;
  /** Why there is no schedule. */
  readonly problem?: string;
  /** The key of its report.html, without the results prefix. Absent if `outputs` left that out. */
  readonly report?: string;
}

/** In the order that a reader cares about them. */
export const CHANGE_KINDS = ['failing', 'more-late', 'mended', 'fewer-late', 'new', 'gone'] as const;

export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  readonly kind: ChangeKind;
  readonly key: string;
  readonly before?: DigestEntry;
  readonly now?: DigestEntry;
}

export interface DigestRun {
  readonly id: string;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly finishedAt: string;
}

/** All of digest.json but its `files`, which may be too many to hold. */
export interface DigestHead extends DigestRun {
  readonly schemaVersion: 1;
  /** Processing times are not added up, as files differ in their units. */
  readonly totals: {
    files: number;
    jobs: number;
    lateJobs: number;
    readonly byStatus: Record<DigestStatus, number>;
    /** Over the files that were planned against a previous plan, if any was. */
    changes?: Summary['changes'];
  };
  /** Absent if there is no digest to compare with. */
  readonly changes?: {
    /** That digest's id. */
    readonly since: string;
    readonly byKind: Record<ChangeKind, number>;
    /** The largest of each kind. */
    readonly largest: Change[];
  };
}

/** Keeps a million entries small; the summary has the whole message. */
const PROBLEM_LENGTH = 300;

/** `folder` is where the summary is, and ends in `/`. */
export function digestEntry(key: string, summary: Summary, folder: string): DigestEntry {
  const {
    status,
    jobs,
    lateJobs,
    lateWeight,
    totalProcessingTime,
    maxLateness,
    unit,
    changes,
    errors = [],
    files,
  } = summary;
  const report = files?.report && folder + files.report;
  const figures = { jobs, lateJobs, lateWeight, totalProcessingTime, maxLateness, unit, changes };
  return { key, status, ...figures, problem: firstProblem(errors), report };
}

function firstProblem(errors: Summary['errors']): string | undefined {
  if (errors.length === 0) return undefined;
  const [{ line, message }] = errors;
  const shortened = message.length > PROBLEM_LENGTH ? `${message.slice(0, PROBLEM_LENGTH)}…` : message;
  const others = errors.length > 1 ? ` (and ${errors.length - 1} more)` : '';
  return `${line === undefined ? '' : `Line ${line}: `}${shortened}${others}`;
}

export function isScheduled({ status }: DigestEntry): boolean {
  return status === 'optimal' || status === 'feasible';
}
