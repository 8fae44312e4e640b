import { fitsAlone } from '../../sequencing/timing.ts';
import { indicesWhere } from '../../support/columns.ts';
import { flagsAt, gather } from '../../support/indices.ts';
import type { Meter } from '../../support/meter.ts';
import { sortedOrder } from '../../support/sort.ts';
import { type Choice, choiceOf } from '../choice.ts';
import { dualsOf, type LpSolution, lpSolutionOf } from '../knapsacks/duals.ts';
import { type Knapsacks, kindsBy } from '../knapsacks/knapsacks.ts';
import type { KnapsackModel, Review } from '../knapsacks/model.ts';
import { lpSolverFor } from '../knapsacks/relax.ts';
import { placeAll } from './carlier.ts';
import { isRequired, type Sequence, select, sequenceOf, type WindowedJobs } from './jobs.ts';
import { LoadTree } from './load-tree.ts';
import type { PreemptiveRelaxation, Window } from './preemptive.ts';

/**
 * Solving the LP takes time in the square of this. A block that needs more has narrow windows, which suit the beam
 * better.
 */
export const MAX_CONSTRAINTS = 120;
/** Overloads come in clusters of which one or two matter, so only so many are added at a time. */
const MAX_ADDED = 8;
/** A set that fits when jobs may be interrupted is nearly always placed in a few tries for each tight window. */
const PLACEMENT_TRIES = 2000;

/** Jobs that cannot all be on time, because together they may take only so many ticks. */
interface Constraint {
  readonly holds: (job: number) => boolean;
  readonly room: number;
  /** The last due date among them. */
  readonly closes: number;
}

/**
 * A block as knapsacks: the on-time jobs that are released and due within a window must fit into it. That is all that
 * matters if jobs may be interrupted, and with wide windows a set that passes can nearly always be run whole as well.
 * Under deadlines a late job is in the sequence too, where it weighs nothing and takes room from its deadline on.
 */
export class WindowModel implements KnapsackModel {
  readonly knapsacks: Knapsacks;
  readonly lp: LpSolution;
  readonly reach: Float64Array;
  /** The heaviest sequence that a review has made. */
  sequence: Sequence | undefined;
  /** The weight of the jobs that take no time, which the knapsacks count as on time. */
  readonly freeWeight: number;
  private readonly jobs: WindowedJobs;
  private readonly deadline: Float64Array;
  /** The jobs of the knapsacks: those that take time and may be late. */
  private readonly optional: Uint32Array;
  private readonly constraints: Constraint[];

  /** `deadline` is when each job must end even if late: its due date if it is required, and Infinity if never. */
  constructor(
    jobs: WindowedJobs,
    deadline: Float64Array,
    preemptive: Pick<PreemptiveRelaxation, 'kept' | 'fullWindows'>,
    meter: Meter,
  ) {
    const { processing, release, due, weight } = jobs;
    this.jobs = jobs;
    this.deadline = deadline;
    this.optional = indicesWhere(
      jobs.count,
      (job) => !isRequired(jobs, job) && processing[job] > 0 && weight[job] > 0 && fitsAlone(jobs, job),
    );
    this.freeWeight = weight.reduce(
      (total, value, job) => (processing[job] === 0 && fitsAlone(jobs, job) ? total + value : total),
      0,
    );
    this.constraints = preemptive.fullWindows.map((window) => this.constraintOf(window));
    this.knapsacks = this.shownKnapsacks();
    this.reach = Float64Array.from(this.optional, (job) => release[job] - due[job]);
    const lpSolver = lpSolverFor(this.knapsacks);
    lpSolver.solve(this.knapsacks.room, meter);
    const rounded = Uint8Array.from(this.optional, (job) => +(preemptive.kept[job] === processing[job]));
    this.lp = lpSolutionOf(this.knapsacks, dualsOf(this.knapsacks, lpSolver.duals()), rounded);
  }

