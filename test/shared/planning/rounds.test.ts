import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { endOfShare, searchAll } from '../../../shared/planning/rounds.ts';

beforeEach(() => vi.useFakeTimers({ now: 0 }));
afterEach(() => vi.useRealTimers());

/** Stands in for the solvers: each problem needs so many milliseconds, and until then has the late weight 9. */
function run(needs, stopAt) {
  const searching = searchAll(
    needs.map((need) => ({ need, due: [] })),
    { stopAt, memoryBytes: 0 },
  );
  let step = searching.next();
  while (!step.done) {
    const { problems, stopAt: roundEnd } = step.value;
    step = searching.next(
      problems.map(({ need }, done) => {
        const milliseconds = Math.min(need, endOfShare(roundEnd, problems.length - done) - Date.now());
        vi.advanceTimersByTime(milliseconds);
        const ranOutOfTime = milliseconds < need;
        return {
          solution: { status: ranOutOfTime ? 'feasible' : 'optimal', lateWeight: ranOutOfTime ? 9 : 1 },
          ranOutOf: ranOutOfTime ? 'time' : undefined,
          milliseconds,
        };
      }),
    );
  }
  return step.value.map(({ solution }) => solution.status);
}

test('an unproved machine gets the time that the others leave', () => {
  expect(new Set(run([5000, ...Array(39).fill(1)], 30_000))).toEqual(new Set(['optimal']));
});

test('a hopeless machine neither starves another nor outlasts the limit', () => {
  expect(run([1e9, 9000, 1, 1], 30_000)).toEqual(['feasible', 'optimal', 'optimal', 'optimal']);
  expect(Date.now()).toBeLessThanOrEqual(30_000);
});

test('the last unproved machine gets what is left, though it failed on an equal share twice', () => {
  expect(run([16_000, 3000, ...Array(38).fill(1)], 40_000)).toEqual(Array(40).fill('optimal'));
});

test('a second try that ends worse, or is skipped, does not replace the first', () => {
  const searching = searchAll([{ due: [] }, { due: [] }], { stopAt: 1000, memoryBytes: 0 });
  const resultOf = (solution) => ({ solution, ranOutOf: 'time', milliseconds: 400 });
  const first = [5, 6].map((lateWeight) => ({ status: 'feasible', lateWeight }));
  searching.next();
  const second = searching.next(first.map((solution) => ({ ...resultOf(solution), milliseconds: 1 })));
  expect(second.value.problems).toHaveLength(2);
  vi.advanceTimersByTime(1000);
  const { value } = searching.next([{ status: 'feasible', lateWeight: 7 }, { status: 'unknown' }].map(resultOf));
  expect(value.map(({ solution }) => solution)).toEqual(first);
});
