import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf, type JobList, latestDates, limitOf } from '../model/jobs.ts';
import { formatPoint } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import { freeAfterPrefix } from './check-commitments.ts';
import type { Findings } from './findings.ts';
import type { MachineRun, Replay } from './replay.ts';
import type { Workload } from './workload.ts';

/** Each step of the rule looks at all the jobs that a stronger limit holds back. This many looks take a second or two. */
const MAX_LOOKS = 3e8;

/** By row, in working time. */
export interface LimitsKept {
  readonly limit: Float64Array;
  /** The machines whose limits were raised by an order that the result does not record. There, `limit` may be too tight. */
  readonly unknownOn: Set<MachineRun>;
}

/** Checks that every job ends by its limit, as raised by the rule that the manual gives. A committed job ends when it does. */
export function checkLimits({ warnings }: Summary, replay: Replay, work: Workload, findings: Findings): LimitsKept {
  const { jobs, end } = replay;
  const isWarned = warnings.some(({ code }) => code === 'limit_missed');
  const limit = new Float64Array(jobs.count);
  const unknownOn = new Set<MachineRun>();
  for (const run of replay.machines) {
    const { calendar, count } = run.machine;
    const rows = run.onTime.concat(run.late);
    for (const row of rows) limit[row] = commitmentOf(jobs, row) ? Infinity : workAt(run, limitOf(jobs, row));
    const followsRule = count === 1 && rows.every((row) => work.release[row] === 0);
    if (isWarned && !(followsRule && raise(limit, run, jobs, work))) unknownOn.add(run);
    const firstFree = Math.min(...run.lanes.map((lane) => freeAfterPrefix(replay, lane.rows)));
    for (const row of rows) {
      limit[row] = Math.max(limit[row], firstFree);
      const done = calendar.workAt(end[row]);
      if (unknownOn.has(run)) limit[row] = Math.max(limit[row], done);
      // Working time alone would not show a job of no length that misses its limit in closed time.
      if (isWarned ? done <= limit[row] : end[row] <= limitOf(jobs, row)) continue;
      const allowed = formatPoint(Math.max(limitOf(jobs, row), calendar.endOf(limit[row])), jobs.timeline);
      findings.problem(`schedule: ${quote(idOf(jobs, row))} ends after its limit, ${allowed}.`);
    }
  }
  if (unknownOn.size > 0)
    findings.unconfirmed.push('how far the missed limits had to be raised: that depends on a search');
  else if (findings.isClean)
    findings.confirmed.push(`that every job ends by its limit${isWarned ? ', as raised' : ''}`);
  return { limit, unknownOn };
}

/** Required jobs first, then latest dates, and `maxLateness` last. False, with nothing changed, if that takes too long. */
function raise(limit: Float64Array, run: MachineRun, jobs: JobList, work: Workload): boolean {
  const { due, previous, maxLateness = Number.POSITIVE_INFINITY } = jobs;
  const latest = latestDates(jobs);
  const own = new Set(run.onTime.concat(run.late));
  // Ties go by the previous plan, or else by the file.
  const rows = previous ? [...previous.order].filter((row) => own.has(row)) : [...own].sort((a, b) => a - b);
  const level = (pointOf: (row: number) => number): number[] =>
    rows.map((row) => (commitmentOf(jobs, row) ? Infinity : pointOf(row)));
  const raised = rows.map(() => Number.POSITIVE_INFINITY);
  const lengths = rows.map((row) => work.processing[row]);
  for (const points of [level((row) => latest?.[row] ?? Infinity), level((row) => due[row] + maxLateness)]) {
    if (!points.some(Number.isFinite)) continue;
    const binding = rows.map((row, job) => Math.min(raised[job], work.required[row] ? work.due[row] : Infinity));
    const ends = endsFromTheBack(lengths, points, binding);
    if (ends === undefined) return false;
    for (const [job, point] of points.entries())
      raised[job] = Math.min(raised[job], Math.max(workAt(run, point), ends[job]));
  }
  for (const [job, row] of rows.entries()) limit[row] = raised[job];
  return true;
}

/** Each time, the job with the latest point goes last, of those that may end that late. */
function endsFromTheBack(lengths: number[], points: number[], binding: number[]): number[] | undefined {
  const open = [...points.keys()].sort((a, b) => (points[a] === points[b] ? a - b : points[a] - points[b]));
  const ends: number[] = [...lengths];
  const heldBack: number[] = [];
  let clock = lengths.reduce((sum, length) => sum + length, 0);
  for (let looks = 0; open.length + heldBack.length > 0; looks += heldBack.length) {
    const freed = heldBack.findIndex((job) => binding[job] >= clock);
    const job = freed < 0 ? open.pop() : heldBack.splice(freed, 1)[0];
    if (job === undefined || looks > MAX_LOOKS) return undefined;
    if (binding[job] < clock) {
      heldBack.push(job);
      continue;
    }
    ends[job] = clock;
    clock -= lengths[job];
  }
  return ends;
}

function workAt({ machine }: MachineRun, point: number): number {
  return Number.isFinite(point) ? machine.calendar.workAt(point) : point;
}