  review(choice: Choice, meter: Meter): Review {
    const { constraints, deadline } = this;
    const { jobs, isRun } = this.jobsUnder(choice);
    meter.spend(jobs.count * (50 + constraints.length));
    const { fitting, overloaded } = shedOverloads(jobs, isRun);
    const spacing = Math.ceil(overloaded.length / MAX_ADDED);
    const added = overloaded
      .filter((_, at) => (overloaded.length - 1 - at) % spacing === 0)
      .map((window) => this.constraintOf(window));

    const fits = flagsAt(jobs.count, fitting);
    const keepsDeadlines = deadline.every((time, job) => fits[job] || time === Infinity);
    const placement = keepsDeadlines ? placeAll(select(jobs, fitting), meter, PLACEMENT_TRIES) : undefined;
    let valid: Choice | undefined;
    if (placement?.status === 'placed') {
      const sequence = sequenceOf(
        jobs,
        placement.order.map((job) => fitting[job]),
      );
      if (sequence.weight > (this.sequence?.weight ?? -1)) this.sequence = sequence;
      valid = choiceOf(
        this.knapsacks.length,
        this.knapsacks.weight,
        choice.isOnTime.map((flag, at) => flag & fits[this.optional[at]]),
      );
    } else if (placement?.status === 'conflict' && added.length === 0) {
      const group = placement.group.map((job) => fitting[job]);
      added.push(...this.constraintAgainst(group.filter((job) => !isRequired(jobs, job))));
    }
    if (added.length === 0 || constraints.length >= MAX_CONSTRAINTS) return { valid };
    constraints.push(...added);
    return { valid, stricter: this.shownKnapsacks() };
  }

  /** The jobs that run, of which a late one is required to end by its deadline and weighs nothing. */
  private jobsUnder(choice: Choice): { jobs: WindowedJobs; isRun: Uint8Array } {
    const { jobs, deadline } = this;
    const isOnTime = new Uint8Array(jobs.count).map((_, job) => +(jobs.weight[job] > 0 && fitsAlone(jobs, job)));
    this.optional.forEach((job, at) => {
      isOnTime[job] = choice.isOnTime[at];
    });
    const required = isOnTime.map((flag, job) => +(!flag && deadline[job] < Infinity));
    const due = jobs.due.map((date, job) => (required[job] ? deadline[job] : date));
    const weight = jobs.weight.map((value, job) => isOnTime[job] * value);
    return { jobs: { ...jobs, due, weight, required }, isRun: isOnTime.map((flag, job) => flag | required[job]) };
  }

  private constraintOf({ opens, closes }: Window): Constraint {
    const { deadline } = this;
    const { release, due, processing } = this.jobs;
    let room = closes - opens;
    for (let job = 0; job < deadline.length; job++) {
      if (release[job] >= opens && deadline[job] <= closes) room -= processing[job];
    }
    return { holds: (job) => release[job] >= opens && due[job] <= closes && deadline[job] > closes, room, closes };
  }

  /** Of on-time jobs that cannot all be run whole, one must be late, which frees at least the shortest one's ticks. */
  private constraintAgainst(group: number[]): Constraint[] {
    const { processing, due } = this.jobs;
    const members = new Set(group);
    let load = 0;
    let shortest = Infinity;
    let closes = 0;
    for (const job of members) {
      load += processing[job];
      shortest = Math.min(shortest, processing[job]);
      closes = Math.max(closes, due[job]);
    }
    return shortest > 0 && load > 0 ? [{ holds: (job) => members.has(job), room: load - shortest, closes }] : [];
  }

  private shownKnapsacks(): Knapsacks {
    const { jobs, optional } = this;
    const constraints = this.constraints.toSorted((a, b) => a.closes - b.closes);
    const spans = Array.from(
      optional,
      (job) => new Int32Array(indicesWhere(constraints.length, (at) => constraints[at].holds(job))),
    );
    return {
      length: gather(jobs.processing, optional),
      weight: gather(jobs.weight, optional),
      room: Float64Array.from(constraints, ({ room }) => room),
      ...kindsBy(
        optional.length,
        (at) => spans[at].join(),
        (at) => spans[at],
      ),
    };
  }
}

/** Takes the chosen jobs by due date, and drops the least dense one from each window that they overload. */
function shedOverloads(jobs: WindowedJobs, isChosen: Uint8Array): { fitting: Uint32Array; overloaded: Window[] } {
  const { processing, release, due } = jobs;
  const load = new LoadTree(jobs);
  const overloaded: Window[] = [];
  for (const job of sortedOrder(due)) {
    if (isChosen[job]) load.keep(job, processing[job]);
    while (load.end > due[job]) {
      const first = load.lastBusyStart();
      overloaded.push({ opens: release[first], closes: due[job] });
      load.keep(load.leastDenseFrom(first), 0);
    }
  }
  return {
    fitting: indicesWhere(jobs.count, (job) => isChosen[job] && load.kept[job] === processing[job]),
    overloaded,
  };
}
