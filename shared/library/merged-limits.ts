import { NO_BUDGET } from '../core/problem.ts';
import { solve } from '../core/solve.ts';
import type { Diagnostic } from '../model/diagnostics.ts';
import { type JobList, limitOf } from '../model/jobs.ts';
import type { Settings } from '../model/settings-schema.ts';
import { limitsOf, tasksOf } from '../planning/task.ts';
import { counted } from '../results/words/numbers.ts';

/**
 * Each job's limit as one point. In a single column `maxLateness` would rank with the latest dates, and could break
 * one. So where a file has both, it is raised beforehand, as the solver would raise it.
 */
export function limitsAsLatestDates(list: JobList, { lateJobs }: Settings, warnings: Diagnostic[]): Float64Array {
  const { latest, maxLateness } = list;
  const limits = list.due.map((_, row) => limitOf(list, row));
  if (latest === undefined || maxLateness === undefined || lateJobs === 'reject') return limits;
  let raised = 0;
  for (const { problem, rows, times } of tasksOf(list, limitsOf(list))) {
    // Raising does not depend on the budget.
    const solution = solve(problem, NO_BUDGET);
    for (const [job, work] of ('order' in solution && solution.deadline?.entries()) || []) {
      const point = Math.min(latest[rows[job]], times.machine.calendar.endOf(work));
      if (work === Infinity || point <= limits[rows[job]]) continue;
      limits[rows[job]] = point;
      raised++;
    }
  }
  const message = `maxLateness cannot be kept for ${counted(raised, 'job')}, whose latestDate is therefore later. Agree on later dates, or add machine time.`;
  if (raised > 0) warnings.push({ code: 'limit_missed', message });
  return limits;
}
