import { quote } from '../model/diagnostics.ts';
import { idOf, limitOf } from '../model/jobs.ts';
import { formatPoint } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import type { Findings } from './findings.ts';
import type { MachineRun, Replay } from './replay.ts';

/** By row, in working time. */
export interface LimitsKept {
  readonly limit: Float64Array;
  /** The machines whose limits were raised by an order that the result does not record. There, `limit` may be too tight. */
  readonly unknownOn: Set<MachineRun>;
}

/** Checks that every job ends by its limit, as raised by the rule that the manual gives. */
export function checkLimits({ warnings }: Summary, replay: Replay, findings: Findings): LimitsKept {
  const { jobs, work, end } = replay;
  const isWarned = warnings.some(({ code }) => code === 'limit_missed');
  const limit = new Float64Array(jobs.count);
  const unknownOn = new Set<MachineRun>();
  for (const run of replay.machines) {
    const { calendar, count } = run.machine;
    const rows = run.onTime.concat(run.late);
    for (const row of rows)
      limit[row] = Number.isFinite(limitOf(jobs, row)) ? calendar.workAt(limitOf(jobs, row)) : Number.POSITIVE_INFINITY;
    const followsRule = count === 1 && rows.every((row) => work.release[row] === 0 && !work.required[row]);
    if (isWarned && followsRule) raise(limit, rows, work.processing);
    if (isWarned && !followsRule) unknownOn.add(run);
    for (const row of rows) {
      const done = calendar.workAt(end[row]);
      if (done <= limit[row]) continue;
      if (unknownOn.has(run)) limit[row] = done;
      else
        findings.problem(
          `schedule: ${quote(idOf(jobs, row))} ends after its limit, ${formatPoint(calendar.endOf(limit[row]), jobs.timeline)}.`,
        );
    }
  }
  if (unknownOn.size > 0)
    findings.unconfirmed.push('how far the missed limits had to be raised: that depends on a search');
  else if (findings.isClean)
    findings.confirmed.push(`that every job ends by its limit${isWarned ? ', as raised' : ''}`);
  return { limit, unknownOn };
}

function raise(limit: Float64Array, rows: number[], processing: Float64Array): void {
  let clock = 0;
  for (const row of rows.toSorted((a, b) => (limit[a] === limit[b] ? a - b : limit[a] - limit[b]))) {
    clock += processing[row];
    limit[row] = Math.max(limit[row], clock);
  }
}
