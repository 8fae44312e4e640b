import type { Budget } from '../problem.ts';

/** A step is about ten nanoseconds of work. */
const STEPS_BETWEEN_CHECKS = 100_000;

/** Counts work, so that the budget is asked about once a millisecond whatever the size of the problem. */
export class Meter {
  readonly memoryBytes: number;
  /** All the work recorded. */
  steps = 0;
  private readonly budget: Budget;
  private readonly mostSteps: number;
  private unchecked = 0;
  private spent = false;

  /** It also stops once `mostSteps` are done. */
  constructor(budget: Budget, mostSteps = Infinity) {
    this.mostSteps = mostSteps;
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
    this.spent ||= this.steps >= this.mostSteps || this.budget.isSpent();
    return this.spent;
  }
}
