import fc from 'fast-check';
import type { WindowedJobs } from '../../../../../shared/core/single/release/jobs.ts';
import { Meter } from '../../../../../shared/core/support/meter.ts';

/** Rows of [release, processing, due, weight]. A row that weighs 0 is made required. */
export function jobsOf(rows: number[][]): WindowedJobs {
  const sorted = rows.toSorted((a, b) => a[0] - b[0] || a[2] - b[2]);
  const column = (at: number) => Float64Array.from(sorted, (row) => row[at] ?? 1);
  const required = Uint8Array.from(sorted, (row) => +(row[3] === 0));
  return { count: rows.length, release: column(0), processing: column(1), due: column(2), weight: column(3), required };
}

export const unlimited = () => new Meter({ isSpent: () => false, memoryBytes: 2 ** 28 });

export const SEEDED = { seed: 1, numRuns: 300 };

/** Up to nine jobs that each fit alone, with small or huge times. */
export function smallJobs(weight: fc.Arbitrary<number>): fc.Arbitrary<WindowedJobs> {
  return fc.constantFrom(3, 20, 2 ** 47).chain((scale) =>
    fc
      .array(fc.tuple(upTo(3 * scale), upTo(scale), upTo(3 * scale), weight), {
        minLength: 1,
        maxLength: 9,
        size: 'max',
      })
      .map((rows) =>
        jobsOf(rows.map(([release, length, slack, drawn]) => [release, length, release + length + slack, drawn])),
      ),
  );
}

const upTo = (max: number) => fc.noBias(fc.integer({ min: 0, max }));

export const anyWeight = fc.oneof(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 1, max: 2 ** 48 }));

/** The best weight and then finish, over every subset and order. Undefined if the required jobs conflict. */
export function bruteForce({ count, release, processing, due, weight, required }: WindowedJobs) {
  const ends = new Float64Array(1 << count).fill(Infinity);
  ends[0] = 0;
  let best: { weight: number; finish: number } | undefined;
  ends.forEach((finish, set) => {
    if (finish === Infinity) return;
    let total = 0;
    for (let job = 0; job < count; job++) {
      const grown = set | (1 << job);
      const end = Math.max(finish, release[job]) + processing[job];
      if (grown === set) total += weight[job];
      else if (required[job]) total = -Infinity;
      if (grown !== set && end <= due[job]) ends[grown] = Math.min(ends[grown], end);
    }
    if (total > (best?.weight ?? -1) || (total === best?.weight && finish < best.finish))
      best = { weight: total, finish };
  });
  return best;
}

/** Whether the sequence repeats no job, is on time throughout and holds every required job. */
export function isValid(jobs: WindowedJobs, order: readonly number[]): boolean {
  const members = new Set(order);
  let time = 0;
  for (const job of order) {
    time = Math.max(time, jobs.release[job]) + jobs.processing[job];
    if (time > jobs.due[job]) return false;
  }
  return members.size === order.length && jobs.weight.every((weight, job) => weight > 0 || members.has(job));
}

/** Lengths of 1 to 100, uniform releases and slack, and weights from `weightOf`. */
export function randomJobs(
  count: number,
  lastRelease: number,
  slack: number,
  weightOf = (_job: number) => 1,
): WindowedJobs {
  const rows = fc.sample(fc.tuple(upTo(lastRelease), upTo(99), upTo(slack)), { seed: count, numRuns: count });
  return jobsOf(
    rows.map(([release, length, room], job) => [release, length + 1, release + length + 1 + room, weightOf(job)]),
  );
}
