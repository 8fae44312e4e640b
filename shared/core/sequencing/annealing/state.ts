import type { Random } from '../../support/random.ts';
import { endFor, type Instance, type Sequences } from '../instance.ts';
import { endAfter } from '../timing.ts';
import { MachineSequence, NONE } from './machine-sequence.ts';
import { TUNING } from './tuning.ts';

/** Each machine's jobs between two times, and jobs left out that could be on time. */
export interface Slice {
  readonly sequences: Sequences;
  readonly opens: readonly number[];
  readonly closes: readonly number[];
  readonly absent: readonly number[];
}

/** An arrangement of a slice. */
export interface Snapshot {
  readonly sequences: Sequences;
  /** For each machine, the one whose closing time it now keeps, and whose later jobs it must therefore take. */
  readonly continues: readonly number[];
  /** On time, against the slice as it came. */
  readonly addedWeight: number;
  /** What decides between equal weights: the work that is on time or, in a replan, the disruption. */
  readonly addedBurden: number;
}

/** The arrangement that the moves work on. It may be infeasible, by its machines' time warp. */
export class SearchState {
  readonly instance: Instance;
  readonly random: Random;
  /** What a tick of a machine is worth: the weight a tick of the jobs that just fail to be on time. */
  readonly tickValue: number;
  /** For each job of the slice: its machine or NONE, whether it is meant to be on time, and so when it should end. */
  readonly machineOf: Int32Array;
  readonly isOnTime: Uint8Array;
  readonly endBy: Float64Array;
  machines: MachineSequence[] = [];
  continues: number[] = [];
  /** What a tick of time warp costs, in weight. */
  penalty = 0;
  /** How many machines have time warp. */
  infeasibleMachines = 0;
  addedWeight = 0;
  addedBurden = 0;
  /** What a unit of burden costs, in weight. */
  burdenValue: number;
  /** The work of the move under way. */
  steps = 0;

  constructor(instance: Instance, tickValue: number, random: Random) {
    this.instance = instance;
    this.random = random;
    this.tickValue = tickValue;
    this.burdenValue = TUNING.workCost * tickValue;
    this.machineOf = new Int32Array(instance.due.length);
    this.isOnTime = new Uint8Array(instance.due.length);
    this.endBy = new Float64Array(instance.due.length);
  }

  /** Takes up a feasible arrangement. */
  restore(slice: Slice, { sequences, continues, addedWeight, addedBurden }: Snapshot): void {
    const { instance, endBy } = this;
    const { opens, closes } = slice;
    for (const job of [...slice.sequences.flat(), ...slice.absent]) this.assign(job, NONE, false);
    this.addedWeight = addedWeight;
    this.addedBurden = addedBurden;
    this.machines = sequences.map((sequence, machine) => {
      let clock = opens[machine];
      for (const job of sequence) {
        clock = endAfter(instance, job, clock);
        this.assign(job, machine, clock <= instance.due[job]);
      }
      const jobs = instance.hasReleases ? [...sequence] : sequence.toSorted((a, b) => endBy[a] - endBy[b]);
      return new MachineSequence(instance, endBy, jobs, opens[machine], closes[continues[machine]]);
    });
    this.continues = [...continues];
    this.infeasibleMachines = 0;
  }

  /** Takes up sequences whose jobs are all meant to be on time, whatever time warp that takes. */
  forceOnTime(sequences: Sequences): void {
    this.machines = sequences.map((sequence, machine) => {
      for (const job of sequence) this.assign(job, machine, true);
      return new MachineSequence(this.instance, this.endBy, [...sequence], 0, Infinity);
    });
    this.continues = sequences.map((_, machine) => machine);
    this.infeasibleMachines = this.machines.filter(({ timeWarp }) => timeWarp > 0).length;
  }

  snapshot(): Snapshot {
    const { machines, continues, addedWeight, addedBurden } = this;
    return { sequences: machines.map(({ jobs }) => jobs.slice()), continues: [...continues], addedWeight, addedBurden };
  }

  assign(job: number, machine: number, isOnTime: boolean): void {
    this.machineOf[job] = machine;
    this.isOnTime[job] = +isOnTime;
    this.endBy[job] = endFor(this.instance, job, isOnTime);
  }

  /** What a job adds to the burden on this machine, which may be NONE. */
  burdenOf(job: number, machine: number, isOnTime: boolean): number {
    const { processing, disruption } = this.instance;
    if (disruption === undefined) return isOnTime ? processing[job] : 0;
    return (
      TUNING.disruption.movesATurnLate * disruption.turnsLate(job, isOnTime) + disruption.moves(job, machine, isOnTime)
    );
  }

  mayBeLate(job: number): boolean {
    return this.instance.deadline[job] > this.instance.due[job];
  }

  /** NONE for a job that is left out. */
  placeOf(job: number): number {
    return this.machineOf[job] === NONE ? NONE : this.machines[this.machineOf[job]].jobs.indexOf(job);
  }
}
