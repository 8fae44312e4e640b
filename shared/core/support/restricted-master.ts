// The heart of a proximal bundle method, which searches for the Lagrange multipliers with the tightest bound.
// K. C. Kiwiel, "Proximity control in bundle methods for convex nondifferentiable minimization",
// Mathematical Programming 46 (1990), 105-122.

/** A column that has been unused for this many solves is dropped, since every pass has to price it. */
const MAX_IDLE_SOLVES = 30;

/** One machine's sequence in a relaxation, in which a job may occur more than once. */
export interface MasterColumn {
  readonly jobs: Int32Array;
  /** The weight of the jobs that it runs late. */
  readonly cost: number;
}

interface Member {
  readonly column: MasterColumn;
  /** How many machines run this column. Any fraction will do. */
  machines: number;
  value: number;
  idle: number;
}

/** Where the multipliers may go. */
export interface TrustRegion {
  /** The best multipliers so far. */
  readonly centre: Float64Array;
  /** How far a multiplier leaves the centre for a job that is used once too often, or once too seldom. */
  readonly stepSize: number;
  readonly highest: Float64Array;
}

/**
 * The restricted master problem: shares the machines among the known columns, so that each job is used about once.
 * The multiplier of an overused job falls and that of an underused one rises, and machines move to the columns that
 * are then worth more. Where that comes to rest, the multipliers are the best near the centre for these columns.
 */
export class RestrictedMaster {
  /** How often each job is used over all machines. */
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
    return this.members.reduce((steps, { column }) => steps + column.jobs.length + 20, 0);
  }

  add(column: MasterColumn): void {
    const machines = this.members.length === 0 ? this.machineCount : 0;
    for (const job of column.jobs) this.uses[job] += machines;
    this.members.push({ column, machines, value: 0, idle: 0 });
  }

  /** A master problem with only the columns that pass the test, and `successor` in place of the others. */
  filtered(isValid: (column: MasterColumn) => boolean, successor: MasterColumn): RestrictedMaster {
    const master = new RestrictedMaster(this.uses.length, this.machineCount);
    const kept = this.members.filter(({ column }) => isValid(column)).map((member) => ({ ...member }));
    const machines = kept.reduce((left, member) => Math.max(0, left - member.machines), this.machineCount);
    master.members = [...kept, { column: successor, machines, value: 0, idle: 0 }];
    for (const member of master.members) for (const job of member.column.jobs) master.uses[job] += member.machines;
    return master;
  }

  /** Returns the multipliers, and the most that a known column is worth at them. */
  solve({ centre, stepSize, highest }: TrustRegion, passes: number): { multipliers: Float64Array; value: number } {
    const { uses, members } = this;
    const multiplierOf = (job: number): number =>
      Math.max(0, Math.min(highest[job], centre[job] + stepSize * (1 - uses[job])));
    const multipliers = centre.map((_, job) => multiplierOf(job));
    const shift = (member: Member, machines: number): void => {
      const { jobs } = member.column;
      member.machines += machines;
      for (let at = 0; at < jobs.length; at++) {
        uses[jobs[at]] += machines;
        multipliers[jobs[at]] = multiplierOf(jobs[at]);
      }
    };

    for (let pass = 0; pass < passes; pass++) {
      for (const member of members) member.value = columnValue(member.column, multipliers);
      members.sort((a, b) => b.value - a.value);
      // The best column takes machines from the worst in use, the second best from the next, and so on.
      for (let top = 0, bottom = members.length - 1; top < bottom; bottom--) {
        const worse = members[bottom];
        if (worse.machines === 0) continue;
        const better = members[top++];
        const lead = columnValue(better.column, multipliers) - columnValue(worse.column, multipliers);
        const toEven = lead / (stepSize * this.distance(better.column, worse.column));
        const machines = Math.max(-better.machines, Math.min(worse.machines, toEven));
        shift(better, machines);
        shift(worse, -machines);
      }
    }
    for (const member of members) member.idle = member.machines > 0 ? 0 : member.idle + 1;
    this.members = members.filter(({ idle }) => idle < MAX_IDLE_SOLVES);
    return {
      multipliers,
      value: members.reduce((max, { column }) => Math.max(max, columnValue(column, multipliers)), 0),
    };
  }

  /** The squared distance between two columns' uses of the jobs, and at least 1. */
  private distance(a: MasterColumn, b: MasterColumn): number {
    const { difference } = this;
    let squares = 0;
    for (let at = 0; at < a.jobs.length; at++) squares += 2 * difference[a.jobs[at]]++ + 1;
    for (let at = 0; at < b.jobs.length; at++) squares -= 2 * difference[b.jobs[at]]-- - 1;
    for (let at = 0; at < a.jobs.length; at++) difference[a.jobs[at]] = 0;
    for (let at = 0; at < b.jobs.length; at++) difference[b.jobs[at]] = 0;
    return Math.max(1, squares);
  }
}

/** The multipliers of a column's jobs, less its cost. */
export function columnValue({ jobs, cost }: MasterColumn, multipliers: Float64Array): number {
  let value = -cost;
  for (let at = 0; at < jobs.length; at++) value += multipliers[jobs[at]];
  return value;
}
