import type { PricedRun } from './pricing-problem.ts';

/** A run that has had no machines for this many balancings is forgotten, since every pass has to price it. */
const IDLE_BALANCINGS = 30;

interface Member {
  readonly run: PricedRun;
  /** How many machines make this run. Any fraction will do. */
  machines: number;
  earnings: number;
  idle: number;
}

/** Where the prices may go. */
export interface PriceRange {
  readonly anchor: Float64Array;
  /** How far a price leaves its anchor for a job that is used once too often, or once too seldom. */
  readonly stride: number;
  readonly highest: Float64Array;
}

/**
 * Shares the machines among the known runs, so that each job is used about once. An overused job gets cheaper and an
 * underused one dearer, and machines move to the runs that then earn more. Where that comes to rest, the prices are
 * the best near the anchor, as far as these runs can tell.
 */
export class RunMix {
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
    return this.members.reduce((steps, { run }) => steps + run.jobs.length + 20, 0);
  }

  add(run: PricedRun): void {
    const machines = this.members.length === 0 ? this.machineCount : 0;
    for (const job of run.jobs) this.uses[job] += machines;
    this.members.push({ run, machines, earnings: 0, idle: 0 });
  }

  /** Returns the prices, and the most that a known run earns at them. */
  balance({ anchor, stride, highest }: PriceRange, passes: number): { prices: Float64Array; earnings: number } {
    const { uses, members } = this;
    const priceOf = (job: number): number =>
      Math.max(0, Math.min(highest[job], anchor[job] + stride * (1 - uses[job])));
    const prices = anchor.map((_, job) => priceOf(job));
    const shift = (member: Member, machines: number): void => {
      const { jobs } = member.run;
      member.machines += machines;
      for (let at = 0; at < jobs.length; at++) {
        uses[jobs[at]] += machines;
        prices[jobs[at]] = priceOf(jobs[at]);
      }
    };

    for (let pass = 0; pass < passes; pass++) {
      for (const member of members) member.earnings = earningsOf(member.run, prices);
      members.sort((a, b) => b.earnings - a.earnings);
      // The richest run takes machines from the poorest in use, the second richest from the next, and so on.
      for (let top = 0, bottom = members.length - 1; top < bottom; bottom--) {
        const poor = members[bottom];
        if (poor.machines === 0) continue;
        const rich = members[top++];
        const lead = earningsOf(rich.run, prices) - earningsOf(poor.run, prices);
        const toEven = lead / (stride * this.distance(rich.run, poor.run));
        const machines = Math.max(-rich.machines, Math.min(poor.machines, toEven));
        shift(rich, machines);
        shift(poor, -machines);
      }
    }
    for (const member of members) member.idle = member.machines > 0 ? 0 : member.idle + 1;
    this.members = members.filter(({ idle }) => idle < IDLE_BALANCINGS);
    return { prices, earnings: members.reduce((most, { run }) => Math.max(most, earningsOf(run, prices)), 0) };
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

function earningsOf({ jobs, forfeit }: PricedRun, prices: Float64Array): number {
  let earnings = -forfeit;
  for (let at = 0; at < jobs.length; at++) earnings += prices[jobs[at]];
  return earnings;
}
