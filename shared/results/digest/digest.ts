import type { Summary } from '../summary.ts';

/** Worst first. A `missing` file had no current result when the digest was written. */
export const DIGEST_STATUSES = [
  'dead-lettered',
  'missing',
  'invalid',
  'infeasible',
  'unknown',
  'feasible',
  'optimal',
] as const;

export type DigestStatus = (typeof DIGEST_STATUSES)[number];

export interface DigestEntry
  extends Pick<Summary, 'jobs' | 'lateJobs' | 'lateWeight' | 'totalProcessingTime' | 'unit'> {
  readonly key: string;
  readonly status: DigestStatus;
  /** Why there is no schedule. */
  readonly problem?: string;
}

export interface DigestRun {
  readonly id: string;
  /** ISO 8601. */
  readonly startedAt: string;
  readonly finishedAt: string;
}

export interface Digest extends DigestRun {
  readonly schemaVersion: 1;
  /** Processing times are not added up, as files differ in their units. */
  readonly totals: {
    readonly files: number;
    readonly jobs: number;
    readonly lateJobs: number;
    readonly byStatus: Record<DigestStatus, number>;
  };
  /** Files without a schedule, then the rest by their number of late jobs. */
  readonly files: DigestEntry[];
}

/** Keeps 100,000 entries small; the summary has the whole message. */
const PROBLEM_LENGTH = 300;

export function digestEntry(key: string, summary: Summary): DigestEntry {
  const { status, jobs, lateJobs, lateWeight, totalProcessingTime, unit, errors } = summary;
  return { key, status, jobs, lateJobs, lateWeight, totalProcessingTime, unit, problem: firstProblem(errors) };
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

export function buildDigest({ id, startedAt, finishedAt }: DigestRun, entries: readonly DigestEntry[]): Digest {
  const byStatus = Object.fromEntries(DIGEST_STATUSES.map((status) => [status, 0])) as Record<DigestStatus, number>;
  const totals = { files: entries.length, jobs: 0, lateJobs: 0, byStatus };
  for (const { status, jobs = 0, lateJobs = 0 } of entries) {
    byStatus[status]++;
    totals.jobs += jobs;
    totals.lateJobs += lateJobs;
  }
  return { schemaVersion: 1, id, startedAt, finishedAt, totals, files: entries.toSorted(worstFirst) };
}

function worstFirst(a: DigestEntry, b: DigestEntry): number {
  return (
    Number(isScheduled(a)) - Number(isScheduled(b)) ||
    (b.lateJobs ?? 0) - (a.lateJobs ?? 0) ||
    DIGEST_STATUSES.indexOf(a.status) - DIGEST_STATUSES.indexOf(b.status) ||
    (a.key < b.key ? -1 : 1)
  );
}
