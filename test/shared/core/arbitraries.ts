// Small problems of every kind, for the properties that brute force can check.
import fc from 'fast-check';
import { problemOf } from './reference.ts';

export const upTo = (max, min = 0) => fc.noBias(fc.integer({ min, max }));
const STEP = Math.floor(Number.MAX_SAFE_INTEGER / 60);
const near = (max, min = 0) => fc.tuple(upTo(max, min), upTo(3)).map(([steps, extra]) => steps * STEP + extra);

export const SCALES = {
  'ties and zeros': { p: upTo(3), d: upTo(9, -1), w: upTo(3), r: upTo(5), grace: upTo(8, -2) },
  'ordinary numbers': { p: upTo(60, 1), d: upTo(170, -10), w: upTo(100, 1), r: upTo(80), grace: upTo(170, -20) },
  // The schedules differ only in digits that a floating-point bound cannot see.
  'huge numbers': { p: near(4), d: near(11, -1), w: near(4, 1), r: near(6), grace: near(11, -1) },
};

/** Each of weights, required jobs and release dates is there in about half, unless `has` settles it. */
export function smallProblems(scale, has, maxJobs = 7) {
  const job = fc.record({ ...scale, required: upTo(4), free: upTo(5), row: upTo(99) });
  const drawn = fc.record({ weights: fc.boolean(), required: fc.boolean(), releases: fc.boolean() });
  const lists = upTo(maxJobs + 3).chain((n) => {
    const length = Math.min(n, maxJobs);
    return fc.array(job, { minLength: length, maxLength: length });
  });
  return fc.tuple(lists, fc.noBias(drawn), upTo(3, 2)).map(([unsorted, draws, machines]) => {
    const { weights, required, releases, deadlines, pool } = { ...draws, ...has };
    const jobs = unsorted.toSorted((a, b) => a.d - b.d);
    const rows = [...jobs.keys()].sort((a, b) => jobs[a].row - jobs[b].row);
    const shrunk = (time) => (pool ? Math.floor(time / 2) : time);
    const column = (isThere, read) => (isThere ? jobs.map(read) : undefined);
    return problemOf({
      p: jobs.map((j) => j.p),
      d: jobs.map((j) => shrunk(j.d)),
      w: column(weights, (j) => j.w),
      r: column(releases, (j) => shrunk(shrunk(j.r))),
      required: column(required, (j) => +(j.required === 0)),
      deadline: column(deadlines, (j) => (j.free === 0 ? Infinity : shrunk(j.d + j.grace))),
      tieOrder: column(deadlines, (_, at) => rows.indexOf(at)),
      machineCount: pool ? machines : undefined,
    });
  });
}
