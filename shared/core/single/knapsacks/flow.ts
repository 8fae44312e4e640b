import type { Meter } from '../../support/meter.ts';
import { cheapestRelief, type LpSolver, PIVOTS_A_CONSTRAINT, TIE_BREAK } from './lp-solver.ts';

/** Knapsacks in which each job spans the constraints from `from` up to but not including `to`. */
export interface Stretches {
  readonly length: Float64Array;
  readonly weight: Float64Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly room: Float64Array;
}

/**
 * Where no span has a gap, the relaxation is a flow along the constraints: the room at each is carried either by the
 * jobs that span it or by an idle arc (see ../deadlines/solve.ts for the source).
 *
 * The dual simplex method solves it. It begins with every job on time, and each pivot mends the worst fault by raising
 * dual values until enough jobs give way. Any dual values give a true bound, so it may be stopped at any pivot.
 *
 * Node c lies just before constraint c. The arcs are the jobs, and after them the idle arcs.
 */
export class Flow implements LpSolver {
  /** The ticks on each arc. They may overload the room until the flow is solved. */
  readonly ticks: Float64Array;
  private readonly jobCount: number;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  private readonly capacity: Float64Array;
  private readonly density: Float64Array;
  /** 1 for an arc outside the tree that is empty, -1 for one that is full, 0 for one that cannot enter. */
  private readonly freedom: Int8Array;
  /** The spanning tree, rooted at node 0. `order` lists parents before their children. */
  private readonly parent: Int32Array;
  private readonly parentArc: Int32Array;
  private order: Int32Array;
  private spareOrder: Int32Array;
  private readonly potential: Float64Array;
  /** For each node, what the arcs outside the tree bring in, less what they take out. */
  private readonly inflow: Float64Array;
  private readonly excess: Float64Array;
  private readonly isCutOff: Int8Array;
  private readonly candidates: Int32Array;
  private readonly costs: Float64Array;
  private firstJob = 0;

  constructor({ length, weight, from, to, room }: Stretches) {
    const nodes = room.length + 1;
    const arcs = length.length + room.length;
    this.jobCount = length.length;
    this.ticks = new Float64Array(arcs);
    this.tail = new Int32Array(arcs);
    this.head = new Int32Array(arcs);
    this.capacity = new Float64Array(arcs).fill(Infinity);
    this.density = new Float64Array(arcs);
    this.freedom = new Int8Array(arcs);
    this.candidates = new Int32Array(arcs);
    this.costs = new Float64Array(arcs);
    this.parent = new Int32Array(nodes);
    this.parentArc = new Int32Array(nodes);
    this.order = new Int32Array(nodes);
    this.spareOrder = new Int32Array(nodes);
    this.potential = new Float64Array(nodes);
    this.inflow = new Float64Array(nodes);
    this.excess = new Float64Array(nodes);
    this.isCutOff = new Int8Array(nodes);

    this.tail.set(from);
    this.head.set(to);
    this.capacity.set(length);
    for (let job = 0; job < length.length; job++) {
      // Of equally dense jobs, those that span more constraints give way first.
      const handicap = (to[job] - from[job] + 1 - job / length.length) / nodes;
      this.density[job] = (weight[job] / length[job]) * (1 - TIE_BREAK * handicap);
      this.settle(job, length[job]);
    }
    for (let node = 1; node < nodes; node++) {
      const idleArc = length.length + node - 1;
      this.tail[idleArc] = this.parent[node] = node - 1;
      this.head[idleArc] = this.order[node] = node;
      this.parentArc[node] = idleArc;
    }
  }

  dropFirstJob(): void {
    const job = this.firstJob++;
    if (this.freedom[job] !== 0) this.settle(job, 0);
    this.capacity[job] = this.freedom[job] = 0;
  }

  solve(room: Float64Array, meter: Meter): boolean {
    for (let pivots = 0; pivots < PIVOTS_A_CONSTRAINT * this.order.length; pivots++) {
      const node = this.routeAndFindFault(room);
      if (node === 0) return true;
      if (!this.pivot(node) || meter.spend(this.stepsAPivot)) break;
    }
    return false;
  }

  get stepsAPivot(): number {
    return (this.jobCount - this.firstJob) / 2 + 2 * this.order.length;
  }

  duals(): Float64Array {
    const { potential, freedom, jobCount } = this;
    // Only an idle arc outside the tree is empty, and so has a dual value other than rounding.
    return potential.slice(1).map((next, at) => (freedom[jobCount + at] ? Math.max(0, next - potential[at]) : 0));
  }

