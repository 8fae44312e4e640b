import { quote } from '../model/diagnostics.ts';
import { commitmentOf, idOf } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Findings } from './findings.ts';
import { cellsOf, promiseCell, TrailingColumns } from './job-cells.ts';
import type { JobFinder } from './job-finder.ts';
import type { Replay } from './replay.ts';
import { ResultTable } from './result-table.ts';

const HEADER = ['position', 'id', 'start', 'end', 'processing_time', 'due_date', 'lateness', 'status'];

/** Feeds the schedule's order to the replay, and compares every cell with what comes of it. */
export function checkSchedule(
  bytes: Uint8Array,
  replay: Replay,
  finder: JobFinder,
  runsLateJobsLast: boolean,
  findings: Findings,
): void {
  const { jobs } = replay;
  const { timeline } = jobs;
  const columns = new TrailingColumns(jobs, replay.keepsPromises);
  const table = new ResultTable('schedule', bytes, [...HEADER, ...columns.header], findings);
  while (table.next()) {
    const [, id = '', , , processing, due, , , ...rest] = table.cells;
    const { trailing, machineNumber } = columns.split(rest);
    const row = finder.take({ id, processing, due, trailing });
    if (row === undefined) {
      table.problem(`the input has no such job ${quote(id)}, or it is scheduled twice.`);
      continue;
    }
    const lane = replay.runOf(row).lanes[machineNumber - 1];
    if (lane === undefined) {
      table.problem(`${quote(id)} runs on a machine that its pool does not have.`);
      continue;
    }
    const before = lane.rows.at(-1);
    const followsLateJob = before !== undefined && replay.end[before] > jobs.due[before] && !commitmentOf(jobs, before);
    const { position, start, end } = replay.run(row, machineNumber);
    const isLate = end > jobs.due[row];
    if (isLate && replay.rejectsLateJobs && !commitmentOf(jobs, row))
      table.problem(`${quote(id)} runs late, but late jobs are to be rejected.`);
    if (!isLate && followsLateJob && runsLateJobsLast)
      table.problem(`${quote(id)} is on time, but follows a late job.`);

    const job = cellsOf(jobs, row);
    table.expect([
      String(position),
      job.id,
      formatPoint(start, timeline),
      formatPoint(end, timeline),
      job.processing,
      job.due,
      job.due && formatAmount(end - jobs.due[row], timeline.ticksPerUnit),
      isLate ? 'late' : 'on_time',
      ...columns.join(job.trailing, String(machineNumber), replay.keepsPromises ? promiseCell(jobs, row, end) : ''),
    ]);
  }
  if (findings.isClean) addUnscheduled(replay, findings);
}

function addUnscheduled(replay: Replay, findings: Findings): void {
  const { jobs, work, end } = replay;
  for (let row = 0; row < jobs.count; row++) {
    if (end[row] <= jobs.due[row]) continue;
    const complain = (fault: string): void =>
      findings.problem(`schedule: ${quote(idOf(jobs, row))}, on line ${jobs.lines[row]} of the input, ${fault}.`);
    if (work.required[row]) complain('is required but not on time');
    if (!Number.isNaN(end[row])) continue;
    if (replay.rejectsLateJobs) replay.runOf(row).late.push(row);
    else complain('is missing');
  }
}
