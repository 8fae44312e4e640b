import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { boundAt, type Duals, dualsOf, reducedCostOf, roundingShare } from './duals.ts';
import type { Knapsacks } from './knapsacks.ts';
import type { LpSolver } from './lp-solver.ts';
import { lpSolverFor } from './relax.ts';

const TUNING = {
  /** More open constraints need more lists for a tight bound, but every state that survives is tested against all. */
  listsAConstraint: 5,
  minLists: 24,
  maxLists: 96,
};

interface DualList extends Duals {
  /** The reduced cost of the undecided jobs, and the dual value of the room at the constraints not yet opened. */
  rest: number;
}

/**
 * Bounds the weight that the undecided jobs can add to a state of the sweep. Solving the relaxation for every state
 * would be too slow, but the dual values found for one state bound all the others too, and tightly those with similar
 * room.
 */
export class DualCompletionBound {
  /** The open constraints: those that a decided job may reach and an undecided one may too. */
  first = 0;
  end = 0;
  /** The bound of the whole problem at the first dual values, and the part of it that allows for rounding. */
  readonly firstBound: number;
  readonly firstMargin: number;
  private readonly firstList: DualList;
  private readonly knapsacks: Knapsacks;
  private readonly lpSolver: LpSolver;
  private readonly totalWeight: number;
  private readonly room: Float64Array;
  /** A list that rules out a state moves forward, and the last makes way for a new one. */
  private readonly lists: DualList[] = [];
  private nextJob = 0;

  constructor(knapsacks: Knapsacks, firstDuals: Float64Array) {
    this.knapsacks = knapsacks;
    this.lpSolver = lpSolverFor(knapsacks);
    this.totalWeight = sum(knapsacks.weight);
    this.room = knapsacks.room.slice();
    this.firstList = this.listOf(firstDuals);
    this.firstBound = this.firstList.rest;
    this.firstMargin = this.marginOf(this.firstBound);
  }

  /** About what bounding one state costs. */
  get stepsToBound(): number {
    return (Math.max(TUNING.minLists, this.lists.length) * (this.end - this.first)) / 3;
  }

  /** About what `addDualsFor` costs. */
  get stepsToAddDuals(): number {
    return 4 * this.lpSolver.stepsAPivot;
  }

  passJob(): void {
    const { knapsacks, firstList, nextJob } = this;
    firstList.rest -= Math.max(0, reducedCostOf(knapsacks, firstList, nextJob));
    for (const list of this.lists) list.rest -= Math.max(0, reducedCostOf(knapsacks, list, nextJob));
    this.lpSolver.dropFirstJob();
    this.nextJob++;
  }

  open(first: number, end: number): void {
    for (const list of [this.firstList, ...this.lists]) {
      for (let at = this.end; at < end; at++) list.rest -= list.ofConstraint[at] * this.knapsacks.room[at];
    }
    this.first = first;
    this.end = end;
  }

  /** For the state whose room at the open constraints begins at `offset`. */
  atFirstDuals(rooms: Float64Array, offset: number): number {
    return this.at(this.firstList, rooms, offset);
  }

  /** The least of the other lists' bounds, or the first that is below `enough`. */
  atAddedDuals(rooms: Float64Array, offset: number, enough: number): number {
    const { lists } = this;
    let least = Infinity;
    for (let index = 0; index < lists.length; index++) {
      const list = lists[index];
      const bound = this.at(list, rooms, offset);
      if (bound < enough) {
        lists[index] = lists[index >> 1];
        lists[index >> 1] = list;
        return bound;
      }
      if (bound < least) least = bound;
    }
    return least;
  }

  /** Solves the relaxation for one state, and keeps its dual values if they bound it better. */
  addDualsFor(rooms: Float64Array, offset: number, meter: Meter): void {
    const { lists, first, end } = this;
    for (let at = first; at < end; at++) this.room[at] = rooms[offset + at - first];
    this.lpSolver.solve(this.room, meter);
    meter.spend(this.lpSolver.stepsAPivot);
    const list = this.listOf(this.lpSolver.duals());
    const before = Math.min(this.atFirstDuals(rooms, offset), this.atAddedDuals(rooms, offset, -Infinity));
    if (this.at(list, rooms, offset) + this.firstMargin >= before) return;
    lists.unshift(list);
    lists.splice(Math.min(TUNING.maxLists, Math.max(TUNING.minLists, TUNING.listsAConstraint * (end - first))));
  }

  private at({ ofConstraint, rest }: DualList, rooms: Float64Array, offset: number): number {
    const { first, end } = this;
    let bound = rest;
    for (let at = first, place = offset; at < end; at++, place++) bound += ofConstraint[at] * rooms[place];
    return bound;
  }

  private listOf(ofConstraint: Float64Array): DualList {
    const duals = dualsOf(this.knapsacks, ofConstraint);
    const rest = boundAt(this.knapsacks, duals, this.nextJob, this.end);
    return { ofConstraint, ofKind: duals.ofKind, rest: rest + this.marginOf(rest) };
  }

  /** Also covers the later subtractions from `rest`, and its sums with a state's weight and room. */
  private marginOf(rest: number): number {
    return (rest + 2 * this.totalWeight) * roundingShare(this.knapsacks);
  }
}
