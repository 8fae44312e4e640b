import type { Settings } from '../../shared/model/settings-schema.ts';
import type { SearchProgress } from '../../shared/planning/search-control.ts';
import type { ReportParts } from '../../shared/results/html/page.ts';
import type { Summary } from '../../shared/results/summary.ts';

/** All that decides a result. */
export interface Inputs {
  readonly file: File;
  readonly settings: Settings;
  /** The rows of jobs that the planner has marked. */
  readonly required: readonly number[];
}

export interface JobLabel {
  readonly row: number;
  readonly id: string;
  readonly detail: string;
}

/** The first of some jobs, and how many there are. */
export interface JobSample {
  readonly ids: string[];
  readonly count: number;
}

export interface Answer {
  readonly summary: Summary;
  /** Errors and assumptions that one click settles. The report leaves them out. */
  readonly questions: Summary['errors'];
  readonly report: ReportParts;
  readonly preview: { readonly header: string[]; readonly rows: string[][]; readonly sheets: string[] };
  readonly machineNames: string[];
  /** Late jobs that could be on time, if others gave way. */
  readonly lateJobs: JobLabel[];
  /** Against the schedule before this one, of the same jobs. */
  readonly change?: { readonly saved: JobSample; readonly lost: JobSample };
}

/** A limit for the whole file. It may leave fewer jobs late, as the trade-off tries only some limits on each machine. */
export interface LimitChoice {
  /** Absent for no limit. */
  readonly maxLateness?: string | number;
  readonly lateJobs: number;
}

export type Request =
  | { readonly kind: 'solve' | 'tradeoff'; readonly id: number; readonly inputs: Inputs }
  | { readonly kind: 'download'; readonly id: number; readonly name: string }
  | { readonly kind: 'stop'; readonly id: number };

export interface Results {
  solve: Answer;
  tradeoff: LimitChoice[];
  download: Blob;
}

export type Reply =
  | { readonly id: number; readonly progress: SearchProgress }
  | { readonly id: number; readonly result: Results[keyof Results] }
  | { readonly id: number; readonly fault: string };
