import type { JobList } from '../model/jobs.ts';
import type { Workload } from './workload.ts';

/** One machine's jobs, as rows of the input in the order that the result gives. */
export interface MachineRun {
  readonly onTime: number[];
  /** Run after the on-time jobs, or rejected. */
  readonly late: number[];
  /** The working time used so far. */
  clock: number;
}

/** Runs a result's order again, each job as early as it can be. */
export class Replay {
  readonly jobs: JobList;
  readonly work: Workload;
  readonly rejectsLateJobs: boolean;
  readonly machines: MachineRun[];
  /** By row; NaN for a job that has not run. */
  readonly end: Float64Array;

  constructor(jobs: JobList, work: Workload, rejectsLateJobs: boolean) {
    this.jobs = jobs;
    this.work = work;
    this.rejectsLateJobs = rejectsLateJobs;
    this.machines = (jobs.machines?.names ?? ['']).map(() => ({ onTime: [], late: [], clock: 0 }));
    this.end = new Float64Array(jobs.count).fill(Number.NaN);
  }

  machineOf(row: number): MachineRun {
    return this.machines[this.jobs.machines?.ofRow[row] ?? 0];
  }

  readyAt(row: number): number {
    return this.jobs.release?.[row] ?? this.jobs.timeline.start;
  }

  /** Runs the job next on its machine. */
  run(row: number): { start: number; end: number } {
    const { calendar } = this.jobs.timeline;
    const machine = this.machineOf(row);
    const begins = Math.max(machine.clock, this.work.release[row]);
    machine.clock = begins + this.work.processing[row];
    const end = Math.max(calendar.endOf(machine.clock), this.readyAt(row));
    this.end[row] = end;
    return { start: machine.clock === begins ? end : calendar.startOf(begins), end };
  }
}
