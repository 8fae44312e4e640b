import { type Plan, runningCount, startAt } from '../../planning/plan.ts';
import { fillJobCells, JOB_CELLS, type JobCell, withJobColumns } from './job-columns.ts';
import { type Column, cellsNamed, type ResultTable, tableOf } from './table.ts';

export const JOB_STATUSES = ['on_time', 'late'] as const;

const COLUMNS = [
  { name: 'position', kind: 'count' },
  { name: 'id', kind: 'id' },
  { name: 'start', kind: 'point' },
  { name: 'end', kind: 'point' },
  { name: 'processing_time', kind: 'work' },
  { name: 'due_date', kind: 'point' },
  { name: 'lateness', kind: 'span' },
  { name: 'status', kind: 'word', words: JOB_STATUSES },
] as const satisfies Column[];

export type ScheduleCell = (typeof COLUMNS)[number]['name'] | JobCell;

const CELLS = cellsNamed<ScheduleCell>([...COLUMNS.map(({ name }) => name), ...JOB_CELLS]);

/** The jobs that run, machine by machine, in running order. */
export function scheduleTable({ jobs, machines }: Plan): ResultTable<ScheduleCell> {
  return tableOf<ScheduleCell>(machines, {
    cells: CELLS,
    ...withJobColumns(COLUMNS, jobs),
    rowCount: runningCount,
    fill(cells, machine, from, count): void {
      const plan = machines[machine];
      const { rows, order, end, processing, due, runEnds } = plan;
      const { position: positions, machine_number: numbers, id, due_date: dueDates, lateness, status } = cells;
      const { start: starts, end: ends, processing_time: lengths } = cells;
      for (let at = 0, run = 0; at < count; at++) {
        const position = from + at;
        while (position >= runEnds[run]) run++;
        positions[at] = position + 1 - (run === 0 ? 0 : runEnds[run - 1]);
        numbers[at] = run + 1;
        const job = order[position];
        id[at] = rows[job];
        starts[at] = startAt(plan, position);
        ends[at] = end[position];
        lengths[at] = processing[job];
        dueDates[at] = due[job] === Number.POSITIVE_INFINITY ? Number.NaN : due[job];
        lateness[at] = end[position] - dueDates[at];
        status[at] = lateness[at] > 0 ? 1 : 0;
      }
      fillJobCells(cells, jobs, machine, count);
    },
  });
}
