import type { PricedRun } from './pricing-problem.ts';

/** A run that has had no machines for this many balancings is forgotten, since every pass has to multiplier it. */
const IDLE_BALANCINGS = 30;

interface Member {
  readonly sequence: PricedRun;
  /** How many machines make this run. Any fraction will do. */
  machines: number;
  earnings: number;
  idle: number;
}

/** Where the multipliers may go. */
export interface MultiplierRange {
  readonly anchor: Float64Array;
  /** How far a multiplier leaves its anchor for a job that is used once too often, or once too seldom. */
  readonly stride: number;
  readonly highest: Float64Array;
}

/**
 * Shares the machines among the known runs, so that each job is used about once. An overused job gets cheaper and an
 * underused one dearer, and machines move to the runs that then earn more. Where that comes to rest, the multipliers are
 * the best near the anchor, as far as these runs can tell.
 */
export class RestrictedMaster {
  /** How often each job is used over the whole pool. */
  readonly uses: Float64Array;
  private readonly machineCount: number;
  /** All zero between calls. */
  private readonly difference: Int32Array;
  private members: Member[] = [];

  constructor(jobCount: number, machineCount: number) {
    this.machineCount = machineCount;
    this.uses = new Float64Array(jobCount);
    this.difference = new Int32Array(jobCount);
  }

  get stepsAPass(): number {
    return this.members.reduce((steps, { sequence }) => steps + sequence.jobs.length + 20, 0);
  }

  add(sequence: PricedRun): void {
    const machines = this.members.length === 0 ? this.machineCount : 0;
    for (const job of sequence.jobs) this.uses[job] += machines;
    this.members.push({ sequence, machines, earnings: 0, idle: 0 });
  }

  /** Returns the multipliers, and the most that a known run earns at them. */
  balance(
    { anchor, stride, highest }: MultiplierRange,
    passes: number,
  ): { multipliers: Float64Array; earnings: number } {
    const { uses, members } = this;
    const multiplierOf = (job: number): number =>
      Math.max(0, Math.min(highest[job], anchor[job] + stride * (1 - uses[job])));
    const multipliers = anchor.map((_, job) => multiplierOf(job));
    const shift = (member: Member, machines: number): void => {
      const { jobs } = member.sequence;
      member.machines += machines;
      for (let at = 0; at < jobs.length; at++) {
        uses[jobs[at]] += machines;
        multipliers[jobs[at]] = multiplierOf(jobs[at]);
      }
    };

    for (let pass = 0; pass < passes; pass++) {
      for (const member of members) member.earnings = earningsOf(member.sequence, multipliers);
      members.sort((a, b) => b.earnings - a.earnings);
      // The richest run takes machines from the poorest in use, the second richest from the next, and so on.
      for (let top = 0, bottom = members.length - 1; top < bottom; bottom--) {
        const poor = members[bottom];
        if (poor.machines === 0) continue;
        const rich = members[top++];
        const lead = earningsOf(rich.sequence, multipliers) - earningsOf(poor.sequence, multipliers);
        const toEven = lead / (stride * this.distance(rich.sequence, poor.sequence));
        const machines = Math.max(-rich.machines, Math.min(poor.machines, toEven));
        shift(rich, machines);
        shift(poor, -machines);
      }
    }
    for (const member of members) member.idle = member.machines > 0 ? 0 : member.idle + 1;
    this.members = members.filter(({ idle }) => idle < IDLE_BALANCINGS);
    return {
      multipliers,
      earnings: members.reduce((most, { sequence }) => Math.max(most, earningsOf(sequence, multipliers)), 0),
    };
  }

  /** The squared distance between two runs' uses of the jobs, and at least 1. */
  private distance(a: PricedRun, b: PricedRun): number {
    const { difference } = this;
    let squares = 0;
    for (let at = 0; at < a.jobs.length; at++) squares += 2 * difference[a.jobs[at]]++ + 1;
    for (let at = 0; at < b.jobs.length; at++) squares -= 2 * difference[b.jobs[at]]-- - 1;
    for (let at = 0; at < a.jobs.length; at++) difference[a.jobs[at]] = 0;
    for (let at = 0; at < b.jobs.length; at++) difference[b.jobs[at]] = 0;
    return Math.max(1, squares);
  }
}

function earningsOf({ jobs, forfeit }: PricedRun, multipliers: Float64Array): number {
  let earnings = -forfeit;
  for (let at = 0; at < jobs.length; at++) earnings += multipliers[jobs[at]];
  return earnings;
}
