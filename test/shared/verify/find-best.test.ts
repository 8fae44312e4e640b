import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultEffort, findBest } from '../../../shared/verify/optimum/find-best.ts';

/** Tries every order of every subset. */
function bruteForce(jobs, clock = 0, weight = 0) {
  const outcomes = jobs.some((job) => job.required) ? [] : [{ onTimeWeight: weight, finish: clock }];
  for (const job of jobs) {
    const end = Math.max(clock, job.release) + job.processing;
    const others = jobs.filter((other) => other !== job);
    if (end <= job.due) outcomes.push(bruteForce(others, end, weight + job.weight));
  }
  const feasible = outcomes.filter((outcome) => outcome !== 'infeasible');
  return feasible.sort((a, b) => b.onTimeWeight - a.onTimeWeight || a.finish - b.finish)[0] ?? 'infeasible';
}

test.each([
  ['the plain problem', 1, 0],
  ['weights', 5, 0],
  ['release dates', 5, 14],
])('agrees with brute force on %s', (_, heaviest, lastRelease) => {
  const job = fc.record({
    processing: fc.nat(6),
    due: fc.integer({ min: -1, max: 18 }),
    release: fc.nat(lastRelease),
    weight: fc.integer({ min: 1, max: heaviest }),
    required: fc.constantFrom(0, 0, 0, 0, 0, 0, 1),
  });
  const property = fc.property(fc.array(job, { maxLength: 7 }), (jobs) => {
    const names = ['processing', 'due', 'release', 'weight', 'required'];
    const work = Object.fromEntries(names.map((name) => [name, Float64Array.from(jobs, (each) => each[name])]));
    expect(findBest(work, [...jobs.keys()], defaultEffort())).toEqual(bruteForce(jobs));
  });
  fc.assert(property, { seed: 1973, numRuns: 1500 });
});
