import { readyAt } from '../model/jobs.ts';
import { formatAmount } from '../model/time.ts';
import type { Summary } from '../results/summary.ts';
import type { Findings } from './findings.ts';
import type { Replay } from './replay.ts';

/** Runs the jobs in file order and in due-date order, each on the machine of its pool that is free first. */
export function checkComparison({ comparison }: Summary, { jobs, work }: Replay, findings: Findings): void {
  if (comparison === undefined) return;
  const fileOrder = Array.from({ length: jobs.count }, (_, row) => row);
  const dueDateOrder = fileOrder.toSorted((a, b) => (jobs.due[a] === jobs.due[b] ? a - b : jobs.due[a] - jobs.due[b]));
  for (const [name, rows] of Object.entries({ fileOrder, dueDateOrder })) {
    const clocks = jobs.machines.map(({ count }) => new Array<number>(count).fill(0));
    let lateJobs = 0;
    let worst = Number.NEGATIVE_INFINITY;
    for (const row of rows) {
      const machine = jobs.machineOfRow?.[row] ?? 0;
      const free = clocks[machine].indexOf(Math.min(...clocks[machine]));
      clocks[machine][free] = Math.max(clocks[machine][free], work.ready[row]) + work.processing[row];
      const end = Math.max(jobs.machines[machine].calendar.endOf(clocks[machine][free]), readyAt(jobs, row));
      const lateness = end - jobs.due[row];
      if (lateness > 0) lateJobs++;
      worst = Math.max(worst, lateness);
    }
    const stated = comparison[name as keyof typeof comparison];
    findings.expect(`summary: comparison.${name}.lateJobs`, stated.lateJobs, lateJobs);
    const maxLateness = formatAmount(Number.isFinite(worst) ? worst : 0, jobs.timeline.ticksPerUnit);
    findings.expect(`summary: comparison.${name}.maxLateness`, stated.maxLateness, maxLateness);
  }
}
