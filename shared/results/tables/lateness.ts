import { LATE_REASONS, lateReason, overtimeFor, type Plan } from '../../planning/plan.ts';
import { fillJobCells, JOB_CELLS, type JobCell, withJobColumns } from './job-columns.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

const COLUMNS = [
  { name: 'id', kind: 'id' },
  { name: 'processing_time', kind: 'work' },
  { name: 'due_date', kind: 'point' },
  { name: 'end', kind: 'point' },
  { name: 'tardiness', kind: 'span' },
  { name: 'reason', kind: 'word', words: LATE_REASONS },
  { name: 'earliest_due_date', kind: 'point' },
] as const satisfies Column[];

export type LatenessCell = (typeof COLUMNS)[number]['name'] | JobCell | 'overtime';

const CELLS = cellsNamed<LatenessCell>([...COLUMNS.map(({ name }) => name), ...JOB_CELLS, 'overtime']);

/** The late or rejected jobs. lateness.csv has its released columns, and so lacks the overtime. */
export function latenessTable(plan: Plan, { withOvertime = true } = {}): ResultTable<LatenessCell> {
  const { jobs, machines, rejectsLateJobs } = plan;
  const fixed: Column<LatenessCell>[] = withOvertime ? [...COLUMNS, { name: 'overtime', kind: 'work' }] : [...COLUMNS];
  return tableOf<LatenessCell>(machines, {
    cells: CELLS,
    ...withJobColumns(fixed, jobs),
    rowCount: ({ late }) => late.length,
    fill(cells, machine, from, count): void {
      const own = machines[machine];
      const { late, rows, order, end, processing, due, runEnds } = own;
      const {
        id,
        processing_time: lengths,
        due_date: dueDates,
        end: ends,
        tardiness,
        reason,
        machine_number: numbers,
      } = cells;
      for (let at = 0, run = 0; at < count; at++) {
        const position = late[from + at];
        while (position >= runEnds[run]) run++;
        numbers[at] = rejectsLateJobs ? Number.NaN : run + 1;
        const job = order[position];
        id[at] = rows[job];
        lengths[at] = processing[job];
        dueDates[at] = due[job];
        ends[at] = rejectsLateJobs ? Number.NaN : end[position];
        tardiness[at] = ends[at] - due[job];
        reason[at] = LATE_REASONS.indexOf(lateReason(jobs, own, job));
        cells.earliest_due_date[at] = own.earliestEnds[from + at];
        if (withOvertime) cells.overtime[at] = overtimeFor(jobs, own, from + at);
      }
      fillJobCells(cells, jobs, machine, count);
    },
  });
}
