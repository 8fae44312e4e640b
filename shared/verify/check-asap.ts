import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf } from '../model/jobs.ts';
import { formatPoint } from '../model/time.ts';
import type { LimitsKept } from './check-limits.ts';
import type { Findings } from './findings.ts';
import { earliestOffers } from './offers.ts';
import type { Replay } from './replay.ts';
import type { Workload } from './workload.ts';

/** Each ASAP job takes a sort of its machine's jobs. This many sorted jobs take a few seconds. */
const MAX_JOBS_SORTED = 1e7;

/**
 * Checks that no ASAP job could end sooner. On one machine without release dates or pins, the order of urgency leaves
 * the earliest gap. Elsewhere, finding that takes a search.
 */
export function checkAsap(replay: Replay, work: Workload, limits: LimitsKept | undefined, findings: Findings): void {
  const { jobs, end, done } = replay;
  const isWanted = (row: number): boolean => jobs.asap?.[row] === 1 && !commitmentOf(jobs, row);
  const limitOf = (row: number): number => (commitmentOf(jobs, row) ? work.due[row] : (limits?.limit[row] ?? Infinity));
  const endBy = work.due.map((due, row) => (end[row] <= jobs.due[row] ? Math.min(due, limitOf(row)) : limitOf(row)));
  let isConfirmed = true;
  for (const run of replay.machines) {
    const rows = [...run.onTime, ...run.late];
    const wanted = rows.filter(isWanted).sort((a, b) => a - b);
    const isEasy =
      run.machine.count === 1 && rows.every((row) => work.release[row] === 0) && !limits?.unknownOn.has(run);
    if (!isEasy || wanted.length * rows.length > MAX_JOBS_SORTED) {
      isConfirmed &&= wanted.length === 0;
      continue;
    }
    for (const row of wanted) {
      const others = rows
        .filter((other) => other !== row && endBy[other] < Infinity)
        .sort((a, b) => endBy[a] - endBy[b]);
      const [soonest] = earliestOffers({ ...work, due: endBy }, others, [row]);
      endBy[row] = done[row];
      if (done[row] <= soonest || work.processing[row] === 0) continue;
      const point = formatPoint(run.machine.calendar.endOf(soonest), jobs.timeline);
      findings.problem(`schedule: ${quote(idOf(jobs, row))} is wanted as soon as possible, and could end at ${point}.`);
    }
  }
  const claim = 'that no ASAP job could end sooner beside these on-time jobs';
  if (isConfirmed && findings.isClean) findings.confirmed.push(claim);
  if (!isConfirmed) findings.unconfirmed.push(`${claim}: that would take a long search`);
}
