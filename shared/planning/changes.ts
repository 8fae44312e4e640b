import type { JobList } from '../model/jobs.ts';
import { CHANGES, LATE_JOB, NEW_JOB, type PreviousPlan } from '../model/previous.ts';
import type { Changes, Operations } from './plan.ts';

const [NEW, GONE, NOW_LATE, NOW_ON_TIME, MOVED, LATER, EARLIER] = CHANGES.keys();
const SAME = -1;

/** Each job that differs from the previous plan. */
export function changesOf(jobs: JobList, previous: PreviousPlan, operations: Operations): Changes {
  const end = endsByRow(jobs, operations);
  const isMoved = new Uint8Array(jobs.count);
  for (const [at, row] of operations.job.entries()) {
    isMoved[row] = +(operations.machineNumber[at] !== previous.machineNumber[row]);
  }
  const changeOf = (row: number): number => {
    const isLate = !(end[row] <= jobs.due[row]);
    if (previous.status[row] === NEW_JOB) return NEW;
    if (isLate !== (previous.status[row] === LATE_JOB)) return isLate ? NOW_LATE : NOW_ON_TIME;
    if (isMoved[row]) return MOVED;
    if (end[row] > previous.end[row]) return LATER;
    return end[row] < previous.end[row] ? EARLIER : SAME;
  };

  const byChange = CHANGES.map((): number[] => []);
  const rejected = previous.order.filter((row) => Number.isNaN(end[row]));
  for (const rows of [operations.job, rejected]) for (const row of rows) byChange[changeOf(row)]?.push(row);
  byChange[GONE] = previous.gone.ids.map((_, index) => jobs.count + index);
  const job = Uint32Array.from(byChange.flat());
  return {
    job,
    counts: byChange.map(({ length }) => length),
    previousEnd: Float64Array.from(job, (row) => previous.end[row] ?? previous.gone.end[row - jobs.count]),
    end: Float64Array.from(job, (row) => end[row] ?? Number.NaN),
  };
}

/** Each job's promise: the one that it had, or else its end if it is late. Infinity if it has none. */
export function promisesOf(jobs: JobList, operations: Operations): Float64Array {
  return endsByRow(jobs, operations).map((end, row) => {
    const earlier = jobs.promised?.[row] ?? Number.POSITIVE_INFINITY;
    return earlier === Number.POSITIVE_INFINITY && end > jobs.due[row] ? end : earlier;
  });
}

/** NaN for a rejected job. */
function endsByRow({ count }: JobList, { job, jobEnd }: Operations): Float64Array {
  const ends = new Float64Array(count).fill(Number.NaN);
  for (let at = 0; at < job.length; at++) ends[job[at]] = jobEnd[at];
  return ends;
}
