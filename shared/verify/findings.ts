const MAX_PROBLEMS = 100;

/** What a check of a result has found. The result is right as far as is known when there are no problems. */
export class Findings {
  /** The first hundred. */
  readonly problems: string[] = [];
  readonly confirmed: string[] = [];
  readonly unconfirmed: string[] = [];

  get isClean(): boolean {
    return this.problems.length === 0;
  }

  problem(message: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(message);
  }

  /** A number matches the decimal text that it was parsed from. */
  expect(what: string, stated: unknown, expected: string | number): void {
    if (typeof stated === 'number' ? stated === Number(expected) : stated === String(expected)) return;
    this.problem(
      `${what} is ${JSON.stringify(stated) ?? 'missing'}, but should be ${expected === '' ? 'empty' : expected}.`,
    );
  }
}
