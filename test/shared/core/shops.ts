// Seeded problems of any size, with about a third more work than fits.
import { problemOf } from './reference.ts';

/**
 * `required` is the share of such jobs, `window` the most slack a job has after its release, and `grace` the most
 * that a deadline lies after its due date, as a share of the work.
 */
export function shop(
  seed,
  count,
  { weights, required, releases, window = 400, grace, machineCount = 1, longest = 100 },
) {
  let state = seed;
  const below = (limit) => {
    state = (state + 0x9e3779b9) | 0;
    const bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    return Math.floor(((Math.imul(bits ^ (bits >>> 15), 0x735a2d97) >>> 0) / 2 ** 32) * limit);
  };
  const work = ((longest / 2) * count) / machineCount;
  const jobs = Array.from({ length: count }, () => {
    const p = 1 + below(longest);
    const r = releases ? below(0.65 * work) : 0;
    const d = releases ? r + p + below(window) : longest + below(0.7 * work);
    const deadline = d + Math.floor((grace * work) / 2) + below((grace * work) / 2);
    return { p, r, d, deadline, w: 1 + below(20), required: +(below(1000) < 1000 * required) };
  }).sort((a, b) => a.d - b.d);
  const column = (name, isThere = true) => (isThere ? jobs.map((job) => job[name]) : undefined);
  return problemOf({
    p: column('p'),
    d: column('d'),
    w: column('w', weights === true),
    r: column('r', releases === true),
    required: column('required', required > 0),
    deadline: column('deadline', grace > 0),
    machineCount,
  });
}
