import type { Budget } from '../problem.ts';

/** A step is about ten nanoseconds of work. */
const STEPS_BETWEEN_CHECKS = 100_000;

/** Counts work, so that the budget is asked about once a millisecond whatever the size of the problem. */
export class Meter {
  readonly memoryBytes: number;
  /** All the work recorded. */
  steps = 0;
  private readonly budget: Budget;
  private readonly maxSteps: number;
  private unchecked = 0;
  private spent = false;

  /** It also stops once `maxSteps` are done. */
  constructor(budget: Budget, maxSteps = Infinity) {
    this.maxSteps = maxSteps;
    this.budget = budget;
    this.memoryBytes = budget.memoryBytes;
  }

  /** Records work, and tells whether to stop. */
  spend(steps: number): boolean {
    this.steps += steps;
    this.unchecked += steps;
    return this.unchecked >= STEPS_BETWEEN_CHECKS ? this.check() : this.spent;
  }

  check(): boolean {
    this.unchecked = 0;
    this.spent ||= this.steps >= this.maxSteps || this.budget.isSpent();
    return this.spent;
  }
}
