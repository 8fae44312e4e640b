import { quote } from '../model/diagnostics.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Findings } from './findings.ts';
import { cellsOf, trailingHeader } from './job-cells.ts';
import type { JobFinder } from './job-finder.ts';
import type { Replay } from './replay.ts';
import { ResultTable } from './result-table.ts';

const HEADER = ['position', 'id', 'start', 'end', 'processing_time', 'due_date', 'lateness', 'status'];

/** Feeds the schedule's order to the replay, and compares every cell with what comes of it. */
export function checkSchedule(bytes: Uint8Array, replay: Replay, finder: JobFinder, findings: Findings): void {
  const { jobs } = replay;
  const { timeline } = jobs;
  const table = new ResultTable('schedule', bytes, [...HEADER, ...trailingHeader(jobs)], findings);
  while (table.next()) {
    const [, id = '', , , processing, due, , , ...trailing] = table.cells;
    const row = finder.take({ id, processing, due, trailing });
    if (row === undefined) {
      table.problem(`the input has no such job ${quote(id)}, or it is scheduled twice.`);
      continue;
    }
    const machine = replay.machineOf(row);
    const { start, end } = replay.run(row);
    const isLate = end > jobs.due[row];
    if (isLate && replay.rejectsLateJobs) table.problem(`${quote(id)} runs late, but late jobs are to be rejected.`);
    if (!isLate && machine.late.length > 0) table.problem(`${quote(id)} is on time, but follows a late job.`);
    (isLate ? machine.late : machine.onTime).push(row);

    const job = cellsOf(jobs, row);
    table.expect([
      String(machine.onTime.length + machine.late.length),
      job.id,
      formatPoint(start, timeline),
      formatPoint(end, timeline),
      job.processing,
      job.due,
      job.due && formatAmount(end - jobs.due[row], timeline.ticksPerUnit),
      isLate ? 'late' : 'on_time',
      ...job.trailing,
    ]);
  }
}
