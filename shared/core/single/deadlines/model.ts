import { indicesWhere } from '../../support/columns.ts';
import { orderOfFractions } from '../../support/fractions.ts';
import { gather, identity } from '../../support/indices.ts';
import type { Meter } from '../../support/meter.ts';
import type { Choice } from '../choice.ts';
import { dualsOf, type LpSolution, lpSolutionOf } from '../knapsacks/duals.ts';
import { Flow } from '../knapsacks/flow.ts';
import { type Knapsacks, kindsBy } from '../knapsacks/knapsacks.ts';
import type { KnapsackModel, Review } from '../knapsacks/model.ts';
import { fill } from './fill.ts';
import { type Packing, roomLeft, withConstraints } from './packing.ts';

/** A packing, as the knapsack search sees it. */
export class PackingModel implements KnapsackModel {
  readonly knapsacks: Knapsacks;
  readonly lp: LpSolution;
  readonly reach: Float64Array;
  /** The flow's whole jobs, and whatever else fits. */
  readonly firstChoice: Choice;
  private readonly packing: Packing;
  /** The jobs by falling weight for the dual value of their room. */
  private readonly ranking: Uint32Array;
  private shown: Uint32Array;

  constructor(packing: Packing, meter: Meter) {
    const { length, weight, from, to, room } = packing;
    const flow = new Flow(packing);
    flow.solve(room, meter);
    const dualAt = flow.duals();
    this.packing = packing;
    this.shown = indicesWhere(room.length, (at) => dualAt[at] > 0);
    this.knapsacks = this.shownKnapsacks();
    this.reach = length.map((_, job) => to[job] - from[job]);

    const duals = dualsOf(this.knapsacks, gather(dualAt, this.shown));
    const { kind } = this.knapsacks;
    this.ranking = orderOfFractions(length.map((ticks, job) => (ticks * duals.ofKind[kind[job]]) / weight[job]));
    const isWhole = new Uint8Array(length.length).map((_, job) => +(flow.ticks[job] >= length[job]));
    this.firstChoice = fill(packing, this.ranking, isWhole);
    // A flow that was stopped short may overload the room, so only the whole jobs that did fit are rounded up.
    const rounded = isWhole.map((flag, job) => flag & this.firstChoice.isOnTime[job]);
    this.lp = lpSolutionOf(this.knapsacks, duals, rounded);
  }

  review({ isOnTime }: Choice): Review {
    const overloaded = worstOverloads(roomLeft(this.packing, isOnTime));
    const valid = fill(this.packing, this.ranking, isOnTime);
    if (overloaded.length === 0) return { valid };
    this.shown = Uint32Array.from([...this.shown, ...overloaded]).sort();
    return { valid, stricter: this.shownKnapsacks() };
  }

  private shownKnapsacks(): Knapsacks {
    const { length, weight, from, to, room } = withConstraints(this.packing, this.shown);
    const all = new Int32Array(identity(room.length));
    const keyOf = (job: number): number => from[job] * (room.length + 1) + to[job];
    return { length, weight, room, ...kindsBy(length.length, keyOf, (job) => all.subarray(from[job], to[job])) };
  }
}

/** The worst constraint of each overloaded stretch. */
function worstOverloads(left: Float64Array): number[] {
  const worst: number[] = [];
  for (let at = 0; at < left.length; at++) {
    if (left[at] >= 0) continue;
    if (at === 0 || left[at - 1] >= 0) worst.push(at);
    else if (left[at] < left[worst[worst.length - 1]]) worst[worst.length - 1] = at;
  }
  return worst;
}
