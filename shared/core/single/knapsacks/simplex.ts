import type { Meter } from '../../support/meter.ts';
import type { Knapsacks } from './knapsacks.ts';
import { cheapestRelief, type LpSolver, PIVOTS_A_CONSTRAINT, TIE_BREAK } from './lp-solver.ts';

/** The matrix holds only 0 and 1, so its inverse has plain fractions, and anything this small is rounding. */
const NOISE = 1e-7;

/**
 * The dual simplex method with a dense inverse, for up to a hundred or so constraints with any spans. It begins with
 * every job on time, and each pivot mends the worst fault by raising dual values until enough jobs give way.
 *
 * The columns are the ticks of each job, and after them the idle ticks of each constraint.
 */
export class Simplex implements LpSolver {
  private readonly jobCount: number;
  private readonly size: number;
  private readonly spans: Int32Array[];
  private readonly kind: Uint32Array;
  private readonly capacity: Float64Array;
  private readonly density: Float64Array;
  /** 1 for a column outside the basis that is empty, -1 for one that is full, 0 for one that cannot enter. */
  private readonly freedom: Int8Array;
  /** What the full columns take at each constraint. */
  private readonly load: Float64Array;
  private readonly basis: Int32Array;
  /** Row after row, one for each column of the basis. */
  private readonly inverse: Float64Array;
  private readonly dual: Float64Array;
  private readonly kindRate: Float64Array;
  private readonly kindDual: Float64Array;
  private readonly candidates: Int32Array;
  private readonly cost: Float64Array;
  private readonly relief: Float64Array;
  private firstJob = 0;

  constructor({ length, weight, kind, spans, room }: Knapsacks) {
    const columns = length.length + room.length;
    this.jobCount = length.length;
    this.size = room.length;
    this.spans = [...spans, ...Array.from(room, (_, at) => Int32Array.of(at))];
    this.kind = new Uint32Array(columns).map((_, column) => kind[column] ?? spans.length + column - length.length);
    this.capacity = new Float64Array(columns).fill(Infinity);
    this.capacity.set(length);
    this.density = new Float64Array(columns);
    this.density.set(weight.map((value, job) => (value / length[job]) * (1 + (TIE_BREAK * job) / length.length)));
    this.freedom = new Int8Array(columns);
    this.load = new Float64Array(room.length);
    this.basis = new Int32Array(room.length).map((_, at) => length.length + at);
    this.inverse = new Float64Array(room.length ** 2).map((_, cell) => +(cell % (room.length + 1) === 0));
    this.dual = new Float64Array(room.length);
    this.kindRate = new Float64Array(this.spans.length);
    this.kindDual = new Float64Array(this.spans.length);
    this.candidates = new Int32Array(columns);
    this.cost = new Float64Array(columns);
    this.relief = new Float64Array(columns);
    for (let job = 0; job < length.length; job++) this.setFreedom(job, -1);
  }

  get stepsAPivot(): number {
    return this.jobCount - this.firstJob + (this.size * (this.size + this.spans.length / 4)) / 4;
  }

  dropFirstJob(): void {
    this.setFreedom(this.firstJob, 0);
    this.capacity[this.firstJob++] = 0;
  }

  solve(room: Float64Array, meter: Meter): boolean {
    const { size, inverse, basis, load, capacity } = this;
    for (let pivots = 0; pivots <= PIVOTS_A_CONSTRAINT * size; pivots++) {
      let worst = -1;
      let worstFault = 0;
      for (let row = 0; row < size; row++) {
        let ticks = 0;
        for (let at = 0; at < size; at++) ticks += inverse[row * size + at] * (room[at] - load[at]);
        const fault = ticks < 0 ? ticks : Math.max(0, ticks - capacity[basis[row]]);
        if (Math.abs(fault) <= Math.max(Math.abs(worstFault), NOISE * (1 + Math.abs(ticks)))) continue;
        worst = row;
        worstFault = fault;
      }
      if (worst < 0) return true;
      if (!this.pivot(worst, worstFault) || meter.spend(this.stepsAPivot)) break;
    }
    return false;
  }

  duals(): Float64Array {
    const duals = this.dual.map((dual) => (dual > 0 && dual < Infinity ? dual : 0));
    // A constraint with idle ticks has no dual value but rounding.
    for (const column of this.basis) if (column >= this.jobCount) duals[column - this.jobCount] = 0;
    return duals;
  }

  private setFreedom(column: number, freedom: number): void {
    const change = +(freedom < 0) - +(this.freedom[column] < 0);
    this.freedom[column] = freedom;
    if (change !== 0) for (const at of this.spans[this.kind[column]]) this.load[at] += change * this.capacity[column];
  }

  /** The basic column of this row is `fault` above its capacity, or below 0 if that is negative. It leaves. */
  private pivot(row: number, fault: number): boolean {
    const { size, inverse, dual, kind, kindRate, kindDual, freedom, candidates, cost, relief } = this;
    this.spans.forEach((span, index) => {
      kindRate[index] = kindDual[index] = 0;
      for (let at = 0; at < span.length; at++) {
        kindRate[index] += inverse[row * size + span[at]];
        kindDual[index] += dual[span[at]];
      }
    });
    const sign = Math.sign(fault);
    let count = 0;
    for (let column = this.firstJob; column < kind.length; column++) {
      const rate = kindRate[kind[column]] * freedom[column] * sign;
      if (rate < NOISE) continue;
      cost[column] = (freedom[column] * (kindDual[kind[column]] - this.density[column])) / rate;
      relief[column] = rate * this.capacity[column];
      candidates[count++] = column;
    }
    const place = cheapestRelief(candidates, count, cost, relief, Math.abs(fault) * (1 - NOISE));
    if (place === count) return false;

    const entering = candidates[place];
    const leaving = this.basis[row];
    for (let at = 0; at < place; at++) this.setFreedom(candidates[at], -freedom[candidates[at]]);
    this.setFreedom(entering, 0);
    this.setFreedom(leaving, leaving < this.firstJob ? 0 : -sign);
    for (let at = 0; at < size; at++) dual[at] -= sign * cost[entering] * inverse[row * size + at];
    this.replace(row, entering);
    return true;
  }

  private replace(row: number, entering: number): void {
    const { size, inverse } = this;
    const span = this.spans[this.kind[entering]];
    const pivot = this.kindRate[this.kind[entering]];
    this.basis[row] = entering;
    for (let at = 0; at < size; at++) inverse[row * size + at] /= pivot;
    for (let other = 0; other < size; other++) {
      let rate = 0;
      for (let at = 0; at < span.length; at++) rate += inverse[other * size + span[at]];
      if (other === row || Math.abs(rate) < NOISE) continue;
      for (let at = 0; at < size; at++) inverse[other * size + at] -= rate * inverse[row * size + at];
    }
  }
}
