import { quote } from '../model/diagnostics.ts';
import { idOf } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import type { Findings } from './findings.ts';
import { cellsOf, trailingHeader } from './job-cells.ts';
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
  addUnscheduled(replay, findings);
  if (!findings.isClean) return;
  const offers = offersByRow(replay);
  const lateRows = replay.machines.flatMap(({ late }) => late);

  const table = new ResultTable('lateness', bytes, [...HEADER, ...trailingHeader(jobs)], findings);
  let listed = 0;
  for (; table.next(); listed++) {
    const [id = '', processing, due, , , , , ...trailing] = table.cells;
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
    table.expect([job.id, job.processing, job.due, ...times, reasonFor(replay, row), offer, ...job.trailing]);
  }
  findings.expect('lateness: the number of rows', listed, lateRows.length);
}

function addUnscheduled(replay: Replay, findings: Findings): void {
  const { jobs, work, end } = replay;
  for (let row = 0; row < jobs.count; row++) {
    if (end[row] <= jobs.due[row]) continue;
    const complain = (fault: string): void =>
      findings.problem(`schedule: ${quote(idOf(jobs, row))}, on line ${jobs.lines[row]} of the input, ${fault}.`);
    if (work.required[row]) complain('is required but not on time');
    if (!Number.isNaN(end[row])) continue;
    if (replay.rejectsLateJobs) replay.machineOf(row).late.push(row);
    else complain('is missing');
  }
}

function offersByRow(replay: Replay): Float64Array {
  const { calendar } = replay.jobs.timeline;
  const byRow = new Float64Array(replay.jobs.count);
  for (const { onTime, late } of replay.machines) {
    earliestOffers(replay.work, onTime, late).forEach((work, index) => {
      byRow[late[index]] = Math.max(calendar.endOf(work), replay.readyAt(late[index]));
    });
  }
  return byRow;
}

function reasonFor({ jobs, work }: Replay, row: number): string {
  if (jobs.due[row] < jobs.timeline.start) return 'overdue';
  return fitsAlone(work, row) ? 'overload' : 'too_long';
}
