import { commitmentOf, readyAt } from '../model/jobs.ts';
import { formatAmount } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import { freeAfterPrefix, prefixOf } from './check-commitments.ts';
import type { Findings } from './findings.ts';
import type { Replay } from './replay.ts';

/** Checks how the jobs would fare in file order and in due-date order. */
export function checkComparison({ comparison }: Summary, replay: Replay, findings: Findings): void {
  if (comparison === undefined) return;
  const { jobs } = replay;
  const fileOrder = Array.from({ length: jobs.count }, (_, row) => row);
  const dueDateOrder = fileOrder.toSorted((a, b) => (jobs.due[a] === jobs.due[b] ? a - b : jobs.due[a] - jobs.due[b]));
  for (const [name, rows] of Object.entries({ fileOrder, dueDateOrder })) {
    const lateness = endsInOrder(replay, rows).map((end, row) => end - jobs.due[row]);
    const worst = lateness.reduce((most, each) => Math.max(most, each), Number.NEGATIVE_INFINITY);
    const stated = comparison[name as keyof typeof comparison];
    findings.expect(
      `summary: comparison.${name}.lateJobs`,
      stated.lateJobs,
      lateness.filter((each) => each > 0).length,
    );
    const maxLateness = formatAmount(Number.isFinite(worst) ? worst : 0, jobs.timeline.ticksPerUnit);
    findings.expect(`summary: comparison.${name}.maxLateness`, stated.maxLateness, maxLateness);
  }
}

/**
 * Each job goes to the machine of its pool that is free first. Committed jobs stay where the result has them, and a
 * machine runs its next pin instead of a job that would not end before that.
 */
function endsInOrder(replay: Replay, order: readonly number[]): Float64Array {
  const { jobs, work, done } = replay;
  const ends = replay.end.slice();
  const pools = replay.machines.map(({ lanes }) => ({
    clocks: lanes.map(({ rows }) => freeAfterPrefix(replay, rows)),
    pins: lanes.map(({ rows }) => rows.slice(prefixOf(jobs, rows).length).filter((row) => commitmentOf(jobs, row))),
  }));
  for (const row of order.filter((each) => !commitmentOf(jobs, each))) {
    const { clocks, pins } = pools[jobs.machineOfRow?.[row] ?? 0];
    for (;;) {
      const free = clocks.indexOf(Math.min(...clocks));
      const end = Math.max(clocks[free], work.ready[row]) + work.processing[row];
      const fits = pins[free].length === 0 || end <= work.ready[pins[free][0]];
      clocks[free] = fits ? end : done[pins[free].shift() as number];
      if (!fits) continue;
      ends[row] = Math.max(replay.runOf(row).machine.calendar.endOf(end), readyAt(jobs, row));
      break;
    }
  }
  return ends;
}
