import type { Workload } from '../workload.ts';

/** The most weight that can be on time, and the earliest that so much can be finished. */
export interface Best {
  readonly onTimeWeight: number;
  readonly finish: number;
}

/** `infeasible`: the required jobs conflict. `too-hard`: no answer within the effort allowed. */
export type BestOrWhyNot = Best | 'infeasible' | 'too-hard';

/** Steps left for exhaustive methods. Counting steps, not seconds, gives the same verdict on every machine. */
export interface Effort {
  steps: number;
}

/** `rows` are one machine's jobs that could be on time alone, by due date and then release. */
export type Method = (work: Workload, rows: readonly number[], effort: Effort) => BestOrWhyNot;
