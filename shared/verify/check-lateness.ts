import { quote } from '../model/diagnostics.ts';
import { commitmentOf, machineOf, readyAt } from '../model/jobs.ts';
import { formatAmount, formatPoint } from '../model/time.ts';
import { freeAfterPrefix, prefixOf } from './check-commitments.ts';
import type { Findings } from './findings.ts';
import { cellsOf, promiseCell, TrailingColumns } from './job-cells.ts';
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

  const columns = new TrailingColumns(jobs, replay.keepsPromises);
  const table = new ResultTable('lateness', bytes, [...HEADER, ...columns.header], findings);
  let listed = 0;
  for (; table.next(); listed++) {
    const [id = '', processing, due, , , , , ...rest] = table.cells;
    const { trailing } = columns.split(rest);
    // The jobs that run late come first, in running order. Rejected ones may follow in any.
    const isRejected = Number.isNaN(end[lateRows[listed]]);
    const row = isRejected ? finder.take({ id, processing, due, trailing }) : lateRows[listed];
    if (row === undefined) {
      table.problem(`${quote(id)} is not a late job, or is listed twice.`);
      continue;
    }
    const job = cellsOf(jobs, row);
    const times = isRejected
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
      ...columns.join(job.trailing, String(replay.machineNumber[row] || ''), promiseCell(jobs, row, end[row])),
    ]);
  }
  findings.expect('lateness: the number of rows', listed, lateRows.length);
}

/** A committed job cannot be rushed, and no other can go before a prefix or shift a pin. */
function offersByRow(replay: Replay): Float64Array {
  const { jobs, work, machines, end, done } = replay;
  const byRow = end.map((point, row) => (commitmentOf(jobs, row) ? point : Number.POSITIVE_INFINITY));
  const kept = { ...work, due: work.due.map((due, row) => (commitmentOf(jobs, row) ? done[row] : due)) };
  for (const { machine, lanes, late } of machines) {
    const free = late.filter((row) => !commitmentOf(jobs, row));
    for (const { rows } of lanes) {
      const inTheWay = rows
        .slice(prefixOf(jobs, rows).length)
        .filter((row) => end[row] <= jobs.due[row] || commitmentOf(jobs, row));
      earliestOffers(kept, inTheWay, free, freeAfterPrefix(replay, rows)).forEach((offer, index) => {
        const row = free[index];
        byRow[row] = Math.min(byRow[row], Math.max(machine.calendar.endOf(offer), readyAt(jobs, row)));
      });
    }
  }
  return byRow;
}

function reasonFor({ jobs, work }: Replay, row: number): string {
  if (jobs.due[row] < machineOf(jobs, row).start) return 'overdue';
  return fitsAlone(work, row) ? 'overload' : 'too_long';
}
