import { type PreviousSchedule, WAS_LATE, WAS_ON_TIME } from '../problem.ts';

const NO_MACHINE = -1;
/** More than all other jobs together could save by moving. */
const COST_OF_LOOSE_ANCHOR = 2 ** 26;

/**
 * How far a schedule is from the previous one, job by job. The term is that of N. G. Hall and C. N. Potts,
 * "Rescheduling for new orders", Operations Research 52 (2004), 440-453.
 */
export class Disruption {
  /** Each job's previous machine. Negative if it had none of these. */
  readonly machineOf: Int32Array;
  private readonly status: Uint8Array;
  private readonly costOfMoving: Uint32Array;

  constructor({ sequences, status, anchors }: PreviousSchedule) {
    this.status = status;
    this.machineOf = new Int32Array(status.length).fill(NO_MACHINE);
    this.costOfMoving = new Uint32Array(status.length);
    for (const [machine, sequence] of sequences.entries()) {
      for (const job of sequence) {
        this.machineOf[job] = machine;
        this.costOfMoving[job] = 1;
      }
    }
    for (const job of anchors) this.costOfMoving[job] = COST_OF_LOOSE_ANCHOR;
  }

  turnsLate(job: number, isOnTime: boolean): number {
    return +(!isOnTime && this.status[job] === WAS_ON_TIME);
  }

  /** A job moves if it changes its machine, or comes forward to be on time. One that is left out has no machine. */
  moves(job: number, machine: number, isOnTime: boolean): number {
    const isAway = machine >= 0 && machine !== this.machineOf[job];
    return (isAway ? this.costOfMoving[job] : 0) + +(isOnTime && this.status[job] === WAS_LATE);
  }

  /** Identical machines may trade their whole sequences. Those that share the most jobs are paired first. */
  renumbered(sequences: readonly (readonly number[])[]): (readonly number[])[] {
    const pairs = sequences.flatMap((sequence, from) => {
      const shared = new Map<number, number>();
      for (const job of sequence) {
        const to = this.machineOf[job];
        if (to !== NO_MACHINE) shared.set(to, (shared.get(to) ?? 0) + this.costOfMoving[job]);
      }
      return Array.from(shared, ([to, worth]) => ({ from, to, worth }));
    });
    const paired = new Map<number, readonly number[]>();
    const unpaired = new Set(sequences.keys());
    for (const { from, to } of pairs.sort((a, b) => b.worth - a.worth)) {
      if (!paired.has(to) && unpaired.delete(from)) paired.set(to, sequences[from]);
    }
    const rest = [...unpaired].reverse();
    return sequences.map((_, machine) => paired.get(machine) ?? sequences[rest.pop() as number]);
  }
}
