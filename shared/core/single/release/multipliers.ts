import { sum } from '../../support/columns.ts';
import type { Meter } from '../../support/meter.ts';
import { columnValue, type MasterColumn, RestrictedMaster } from '../../support/restricted-master.ts';
import { StepSize } from '../../support/step-size.ts';
import { repeatableJobs } from './master-sequence.ts';
import type { RepeatRelaxation } from './relaxation.ts';

const TUNING = {
  /** The master problem's solution carries over from step to step, so it need not converge in one. */
  passes: 8,
  overshootsToShrink: 4,
};

/**
 * Lowers the relaxation's bound by moving its multipliers, with a proximal bundle method. Where windows are wide, a
 * great many relaxed sequences tie, and methods that follow one subgradient at a time stall.
 */
export class MultiplierSearch {
  /** The least bound found by the last `tighten`. */
  bound = Infinity;
  private readonly relaxation: RepeatRelaxation;
  private readonly meter: Meter;
  /** The best multipliers so far. */
  private readonly centre: Float64Array;
  private readonly highest: Float64Array;
  private readonly stepSize: StepSize;
  private master: RestrictedMaster;

  constructor(relaxation: RepeatRelaxation, multipliers: Float64Array, meter: Meter) {
    const count = multipliers.length;
    this.relaxation = relaxation;
    this.meter = meter;
    this.highest = multipliers.map((_, job) => relaxation.highestMultiplier(job));
    // A job that cannot repeat needs no relaxing: its highest multiplier is the best.
    const canRepeat = repeatableJobs(relaxation.jobs, relaxation.master);
    this.centre = multipliers.map((value, job) =>
      this.rounded(job, canRepeat[job] ? value / relaxation.unit : Infinity),
    );
    this.master = new RestrictedMaster(count, 1);
    this.stepSize = new StepSize(Math.max(1, sum(relaxation.scaledWeight) / count), TUNING.overshootsToShrink);
  }

  /** The best multipliers as weights, for a later search to start from. */
  get inWeights(): Float64Array {
    return this.centre.map((value) => value * this.relaxation.unit);
  }

  /** How often each job runs in the master problem's mix of relaxed sequences. */
  averageUses(): Float64Array {
    return this.master.uses.slice();
  }

  /** Returns a function that brings back the present state. `descend` works on a copy of the master problem. */
  save(): () => void {
    const { master } = this;
    const { value } = this.stepSize;
    const centre = this.centre.slice();
    return () => {
      this.stepSize.value = value;
      this.centre.set(centre);
      this.master = master;
    };
  }

  /** Evaluates the relaxation at the best multipliers. False if time or memory ran out. */
  evaluate(): boolean {
    return this.relaxation.evaluate(this.centre);
  }

  /**
   * From an evaluated relaxation, tries to bring the bound below `target` units, and failing that narrows the master
   * sequence. The relaxation is left evaluated.
   */
  tighten(steps: number, target: number): boolean {
    if (!this.descend(steps, target)) return false;
    if (this.bound < target) return true;
    this.relaxation.narrow(target);
    if (!this.evaluate()) return false;
    this.bound = this.relaxation.bound;
    return true;
  }

  private rounded(job: number, wanted: number): number {
    const { multiplierStep } = this.relaxation;
    const highest = this.highest[job];
    return wanted >= highest ? highest : Math.min(highest, multiplierStep * Math.round(wanted / multiplierStep));
  }

  private descend(steps: number, target: number): boolean {
    const { relaxation, centre, highest, stepSize } = this;
    this.bound = relaxation.bound;
    if (steps === 0 || this.bound < target) return true;
    this.dropInvalidColumns();

    for (let step = 0; step < steps && this.bound >= target; step++) {
      const { master } = this;
      const { multipliers, value } = master.solve({ centre, stepSize: stepSize.value, highest }, TUNING.passes);
      this.meter.spend((TUNING.passes * master.stepsAPass) / 2);
      if (multipliers.every((wanted, job) => wanted === centre[job])) break;
      const predicted = this.bound - relaxation.reducedCostsAt(multipliers) - value;
      const trial = multipliers.map((wanted, job) => this.rounded(job, wanted));
      if (!relaxation.evaluate(trial)) return false;
      master.add(relaxation.bestColumn());
      const gain = this.bound - relaxation.bound;
      // A step that rounding has undone was too short.
      if (trial.every((tried, job) => tried === centre[job])) stepSize.grow();
      else stepSize.update(gain, predicted);
      if (gain <= 0) continue;
      this.bound = relaxation.bound;
      centre.set(trial);
    }
    return this.evaluate();
  }

  /** Narrowing and branching rule out relaxed sequences. The columns that are plainly among them go. */
  private dropInvalidColumns(): void {
    const { relaxation, centre, highest } = this;
    const { hasPlace } = relaxation;
    for (let job = 0; job < centre.length; job++) {
      highest[job] = relaxation.highestMultiplier(job);
      // A job with no place has no reduced cost, which is the same as having the highest multiplier.
      if (!hasPlace[job]) centre[job] = highest[job];
    }
    const best = relaxation.bestColumn();
    const maxValue = columnValue(best, centre);
    const isValid = (column: MasterColumn): boolean =>
      column.jobs.every((job) => hasPlace[job]) && columnValue(column, centre) <= maxValue;
    this.master = this.master.filtered(isValid, best);
  }
}