  /** Puts an arc outside the tree, empty or full. */
  private settle(arc: number, ticks: number): void {
    const change = ticks - (this.freedom[arc] === 0 ? 0 : this.ticks[arc]);
    this.inflow[this.tail[arc]] -= change;
    this.inflow[this.head[arc]] += change;
    this.ticks[arc] = ticks;
    this.freedom[arc] = ticks > 0 ? -1 : 1;
  }

  /** Sets the ticks on the tree. Returns the node whose arc to its parent is furthest out of range, or else 0. */
  private routeAndFindFault(room: Float64Array): number {
    const { order, parent, parentArc, excess, inflow, ticks, tail, capacity } = this;
    for (let node = 0; node < room.length; node++) excess[node] = room[node];
    excess[room.length] = 0;
    for (let node = 1; node <= room.length; node++) excess[node] += inflow[node] - room[node - 1];
    let worst = 0;
    let worstFault = 0;
    for (let at = order.length - 1; at > 0; at--) {
      const node = order[at];
      const arc = parentArc[node];
      excess[parent[node]] += excess[node];
      ticks[arc] = tail[arc] === node ? excess[node] : -excess[node];
      const fault = Math.max(-ticks[arc], ticks[arc] - capacity[arc]);
      if (fault <= worstFault) continue;
      worst = node;
      worstFault = fault;
    }
    return worst;
  }

  /** Cuts the tree above `top`, and joins it again by the arc at which the fault is used up. */
  private pivot(top: number): boolean {
    const { order, parent, isCutOff, ticks, tail, head, inflow, candidates, capacity } = this;
    for (let at = 1; at < order.length; at++) {
      isCutOff[order[at]] = order[at] === top ? 1 : isCutOff[parent[order[at]]];
    }
    const leaving = this.parentArc[top];
    const allowed = ticks[leaving] < 0 ? 0 : capacity[leaving];
    const fault = ticks[leaving] - allowed;
    const outwards = fault > 0 === (tail[leaving] === top) ? 1 : -1;
    const count = this.listCandidates(outwards);
    const place = cheapestRelief(candidates, count, this.costs, capacity, Math.abs(fault));
    if (place === count) return false;
    for (let at = 0; at < place; at++) this.settle(candidates[at], capacity[candidates[at]] - ticks[candidates[at]]);
    const entering = candidates[place];

    inflow[tail[entering]] += ticks[entering];
    inflow[head[entering]] -= ticks[entering];
    this.freedom[entering] = 0;
    this.settle(leaving, allowed);
    if (leaving < this.firstJob) this.freedom[leaving] = 0;
    this.rehang(top, entering);
    return true;
  }

  /** Lists the arcs that can move more ticks out of the cut-off part (1) or into it (-1), with the loss a tick. */
  private listCandidates(outwards: number): number {
    const { tail, head, freedom, isCutOff, density, potential, candidates, costs } = this;
    let count = 0;
    for (let arc = this.firstJob; arc < tail.length; arc++) {
      if ((isCutOff[tail[arc]] - isCutOff[head[arc]]) * freedom[arc] !== outwards) continue;
      costs[arc] = freedom[arc] * (potential[head[arc]] - potential[tail[arc]] - density[arc]);
      candidates[count++] = arc;
    }
    return count;
  }

  /** Hangs the cut-off part from the entering arc, which turns the path from there up to `top` round. */
  private rehang(top: number, entering: number): void {
    const { order, spareOrder, parent, parentArc, isCutOff, tail, head, potential, density } = this;
    let count = 0;
    for (let at = 0; at < order.length; at++) if (!isCutOff[order[at]]) spareOrder[count++] = order[at];
    const firstMoved = count;
    let node = isCutOff[tail[entering]] ? tail[entering] : head[entering];
    for (let above = tail[entering] + head[entering] - node, arc = entering; above !== top; ) {
      const oldParent = parent[node];
      const oldArc = parentArc[node];
      parent[node] = above;
      parentArc[node] = arc;
      isCutOff[node] = 0;
      spareOrder[count++] = above = node;
      node = oldParent;
      arc = oldArc;
    }
    for (let at = 0; at < order.length; at++) if (isCutOff[order[at]]) spareOrder[count++] = order[at];
    for (let at = firstMoved; at < count; at++) {
      const moved = spareOrder[at];
      const arc = parentArc[moved];
      potential[moved] = potential[parent[moved]] + (head[arc] === moved ? density[arc] : -density[arc]);
    }
    this.order = spareOrder;
    this.spareOrder = order;
  }
}
