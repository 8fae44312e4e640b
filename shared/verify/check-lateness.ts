import { quote } from '../model/diagnostics.ts';
import { machineOf, readyAt } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Findings } from './findings.ts';
import { cellsOf, TrailingColumns } from './job-cells.ts';
import type { JobFinder } from './job-finder.ts';
import { earliestOffers } from './offers.ts';
import { fitsAlone } from './optimum/find-best.ts';
import type { Replay } from './replay.ts';
import { ResultTable } from './result-table.ts';

const HEADER = ['id', 'processing_time', 'due_date', 'end', 'tardiness', 'reason', 'earliest_due_date'];

/** Checks that the lateness file lists exactly the jobs that are not on time, each with its reason and offer. */
export function checkLateness(bytes: Uint8Array, replay: Replay, finder: JobFinder, findings: Findings): void {
  const { jobs, end } = replay;
  const { timeline } = jobs;
  const offers = offersByRow(replay);
  const lateRows = replay.machines.flatMap(({ late }) => late);

  const columns = new TrailingColumns(jobs);
  const table = new ResultTable('lateness', bytes, [...HEADER, ...columns.header], findings);
  let listed = 0;
  for (; table.next(); listed++) {
    const [id = '', processing, due, , , , , ...rest] = table.cells;
    const { trailing } = columns.split(rest);
    const row = replay.rejectsLateJobs ? finder.take({ id, processing, due, trailing }) : lateRows[listed];
    if (row === undefined) {
      table.problem(`${quote(id)} is not a late job, or is listed twice.`);
      continue;
    }
    const job = cellsOf(jobs, row);
    const times = replay.rejectsLateJobs
      ? ['', '']
      : [formatPoint(end[row], timeline), formatAmount(end[row] - jobs.due[row], timeline.ticksPerUnit)];
    const offer = formatPoint(offers[row], timeline);
    table.expect([
      job.id,
      job.processing,
      job.due,
      ...times,
      reasonFor(replay, row),
      offer,
      ...columns.join(job.trailing, String(replay.machineNumber[row] || '')),
    ]);
  }
  findings.expect('lateness: the number of rows', listed, lateRows.length);
}

function offersByRow({ jobs, work, machines, end }: Replay): Float64Array {
  const byRow = new Float64Array(jobs.count).fill(Number.POSITIVE_INFINITY);
  for (const { machine, lanes, late } of machines) {
    for (const { rows } of lanes) {
      const onTime = rows.filter((row) => end[row] <= jobs.due[row]);
      earliestOffers(work, onTime, late).forEach((done, index) => {
        const row = late[index];
        byRow[row] = Math.min(byRow[row], Math.max(machine.calendar.endOf(done), readyAt(jobs, row)));
      });
    }
  }
  return byRow;
}

function reasonFor({ jobs, work }: Replay, row: number): string {
  if (jobs.due[row] < machineOf(jobs, row).start) return 'overdue';
  return fitsAlone(work, row) ? 'overload' : 'too_long';
}
