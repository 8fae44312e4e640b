import { type JobList, readyAt } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import type { Settings } from '../model/settings-schema.ts';
import type { Workload } from './workload.ts';

/** The jobs of one machine or pool, as rows of the input in the order that the result gives. */
export interface MachineRun {
  readonly machine: Machine;
  readonly onTime: number[];
  /** Run late, or rejected. */
  readonly late: number[];
  /** For each machine of the pool: its jobs, and the working time that they use. */
  readonly lanes: { readonly rows: number[]; clock: number }[];
}

/** Runs a result's order again, each job as early as it can be. */
export class Replay {
  readonly jobs: JobList;
  readonly work: Workload;
  readonly rejectsLateJobs: boolean;
  readonly keepsPromises: boolean;
  readonly machines: MachineRun[];
  /** By row; NaN for a job that has not run. */
  readonly end: Float64Array;
  /** The same in working time. */
  readonly done: Float64Array;
  /** By row: the machine of its pool, from 1; 0 for a job that has not run. */
  readonly machineNumber: Uint16Array;

  constructor(jobs: JobList, work: Workload, { lateJobs, keepPromises = false }: Settings) {
    this.jobs = jobs;
    this.work = work;
    this.rejectsLateJobs = lateJobs === 'reject';
    this.keepsPromises = keepPromises && !this.rejectsLateJobs;
    this.machines = jobs.machines.map((machine) => {
      const lanes = Array.from({ length: machine.count }, () => ({ rows: [], clock: 0 }));
      return { machine, onTime: [], late: [], lanes };
    });
    this.end = new Float64Array(jobs.count).fill(Number.NaN);
    this.done = this.end.slice();
    this.machineNumber = new Uint16Array(jobs.count);
  }

  runOf(row: number): MachineRun {
    return this.machines[this.jobs.machineOfRow?.[row] ?? 0];
  }

  /** Runs the job next on that machine of its pool. */
  run(row: number, machineNumber: number): { position: number; start: number; end: number } {
    const { machine, lanes, onTime, late } = this.runOf(row);
    const lane = lanes[machineNumber - 1];
    const begins = Math.max(lane.clock, this.work.ready[row]);
    lane.clock = begins + this.work.processing[row];
    const end = Math.max(machine.calendar.endOf(lane.clock), readyAt(this.jobs, row));
    this.end[row] = end;
    this.done[row] = lane.clock;
    this.machineNumber[row] = machineNumber;
    (end > this.jobs.due[row] ? late : onTime).push(row);
    return {
      position: lane.rows.push(row),
      start: lane.clock === begins ? end : machine.calendar.startOf(begins),
      end,
    };
  }
}
