import { quote } from '../model/diagnostics.ts';
import { idOf } from '../model/jobs.ts';
import { CHANGES, type Change, LATE_JOB, NEW_JOB, type PreviousPlan } from '../model/previous.ts';
import { formatPoint } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import type { Findings } from './findings.ts';
import type { Replay } from './replay.ts';
import { asWritten, ResultTable } from './result-table.ts';

/** Checks that the changes file lists exactly the jobs that differ from the previous plan, and the summary their counts. */
export function checkChanges(
  bytes: Uint8Array,
  summary: Summary,
  replay: Replay,
  previous: PreviousPlan,
  findings: Findings,
): void {
  const { jobs, end } = replay;
  const unlisted = new Map<string, number>();
  const counts = new Map<Change, number>();
  const expect = (id: string, change: Change | undefined, ...ends: number[]): void => {
    if (change === undefined) return;
    const key = JSON.stringify([
      asWritten(id),
      change,
      ...ends.map((at) => (Number.isNaN(at) ? '' : formatPoint(at, jobs.timeline))),
    ]);
    unlisted.set(key, (unlisted.get(key) ?? 0) + 1);
    counts.set(change, (counts.get(change) ?? 0) + 1);
  };
  for (let row = 0; row < jobs.count; row++)
    expect(idOf(jobs, row), changeOf(replay, previous, row), previous.end[row], end[row]);
  for (const [index, id] of previous.gone.ids.entries()) expect(id, 'gone', previous.gone.end[index], Number.NaN);

  const table = new ResultTable('changes', bytes, ['id', 'change', 'previous_end', 'end'], findings);
  while (table.next()) {
    const key = JSON.stringify(table.cells);
    const left = unlisted.get(key) ?? 0;
    if (left === 0) table.problem(`${quote(table.cells[0])} did not change in this way.`);
    else unlisted.set(key, left - 1);
  }
  for (const [key, left] of unlisted) if (left > 0) findings.problem(`changes: the row ${key} is missing.`);
  for (const change of CHANGES)
    findings.expect(`summary: changes.${change}`, summary.changes?.[change], counts.get(change) ?? 0);
  if (findings.isClean) findings.confirmed.push('every change from the previous plan');
}

function changeOf({ jobs, end, machineNumber }: Replay, previous: PreviousPlan, row: number): Change | undefined {
  const wasLate = previous.status[row] === LATE_JOB;
  if (previous.status[row] === NEW_JOB) return 'new';
  if (end[row] <= jobs.due[row]) {
    if (wasLate) return 'now_on_time';
  } else if (!wasLate) return 'now_late';
  if (Number.isNaN(end[row])) return undefined;
  if (machineNumber[row] !== previous.machineNumber[row]) return 'moved';
  if (end[row] === previous.end[row]) return undefined;
  return end[row] > previous.end[row] ? 'later' : 'earlier';
}
